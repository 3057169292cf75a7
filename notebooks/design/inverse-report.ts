import { bandCentersHz, levelAt, responseBandPowers } from '../../dsp/bands.js';
import { powerToDb } from '../../dsp/decibels.js';
import type { Inverse } from '../../dsp/inverse/index.js';
import { midBandHz } from '../../dsp/inverse/magnitude.js';
import { mean } from '../../dsp/samples.js';
import { convolve } from '../../dsp/spectrum.js';
import { designReport } from './before-after.js';

export interface InverseView {
  title: string;
  summary: string;
  warnings: readonly string[];
  /** Each channel's seatings. */
  channels: readonly (readonly Float32Array[])[];
  sampleRate: number;
  inverse: Inverse;
  /** Applied to the filters when they were written. */
  gainDb: number;
}

const PER_OCTAVE = 24;

/** The seatings with and without their inverse filter. */
export function inverseReport({
  title,
  summary,
  warnings,
  channels,
  sampleRate,
  inverse,
  gainDb,
}: InverseView): string {
  const { filters, options } = inverse;
  const frequencyHz = bandCentersHz(PER_OCTAVE, 20, Math.min(20000, 0.49 * sampleRate));
  const levelsDb = (responses: readonly Float32Array[]): number[] => {
    const powers = responses.map((response) =>
      responseBandPowers(response, sampleRate, frequencyHz, 1 / PER_OCTAVE),
    );
    return frequencyHz.map((_, band) => powerToDb(mean(powers.map((power) => power[band]))));
  };
  const within = (db: readonly number[], [lowHz, highHz]: readonly [number, number]): readonly number[] => {
    const inside = db.filter((_, band) => frequencyHz[band] >= lowHz && frequencyHz[band] <= highHz);
    return inside.length > 0 ? inside : db;
  };
  // One shift for all panels, so that an imbalance between the channels shows.
  const centered = (panels: readonly number[][]): number[][] => {
    const levelDb = mean(panels.flatMap((db) => within(db, midBandHz(options.bandHz))));
    return panels.map((db) => db.map((value) => value - levelDb));
  };
  const before = centered(channels.map(levelsDb));
  const after = centered(
    channels.map((seatings, c) => levelsDb(seatings.map((seating) => convolve(seating, filters[c])))),
  );
  const target = centered(channels.map(() => frequencyHz.map((hz) => levelAt(options.target, hz))));
  const errorDb = (panels: readonly number[][]): string => {
    const errors = panels.flatMap((db, c) =>
      within(
        db.map((value, band) => value - target[c][band]),
        options.bandHz,
      ),
    );
    return Math.sqrt(mean(errors.map((error) => error ** 2))).toFixed(2);
  };

  const panels = channels.length === 2 ? ['Left', 'Right'] : channels.map((_, c) => `Channel ${c + 1}`);
  return designReport({
    title,
    verdict:
      options.mode === 'phase'
        ? 'The filter corrects phase only, and leaves the levels as they are.'
        : `The filter takes the error to the target from ${errorDb(before)} to ${errorDb(after)} dB RMS within the band, on the seatings it was designed from.`,
    warnings,
    charts: [
      {
        title: 'Response',
        caption: `Mean power over the seatings in 1/${PER_OCTAVE}-octave bands, with the middle of the band at 0 dB.`,
        frequencyHz,
        panels,
        series: [
          { label: 'Before', role: 'before', db: before },
          { label: 'After', role: 'after', db: after },
          { label: 'Target', role: 'target', db: target },
        ],
      },
      {
        title: 'Filter',
        caption: summary,
        frequencyHz,
        panels,
        series: [
          {
            label: 'Filter',
            role: 'filter',
            db: filters.map((filter) => levelsDb([filter]).map((db) => db + gainDb)),
          },
        ],
      },
    ],
  });
}
