import { dbToGain } from '../../../dsp/decibels.js';
import { Random } from '../../../dsp/random.js';
import { EAR_NAMES, perEar, type Stereo } from '../../../dsp/stereo.js';
import type { EarModel } from '../../../models/ear/canal.js';
import { seatInsert, type InsertTransfers } from '../../../models/insert.js';
import type { InsertFit } from '../../scenario/event.js';
import type { Scenario } from '../../scenario/schema.js';
import { through, type Headset } from './headset.js';

type Insert = Extract<Scenario['headset'], { type: 'insert' }>;

/** How a tip that is taken out and put back differs from its first fit. Synthetic. */
function drawnFit(firstLeakMm: number, random: Random): Required<InsertFit> {
  return {
    depthMm: random.between(-2, 2),
    leakRadiusMm: Math.max(firstLeakMm, 0.05) * random.between(0.7, 2),
  };
}

/** `canal` leads from the entrance to the drum, unless the head's responses were measured at the drum. */
export function insertHeadset(
  insert: Insert,
  ear: EarModel,
  canal: Float32Array | undefined,
  { seed, sampleRate }: Scenario,
): Headset {
  const scale = 1 + insert.nozzleErrorPercent / 100;
  const earpiece = {
    ...insert,
    nozzleRadiusMm: scale * insert.nozzleRadiusMm,
    nozzleLengthMm: scale * insert.nozzleLengthMm,
  };
  const leakGain = dbToGain(insert.leakDb);
  let fits = perEar(() => ({ depthMm: 0, leakRadiusMm: insert.leakRadiusMm }));
  let seating = 0;

  return (reseat) => {
    fits = perEar((side) => {
      if (reseat !== true) return { ...fits[side], ...reseat };
      return drawnFit(insert.leakRadiusMm, new Random(seed, `seating/${seating}/${EAR_NAMES[side]}`));
    });
    seating++;
    const seat = (side: 0 | 1): ReturnType<typeof seatInsert> =>
      seatInsert(earpiece, ear.deeper(fits[side].depthMm), fits[side].leakRadiusMm, sampleRate);
    const left = seat(0);
    const right = JSON.stringify(fits[0]) === JSON.stringify(fits[1]) ? left : seat(1);
    const path = (name: keyof InsertTransfers): Stereo => [left[name], right[name]];
    const toInner = path('driverToInner');
    return {
      driver: {
        toInner,
        toDrum: path('driverToDrum'),
        toOuter: perEar((side) => toInner[side].map((value) => leakGain * value)),
      },
      wear: ({ openEar, outer }) => ({
        toInner: through(outer, path('outerToInner')),
        toOuter: outer,
        toDrum: through(outer, path('outerToDrum')),
        toOpenDrum: through(openEar, canal),
      }),
    };
  };
}
