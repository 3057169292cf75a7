import type { ParametricEqualizer } from '../../dsp/equalizer/parametric.js';

export interface EqualizerExport {
  readonly sampleRate: number;
  /** One for all channels, or left and right. */
  readonly channels: readonly ParametricEqualizer[];
  /** What a player lists it as. Any text. */
  readonly title: string;
}

export interface EqualizerFormat {
  readonly name: string;
  /** How a file's name ends by default. */
  readonly suffix: string;
  readonly write: (equalizer: EqualizerExport) => string | Uint8Array;
  /** The level in dB as written, for a format that does not hold the bands' own response. */
  readonly dbAt?: (equalizer: ParametricEqualizer, sampleRate: number) => (hz: number) => number;
}

/** One decimal, and never "-0.0". */
export const tenths = (db: number): string => (Math.round(10 * db) / 10 + 0).toFixed(1);

/** Equalizer APO's way to tell the ears apart. It ends on all channels, for whatever follows an `Include`. */
export function perApoChannel(channels: readonly (readonly string[])[]): string {
  const lines =
    channels.length === 1
      ? channels[0]
      : ['Channel: L', ...channels[0], 'Channel: R', ...channels[1], 'Channel: all'];
  return `${lines.join('\n')}\n`;
}

/** A string that both JSON and YAML parsers read as one line of text. */
export const quotedTitle = (title: string): string =>
  JSON.stringify(title.replace(/[\p{Cc}\p{Cs}\p{Zl}\p{Zp}]/gu, ' '));
