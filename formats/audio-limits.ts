import { InputError } from './input-error.js';

export const MAX_CHANNELS = 1024;
/** Over all channels of a file that is read whole: 4 GiB of floats, or three hours of stereo at 48 kHz. */
const MAX_SAMPLES = 2 ** 30;
const MAX_RESAMPLED_FRAMES = 2 ** 28;

const millions = (count: number): string => `${Math.round(count / 1e6).toLocaleString('en')} million`;

/** Call it before decoding: a few megabytes of packed silence unpack to more than any memory holds. */
export function checkSampleCount(samples: number, name: string): void {
  if (samples <= MAX_SAMPLES) return;
  throw new InputError(
    `${name}: holds ${millions(samples)} samples over its channels; at most ${millions(MAX_SAMPLES)} are read at once. Use an excerpt.`,
  );
}

/** Call it before resampling: a wrong rate in a header makes a short file last for days. */
export function checkResampling(frames: number, fromHz: number, toHz: number, name: string): void {
  const resampled = (frames * toHz) / fromHz;
  if (toHz <= fromHz || resampled <= MAX_RESAMPLED_FRAMES) return;
  throw new InputError(
    `${name}: its ${frames} frames at ${fromHz} Hz would be ${millions(resampled)} at ${toHz} Hz; ` +
      `at most ${millions(MAX_RESAMPLED_FRAMES)} are made. Check its sample rate, or use an excerpt.`,
  );
}
