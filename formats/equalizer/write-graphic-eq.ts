import { levelAt, type LevelTable } from '../../dsp/bands.js';
import { parametricDbAt, type ParametricEqualizer } from '../../dsp/equalizer/parametric.js';
import { type EqualizerFormat, perApoChannel, tenths } from './format.js';

/** AutoEq's 127 frequencies, which Wavelet expects. */
const POINTS_HZ = Array.from({ length: 127 }, (_, k) => Math.floor(20 * 1.0563 ** k));

function pointsOf(equalizer: ParametricEqualizer, sampleRate: number): LevelTable {
  const dbAt = parametricDbAt(equalizer, sampleRate);
  return POINTS_HZ.map((hz) => [hz, Number(tenths(dbAt(Math.min(hz, sampleRate / 2))))]);
}

/** A curve, with the preamp in it, that the player turns into an FIR. */
export const graphicEq: EqualizerFormat = {
  name: 'graphic-eq',
  suffix: '-graphic-eq.txt',
  write: ({ channels, sampleRate }) =>
    perApoChannel(
      channels.map((equalizer) => {
        const points = pointsOf(equalizer, sampleRate).map(([hz, db]) => `${hz} ${tenths(db)}`);
        return [`GraphicEQ: ${points.join('; ')}`];
      }),
    ),
  dbAt(equalizer, sampleRate) {
    const points = pointsOf(equalizer, sampleRate);
    return (hz) => levelAt(points, hz);
  },
};
