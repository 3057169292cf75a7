import { perEar, type Pair } from '../../dsp/stereo.js';
import type { Card } from '../card.js';
import type { Rig } from '../rig.js';
import type { Finding } from './finding.js';
import { earPaths, leadOf, type EarPaths } from './paths.js';
import { steadyPass } from './steady-pass.js';
import { defaultStimuli } from './stimuli.js';

export { measureLatency } from './latency.js';

/** What a run needs to know of the rig. If `findings` holds a fault, the rest means nothing. */
export interface Survey {
  /** A sample written at frame n is heard by an ideal loopback at input frame n + latencySamples. */
  latencySamples: number;
  /** How long before that the responses start, so that nothing causal is cut off. At least one block of latency is left. */
  leadSamples: number;
  /** To the same side; zeros where nothing stands above the noise. */
  drivers: EarPaths;
  /** As in the rig, on the same time base. One that was not measured has a single zero. */
  loudspeakers: EarPaths[];
  noisePower: { inner: Pair<number>; outer: Pair<number> };
  findings: Finding[];
}

/** Measures the drivers, and the loudspeakers at the given indices or else all. The microphones are taken as they are. */
export async function survey(
  card: Card,
  rig: Rig,
  options: { loudspeakers?: readonly number[] } = {},
): Promise<Survey> {
  const { drivers, loudspeakers } = rig.outputs;
  const wanted = loudspeakers.filter((_, index) => options.loudspeakers?.includes(index) ?? true);
  const outputs = [...drivers, ...wanted.map(({ channel }) => channel)];
  const { pass, findings } = await steadyPass(card, rig, { stimuli: defaultStimuli(rig), outputs });
  const latencySamples = pass.timing?.latencySamples ?? 0;
  const leadSamples = leadOf(pass.paths, rig, latencySamples);
  const noiseAt = (channels: readonly number[]): Pair<number> =>
    perEar((ear) => pass.levels.get(channels[ear])!.noisePower);
  return {
    latencySamples,
    leadSamples,
    drivers: earPaths(pass.paths, rig, drivers, leadSamples),
    loudspeakers: loudspeakers.map(({ channel }) =>
      earPaths(pass.paths, rig, [channel, channel], leadSamples),
    ),
    noisePower: { inner: noiseAt(rig.inputs.inner), outer: noiseAt(rig.inputs.outer) },
    findings,
  };
}
