import { Random } from '../../dsp/random.js';
import { convolve } from '../../dsp/spectrum.js';
import { EAR_NAMES, perEar } from '../../dsp/stereo.js';
import type { KeyPath } from '../../formats/config/read.js';
import { cupIsolation, seatCup } from '../../models/cup.js';
import type { Field } from '../../models/head.js';
import type { PathFile } from '../scenario/common.js';
import type { Scenario } from '../scenario/schema.js';
import type { Inputs } from './inputs.js';
import type { Seating, SourcePaths } from './scene.js';

type DriverPaths = Omit<Seating, 'startSample'>;
type DriverFiles = { driverToInner: PathFile; driverToOuter?: PathFile; driverToDrum?: PathFile };

/** Paths that the files leave out stay as they were `before`. */
async function measuredSeating(
  files: DriverFiles,
  at: KeyPath,
  inputs: Inputs,
  before?: DriverPaths,
): Promise<DriverPaths> {
  const { driverToInner, driverToOuter, driverToDrum } = files;
  return {
    toInner: await inputs.path(driverToInner, [...at, 'driverToInner']),
    toOuter: driverToOuter ? await inputs.path(driverToOuter, [...at, 'driverToOuter']) : before?.toOuter,
    toDrum: driverToDrum ? await inputs.path(driverToDrum, [...at, 'driverToDrum']) : before?.toDrum,
  };
}

/** How the headset sits at the start, and after each reseat. */
export async function seatingsOf(
  { headset, events, sampleRate, seed, durationS }: Scenario,
  inputs: Inputs,
): Promise<Seating[]> {
  const seatings: Seating[] = [];
  const seat = async (atS: number, files: DriverFiles | true, at: KeyPath): Promise<void> => {
    const startSample = Math.round(atS * sampleRate);
    if (headset.type === 'measured') {
      seatings.push({
        ...(await measuredSeating(files as DriverFiles, at, inputs, seatings.at(-1))),
        startSample,
      });
      return;
    }
    const ears = perEar((ear) => {
      const random = new Random(seed, `seating/${seatings.length}/${EAR_NAMES[ear]}`);
      return seatCup(headset.type, headset.leakDb, random, sampleRate);
    });
    seatings.push({
      startSample,
      toInner: perEar((ear) => ears[ear].toInner),
      toOuter: perEar((ear) => ears[ear].toOuter),
    });
  };

  await seat(0, headset.type === 'measured' ? headset : true, ['headset']);
  for (const [index, { atS, reseat }] of [...events.entries()].sort(([, a], [, b]) => a.atS - b.atS)) {
    if (atS < durationS) await seat(atS, reseat, ['events', index, 'reseat']);
    else inputs.warnings.add(`The event at ${atS} s never happens: the run ends at ${durationS} s.`);
  }
  return seatings;
}

/** Turns the field around the bare head into the paths with the headset on. */
export function wearing({ headset, sampleRate }: Scenario): (field: Field) => SourcePaths {
  const cup = headset.type === 'measured' ? headset.cup : headset.type;
  const isolation = cup === 'none' ? undefined : cupIsolation(cup, sampleRate);
  return ({ openEar, outer }) => ({
    toInner: isolation ? perEar((ear) => convolve(openEar[ear], isolation)) : openEar,
    toOuter: outer,
    toOpenEar: openEar,
  });
}
