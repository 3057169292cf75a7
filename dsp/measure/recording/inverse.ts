import { peak } from '../../samples.js';
import { powerOf, spectrumOf, type Spectrum } from '../../spectrum.js';

/** The band is where the stimulus has this share of its greatest power, per hertz or per octave. */
const IN_BAND = 0.1;
/** The inverse stops growing at this share of the weakest power in the band. */
const FLOOR = 0.25;
/** What is left of the floor inside the band, for the stray empty bin of a noise. */
const RESIDUAL = 1e-5;
const SMOOTHING = 2 ** (1 / 48);

function smoothed(power: Float64Array): Float64Array {
  const sums = new Float64Array(power.length + 1);
  for (let k = 0; k < power.length; k++) sums[k + 1] = sums[k] + power[k];
  return power.map((_, k) => {
    const low = Math.max(0, Math.floor(k / SMOOTHING) - 4);
    const high = Math.min(power.length, Math.ceil(k * SMOOTHING) + 5);
    return (sums[high] - sums[low]) / (high - low);
  });
}

/**
 * X* / (|X|² + ε(f)), where ε is next to nothing inside the stimulus's band. Outside, it fills the power up to a
 * floor, so the response falls away where one small constant would amplify the noise.
 */
export function inverseOf(stimulus: Float32Array, size: number): Spectrum {
  const { re, im } = spectrumOf(stimulus, size);
  const power = powerOf({ re, im });
  const level = smoothed(power);
  const [perHertz, perOctave] = [peak(level), peak(level.map((value, k) => value * k))];
  let weakest = perHertz;
  level.forEach((value, k) => {
    if (value > IN_BAND * perHertz || value * k > IN_BAND * perOctave) weakest = Math.min(weakest, value);
  });
  const floor = FLOOR * weakest;
  for (let k = 0; k < power.length; k++) {
    const divisor = power[k] + Math.max(RESIDUAL * floor, floor - level[k]);
    re[k] /= divisor;
    im[k] /= -divisor;
  }
  return { re, im };
}
