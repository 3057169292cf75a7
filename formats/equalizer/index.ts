import { roundedBand } from '../../dsp/equalizer/headroom.js';
import { InputError } from '../input-error.js';
import type { EqualizerExport, EqualizerFormat } from './format.js';
import { apo } from './write-apo.js';
import { camilladsp } from './write-camilladsp.js';
import { graphicEq } from './write-graphic-eq.js';
import { pipewire } from './write-pipewire.js';
import { wav } from './write-wav.js';

export type { EqualizerExport, EqualizerFormat };

export const EQUALIZER_FORMATS: readonly EqualizerFormat[] = [apo, graphicEq, camilladsp, pipewire, wav];

export function equalizerFormat(name: string): EqualizerFormat {
  const format = EQUALIZER_FORMATS.find((candidate) => candidate.name === name.toLowerCase());
  if (format) return format;
  const names = EQUALIZER_FORMATS.map((candidate) => candidate.name).join(', ');
  throw new InputError(`--format: found "${name}", expected one of ${names}`);
}

/** A file's contents. Bands are rounded alike for every format, so that all exports sound the same. */
export function writeEqualizer(format: string, equalizer: EqualizerExport): string | Uint8Array {
  const channels = equalizer.channels.map(({ preampDb, bands }) => ({
    preampDb,
    bands: bands.map(roundedBand),
  }));
  return equalizerFormat(format).write({ ...equalizer, channels });
}
