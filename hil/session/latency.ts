import type { Excitation } from '../../dsp/measure/excitation.js';
import { arrival, peakIndex } from '../../dsp/measure/timing.js';
import { peak } from '../../dsp/samples.js';
import type { Card } from '../card.js';
import type { Rig } from '../rig.js';
import { FADE_IN_S } from '../safety.js';
import { microphonesOf } from './channels.js';
import { record, type Cue, type Recording } from './record.js';
import { defaultStimuli, probeFor } from './stimuli.js';

export interface Timing {
  readonly latencySamples: number;
  readonly from: 'loopback' | 'onset';
  /** The input that heard the probe best, and the response there, from the moment of playing. */
  readonly channel: number;
  readonly response: Float32Array;
}

export function probeCues({ outputs }: Rig, { signal }: Excitation, at: number): Cue[] {
  return [...outputs.drivers, ...(outputs.loopback ? [outputs.loopback] : [])].map((channel) => ({
    channel,
    at,
    signal,
  }));
}

/** Reads the probe that was played at frame `at`. Undefined if no input heard it. */
export function timingOf(recording: Recording, rig: Rig, probe: Excitation, at: number): Timing | undefined {
  const heardAt = (channels: readonly number[]): Omit<Timing, 'from'>[] =>
    channels.flatMap((channel) => {
      const { response } = probe.analyze(recording.get(channel)!.subarray(at, at + probe.frames));
      const latencySamples = arrival(response, rig.sampleRate);
      return latencySamples === undefined ? [] : [{ latencySamples, channel, response }];
    });

  const [loopback] = heardAt(rig.inputs.loopback ? [rig.inputs.loopback] : []);
  // The peak, since a converter's filters ring before it. An unplugged input still picks up a trace.
  if (loopback && peak(loopback.response) > 3e-3)
    return { ...loopback, latencySamples: peakIndex(loopback.response), from: 'loopback' };

  let heard = heardAt(rig.inputs.inner);
  // A miswired rig needs a latency too, or its fault cannot be named.
  if (heard.length === 0)
    heard = heardAt(
      microphonesOf(rig)
        .slice(2)
        .map(({ channel }) => channel),
    );
  if (heard.length === 0) return undefined;
  heard.sort((a, b) => peak(b.response) - peak(a.response));
  const clear = heard.filter(({ response }) => peak(response) > 0.1 * peak(heard[0].response));
  return {
    ...heard[0],
    latencySamples: Math.min(...clear.map(({ latencySamples }) => latencySamples)),
    from: 'onset',
  };
}

/** One short probe, read as a survey reads it. */
export async function measureLatency(
  card: Card,
  rig: Rig,
  levelDb = defaultStimuli(rig).levelDb,
): Promise<number | undefined> {
  const probe = probeFor(rig, levelDb);
  const at = Math.ceil(FADE_IN_S * rig.sampleRate);
  const { recording } = await record(card, rig, probeCues(rig, probe, at), at + probe.frames);
  return timingOf(recording, rig, probe, at)?.latencySamples;
}
