import { signalToNoiseDb, type Estimate } from '../../dsp/measure/quality.js';
import { energy, meanPower, peak, truncated } from '../../dsp/samples.js';
import { perEar, type Stereo } from '../../dsp/stereo.js';
import type { Rig } from '../rig.js';
import type { Paths } from './pass.js';
import { MARGIN } from './stimuli.js';

export interface EarPaths {
  toInner: Stereo;
  toOuter: Stereo;
  toDrum?: Stereo;
}

const MAX_LEAD = MARGIN / 2;

/** What precedes any sound: noise, and hum, which can be the same in both rounds and so pass for signal. */
const floorOf = (response: Float32Array): number =>
  Math.sqrt(meanPower(response.subarray(0, MARGIN - MAX_LEAD)));

export function isHeard(estimate: Estimate): boolean {
  const { response } = estimate;
  return energy(response) > 1e-12 && signalToNoiseDb(estimate) > 0 && peak(response) > 6 * floorOf(response);
}

/** How long before the latency the earliest response begins. Nothing can come back in less than a block. */
export function leadOf(paths: Paths, rig: Rig, latencySamples: number): number {
  let lead = 0;
  for (const row of paths.values()) {
    for (const { response } of [...row.values()].filter(isHeard)) {
      const threshold = Math.max(5 * floorOf(response), 1e-4 * peak(response));
      const first = response.findIndex((tap, n) => n >= MARGIN - MAX_LEAD && Math.abs(tap) > threshold);
      if (first >= 0) lead = Math.max(lead, MARGIN - first);
    }
  }
  return Math.max(0, Math.min(lead, latencySamples - rig.blockSamples));
}

/** From `outputs` to `inputs`, each left and right, starting `lead` samples before the latency. */
export function responsesAt(
  paths: Paths,
  outputs: readonly number[],
  inputs: readonly number[],
  lead: number,
): Stereo {
  return perEar((ear) => {
    const estimate = paths.get(outputs[ear])?.get(inputs[ear]);
    if (!estimate) return new Float32Array(1);
    const kept = estimate.response.subarray(MARGIN - lead);
    // A response made of noise alone would be inverted like any other.
    return isHeard(estimate) ? truncated(kept, kept.length, kept.length >> 4) : new Float32Array(kept.length);
  });
}

export function earPaths(paths: Paths, { inputs }: Rig, outputs: readonly number[], lead: number): EarPaths {
  const to = (channels: readonly number[]): Stereo => responsesAt(paths, outputs, channels, lead);
  return {
    toInner: to(inputs.inner),
    toOuter: to(inputs.outer),
    ...(inputs.drum && { toDrum: to(inputs.drum) }),
  };
}
