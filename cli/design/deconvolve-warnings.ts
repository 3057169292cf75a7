import type { ChannelFigures, Measurement } from './deconvolve-measure.js';

/** Below this, noise moves the response by about half a decibel. */
const LOW_SIGNAL_TO_NOISE_DB = 25;
/** Less than this costs a sweep only the very edge of its band. */
const HARMFUL_MISSING_S = 0.02;

function faultsOf(
  { clipped, signalToNoiseDb, driftPpm, missingS }: ChannelFigures,
  isMls: boolean,
): string[] {
  return [
    clipped && 'is clipped. Lower the recording gain or the volume, and record again.',
    signalToNoiseDb < LOW_SIGNAL_TO_NOISE_DB &&
      `has a low signal-to-noise ratio, ${signalToNoiseDb.toFixed(0)} dB. Raise the volume, quieten the room, or use ${isMls ? 'more periods' : 'a longer sweep'}.`,
    driftPpm !== undefined &&
      `shows clock drift: the recorder runs about ${Math.abs(driftPpm).toFixed(0)} ppm ${driftPpm > 0 ? 'faster' : 'slower'} than the player, which ${isMls ? 'loses the treble' : 'smears the timing'}. Play and record on one device, or use a ${isMls ? '' : 'shorter '}sweep.`,
    missingS > HARMFUL_MISSING_S &&
      `lacks ${missingS.toFixed(2)} s of the stimulus, and so part of the band. Start recording before it plays, and stop a second after it ends.`,
  ].filter((fault) => fault !== false);
}

export function warningsOf({ channels }: Measurement, recording: string, isMls: boolean): string[] {
  return channels.flatMap((measured, c) => {
    const faults = measured
      ? faultsOf(measured.figures, isMls)
      : ['does not hold the stimulus, and is silent in the result. Check its microphone.'];
    return faults.map((fault) => `${recording}: channel ${c + 1} ${fault}`);
  });
}
