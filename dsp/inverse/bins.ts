// Curves over the bins 0 to Nyquist of a DFT.
import { bandPowers } from '../bands.js';
import type { RangeHz } from '../metrics/coloration.js';

const STEPS_PER_OCTAVE = 192;
/** A correction ends gently beyond its band, since a corner would ring into the band. */
const FADE_OCTAVES = 1 / 6;

export const binHz = (bins: number, sampleRate: number): number => sampleRate / 2 / (bins - 1);

/** A costly curve, evaluated on a log frequency grid and interpolated to the bins. */
export function viaLogGrid(bins: number, sampleRate: number, at: (hz: number[]) => number[]): Float64Array {
  const length = Math.ceil(STEPS_PER_OCTAVE * Math.log2(bins)) + 2;
  const grid = at(
    Array.from({ length }, (_, step) => binHz(bins, sampleRate) * 2 ** (step / STEPS_PER_OCTAVE)),
  );
  return new Float64Array(bins).map((_, k) => {
    const place = STEPS_PER_OCTAVE * Math.log2(Math.max(1, k));
    const step = Math.floor(place);
    return grid[step] + (place - step) * (grid[step + 1] - grid[step]);
  });
}

export function smoothed(values: Float64Array, sampleRate: number, octaves: number): Float64Array {
  return viaLogGrid(values.length, sampleRate, (hz) => bandPowers(values, sampleRate, hz, octaves));
}

/** The first and last bin of a band, which holds at least one. */
export function binsOf(
  [lowHz, highHz]: RangeHz,
  bins: number,
  sampleRate: number,
): [first: number, last: number] {
  const place = (hz: number): number => Math.min(bins - 1, hz / binHz(bins, sampleRate));
  return [Math.floor(place(lowHz)), Math.ceil(place(highHz))];
}

/** The geometric mean over a band, in which each octave counts alike. */
export function levelIn(values: Float64Array, sampleRate: number, bandHz: RangeHz): number {
  const [first, last] = binsOf(bandHz, values.length, sampleRate);
  let [sum, weights] = [0, 0];
  for (let k = first; k <= last; k++) {
    const weight = 1 / Math.max(1, k);
    sum += weight * Math.log(values[k]);
    weights += weight;
  }
  return Math.exp(sum / weights);
}

/** Visits the bins outside a band, outward from each edge, with the share of the correction that remains there. */
function outside(
  bins: number,
  sampleRate: number,
  bandHz: RangeHz,
  fromEdge: (edge: number) => (k: number, share: number) => void,
): void {
  binsOf(bandHz, bins, sampleRate).forEach((edge, side) => {
    const [visit, step] = [fromEdge(edge), side === 0 ? -1 : 1];
    for (let k = edge + step; k >= 0 && k < bins; k += step) {
      const gone = Math.min(1, Math.abs(Math.log2(k / edge)) / FADE_OCTAVES);
      visit(k, 0.5 + 0.5 * Math.cos(Math.PI * gone));
    }
  });
}

/** Gains that stay flat beyond the band, at their level around its edge. */
export function heldOutside(gains: Float64Array, sampleRate: number, bandHz: RangeHz): Float64Array {
  const held = gains.slice();
  outside(gains.length, sampleRate, bandHz, (edge) => {
    const [hz, half] = [edge * binHz(gains.length, sampleRate), 2 ** (FADE_OCTAVES / 2)];
    const level = levelIn(gains, sampleRate, [hz / half, hz * half]);
    return (k, share) => (held[k] = level * (gains[k] / level) ** share);
  });
  return held;
}

/** Phases that fade to 0 beyond the band. */
export function fadedOutside(phases: Float64Array, sampleRate: number, bandHz: RangeHz): Float64Array {
  const faded = phases.slice();
  outside(phases.length, sampleRate, bandHz, (edge) => {
    const nearest = (phase: number, to: number): number =>
      phase - 2 * Math.PI * Math.round((phase - to) / (2 * Math.PI));
    let unwrapped = nearest(phases[edge], 0);
    return (k, share) => {
      unwrapped = nearest(phases[k], unwrapped);
      faded[k] = share * unwrapped;
    };
  });
  return faded;
}
