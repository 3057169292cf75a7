import type { Card } from '../card.js';
import type { Rig } from '../rig.js';
import { outputsOf } from './channels.js';
import { fault, hasFault, type Finding } from './finding.js';
import { measureLatency, type Timing } from './latency.js';
import { inputReadings, pathReadings, rounded, type InputReading, type PathReading } from './readings.js';
import { steadyPass } from './steady-pass.js';
import type { Stimuli } from './stimuli.js';

export interface RigCheck {
  version: 1;
  status: 'ok' | 'invalid';
  device: string;
  sampleRate: number;
  blockSamples: number;
  /** Absent, as are the next four, if nothing was heard. */
  latencySamples?: number;
  latencyMs?: number;
  latencyFrom?: Timing['from'];
  /** The longest latency less the shortest, over the check. */
  latencySpreadSamples?: number;
  driftPpm?: number;
  spoiledTakes: number;
  inputs: InputReading[];
  paths: PathReading[];
  findings: Finding[];
}

const MORE_PROBES = 2;
/** Noise alone can move an onset this far. */
const ONSET_SPREAD = 2;

export async function checkRig(card: Card, rig: Rig, stimuli: Stimuli): Promise<RigCheck> {
  const { pass, spoiled, findings } = await steadyPass(card, rig, { stimuli, outputs: outputsOf(rig) });
  const { timing } = pass;
  const latencies = timing ? [timing.latencySamples] : [];
  for (let probe = 0; probe < MORE_PROBES && !hasFault(findings); probe++) {
    const latency = await measureLatency(card, rig, stimuli.levelDb);
    if (latency !== undefined) latencies.push(latency);
  }
  const spread = Math.max(...latencies) - Math.min(...latencies);
  if (spread > ONSET_SPREAD) {
    const advice =
      'Raise blockSamples, and use the device directly, with no sound server that resamples or buffers on the way.';
    findings.push(fault(`The latency is unsteady: ${latencies.join(', then ')} samples.`, advice));
  }
  return {
    version: 1,
    status: hasFault(findings) ? 'invalid' : 'ok',
    device: card.name,
    sampleRate: rig.sampleRate,
    blockSamples: rig.blockSamples,
    ...(timing && {
      latencySamples: timing.latencySamples,
      latencyMs: rounded((1000 * timing.latencySamples) / rig.sampleRate, 2),
      latencyFrom: timing.from,
      latencySpreadSamples: Math.max(spread, Math.round(Math.abs(pass.slipSamples))),
      driftPpm: rounded(pass.driftPpm),
    }),
    spoiledTakes: spoiled,
    inputs: inputReadings(pass, rig),
    paths: pass.steady ? pathReadings(pass.paths, rig) : [],
    findings,
  };
}
