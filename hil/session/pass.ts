import { estimateFromPair, isClipped, type Estimate } from '../../dsp/measure/quality.js';
import { delayBetween, differ, driftPpm } from '../../dsp/measure/timing.js';
import { meanPower, peak } from '../../dsp/samples.js';
import type { Card } from '../card.js';
import type { Rig } from '../rig.js';
import { FADE_IN_S } from '../safety.js';
import { probeCues, timingOf, type Timing } from './latency.js';
import { record } from './record.js';
import { excitationFor, MARGIN, probeFor, type Stimuli } from './stimuli.js';

/** By output channel, then input channel. Each response starts `MARGIN` samples before the latency. */
export type Paths = ReadonlyMap<number, ReadonlyMap<number, Estimate>>;

export interface Level {
  readonly noisePower: number;
  readonly peak: number;
  readonly clipped: boolean;
}

/**
 * One take: silence, then two identical rounds, each a probe and a stimulus from every output in turn. Comparing the
 * rounds shows noise, drift and dropouts from the sound itself, whatever the card flags or hides.
 */
export interface Pass {
  readonly timing?: Timing;
  readonly paths: Paths;
  readonly levels: ReadonlyMap<number, Level>;
  /** How much later the second round was heard than the first, and that as a difference of clocks. */
  readonly slipSamples: number;
  readonly driftPpm: number;
  /** The rounds agree. If not, `paths` must not be used. */
  readonly steady: boolean;
  readonly dropouts: number;
  readonly muted?: string;
}

export interface PassPlan {
  readonly stimuli: Stimuli;
  readonly outputs: readonly number[];
  /** An earlier pass's timing, whose time base this one is to share. */
  readonly alignTo?: Timing;
}

const SETTLE_S = Math.max(0.1, FADE_IN_S);
const SILENCE_S = 0.2;
export const STEADY_SAMPLES = 0.2;
/** How far the rounds may differ: a listener moves a little, but after a flagged dropout nothing is excused. */
const DIFFERENCE = { usual: 0.2, flagged: 1e-3 };

export async function playPass(card: Card, rig: Rig, { stimuli, outputs, alignTo }: PassPlan): Promise<Pass> {
  const { sampleRate } = rig;
  const probe = probeFor(rig, stimuli.levelDb);
  const forDrivers = excitationFor(stimuli, stimuli.responseS.drivers, sampleRate);
  const forLoudspeakers = excitationFor(stimuli, stimuli.responseS.loudspeakers, sampleRate);
  let round = probe.frames;
  const turns = outputs.map((channel) => {
    const excitation = rig.outputs.drivers.includes(channel) ? forDrivers : forLoudspeakers;
    round += excitation.frames;
    return { channel, excitation, at: round - excitation.frames };
  });
  const settled = Math.round(SETTLE_S * sampleRate) + MARGIN;
  const start = settled + Math.round(SILENCE_S * sampleRate);
  const cues = [start, start + round].flatMap((from) => [
    ...probeCues(rig, probe, from),
    ...turns.map(({ channel, at, excitation }) => ({ channel, at: from + at, signal: excitation.signal })),
  ]);
  const { recording, health } = await record(
    card,
    rig,
    cues,
    start + 2 * round + probe.frames - probe.signal.length,
  );

  const levels = new Map<number, Level>();
  for (const [channel, samples] of recording) {
    const [silence, largest] = [samples.subarray(settled, start), peak(samples)];
    const clipped = isClipped(samples);
    const offset = silence.reduce((sum, value) => sum + value, 0) / silence.length;
    for (let n = 0; n < samples.length; n++) samples[n] -= offset;
    levels.set(channel, { noisePower: meanPower(silence), peak: largest, clipped });
  }

  const timing = timingOf(recording, rig, probe, start);
  const probeAt = ({ channel }: Timing, at: number): Float32Array =>
    probe.analyze(recording.get(channel)!.subarray(at, at + probe.frames)).response;
  const delayFrom = (known: Timing, at: number): number => {
    const [from, to] = [Math.max(0, known.latencySamples - MARGIN), known.latencySamples + 4 * MARGIN];
    // With the noise around it cleared, the known response is a matched filter.
    return delayBetween(known.response.slice().fill(0, 0, from).fill(0, to), probeAt(known, at));
  };
  const slipSamples = timing ? delayFrom(timing, start + round) - delayFrom(timing, start) : 0;
  // An onset is a threshold, which noise can move by a sample; that would blur an average.
  const latency = alignTo
    ? alignTo.latencySamples + Math.round(delayFrom(alignTo, start))
    : timing?.latencySamples;
  const from = start + Math.min(Math.max(latency ?? 0, 0), probe.frames - probe.signal.length) - MARGIN;
  const bothRounds = (samples: Float32Array, at: number, frames: number): [Float32Array, Float32Array] => [
    samples.subarray(from + at, from + at + frames),
    samples.subarray(from + at + round, from + at + round + frames),
  ];

  const share = health.dropouts > 0 ? DIFFERENCE.flagged : DIFFERENCE.usual;
  // The second round begins under what is left of the first, so the comparison starts with the turns.
  const agree = [...recording].every(
    ([channel, samples]) =>
      !differ(
        ...bothRounds(samples, probe.frames, round - probe.frames),
        levels.get(channel)!.noisePower,
        share,
      ),
  );
  const paths = new Map(
    turns.map(({ channel, at, excitation }) => [
      channel,
      new Map(
        [...recording].map(([input, samples]) => [
          input,
          estimateFromPair(excitation, ...bothRounds(samples, at, excitation.frames)),
        ]),
      ),
    ]),
  );
  return {
    timing,
    paths,
    levels,
    slipSamples,
    driftPpm: driftPpm(slipSamples, round),
    steady: agree && Math.abs(slipSamples) < STEADY_SAMPLES && !health.muted,
    dropouts: health.dropouts,
    muted: health.muted?.reason,
  };
}
