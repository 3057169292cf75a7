import { powerToDb } from '../../../dsp/decibels.js';
import { energy } from '../../../dsp/samples.js';
import { perEar, type Stereo } from '../../../dsp/stereo.js';
import { encodeWav } from '../../../formats/wav-writer.js';
import type { PathFile } from '../../../sim/scenario/common.js';
import type { Scenario } from '../../../sim/scenario/schema.js';
import type { Source } from '../../../sim/scenario/source.js';
import type { Rig } from '../../rig.js';
import type { Survey } from '../survey.js';
import type { Placement } from './placement.js';

/** The share of a response's energy that may lie before the latency without being kept. */
const NEGLIGIBLE = 1e-6;

export type Measured = Pick<
  Survey,
  'latencySamples' | 'leadSamples' | 'drivers' | 'loudspeakers' | 'noisePower'
>;

/** A scenario as the bench takes it: at the rig's rate, and with no headset or reseat of its own. */
export function onBench(scenario: Scenario, rig: Rig): Scenario {
  return {
    ...scenario,
    sampleRate: rig.sampleRate,
    headset: {
      type: 'measured',
      driverToInner: { file: 'measured/driver-inner.wav' },
      cup: 'open',
      micNoiseDb: -90,
    },
    events: scenario.events.filter((event) => !('reseat' in event)),
  };
}

/** The survey with only as much lead as the drivers' responses use, since lead takes from the modeling delay. */
export function trimmed(survey: Measured): Measured {
  const unused = survey.drivers.toInner.map((response) => {
    let allowed = NEGLIGIBLE * energy(response);
    const first = response.findIndex((tap) => (allowed -= tap * tap) < 0);
    return first < 0 ? Infinity : first;
  });
  const cut = Math.min(survey.leadSamples, ...unused);
  const trim = (paths: Survey['drivers']): Survey['drivers'] => {
    const pair = (responses: Stereo): Stereo => perEar((ear) => responses[ear].subarray(cut));
    return {
      toInner: pair(paths.toInner),
      toOuter: pair(paths.toOuter),
      toDrum: paths.toDrum && pair(paths.toDrum),
    };
  };
  return {
    ...survey,
    leadSamples: survey.leadSamples - cut,
    drivers: trim(survey.drivers),
    loudspeakers: survey.loudspeakers.map(trim),
  };
}

/** Stands in for a survey, so that the scenario's own files can be checked before anything is played. */
export function placeholder({ blockSamples, inputs, outputs }: Rig): Measured {
  const unit = perEar(() => Float32Array.of(1));
  const paths = { toInner: unit, toOuter: unit, toDrum: inputs.drum && unit };
  const noise = perEar(() => 1e-9);
  const loudspeakers = outputs.loudspeakers.map(() => paths);
  return {
    latencySamples: blockSamples,
    leadSamples: 0,
    drivers: paths,
    loudspeakers,
    noisePower: { inner: noise, outer: noise },
  };
}

/**
 * The scenario with the bench's measured paths in place of its acoustics, and the WAV files that it then names. It gives the
 * controllers their targets, and is what the take is compared with.
 */
export function deskCopy(
  scenario: Scenario,
  rig: Rig,
  { loudspeakerOf }: Placement,
  survey: Measured,
): { scenario: Scenario; files: Map<string, Uint8Array> } {
  const files = new Map<string, Uint8Array>();
  const filed = (
    stem: string,
    { toInner, toOuter, toDrum }: Survey['drivers'],
  ): { toInner: PathFile; toOuter: PathFile; toDrum?: PathFile } => {
    const save = (place: string, channels: Stereo): PathFile => {
      const file = `measured/${stem}-${place}.wav`;
      files.set(file, encodeWav({ sampleRate: rig.sampleRate, channels }));
      return { file };
    };
    return {
      toInner: save('inner', toInner),
      toOuter: save('outer', toOuter),
      ...(toDrum && { toDrum: save('drum', toDrum) }),
    };
  };
  const driver = filed('driver', survey.drivers);
  const loudspeakers = survey.loudspeakers.map((paths, k) =>
    filed(`loudspeaker-${rig.outputs.loudspeakers[k].channel}`, paths),
  );
  const leaks = survey.drivers.toOuter.some((response) => energy(response) > 0);
  const noisePower = (survey.noisePower.inner[0] + survey.noisePower.inner[1]) / 2;

  const placed = (source: Source, index: number): Source => {
    const loudspeaker = loudspeakerOf[index];
    if (loudspeaker === undefined) return source;
    const { name, role, signal, levelDb } = source;
    return {
      ...(name !== undefined && { name }),
      role,
      signal,
      ...(levelDb !== undefined && { levelDb }),
      ...loudspeakers[loudspeaker],
    };
  };
  const headset: Scenario['headset'] = {
    type: 'measured',
    driverToInner: driver.toInner,
    ...(leaks && { driverToOuter: driver.toOuter }),
    ...(driver.toDrum && { driverToDrum: driver.toDrum }),
    cup: 'open',
    micNoiseDb: Math.min(0, Math.max(-200, +powerToDb(noisePower).toFixed(1))),
  };
  const latencySamples = survey.latencySamples - survey.leadSamples;
  return { files, scenario: { ...scenario, latencySamples, headset, sources: scenario.sources.map(placed) } };
}
