import type { Random } from '../../dsp/random.js';
import type { Distribution } from './vary.js';

/** Enough for any physical quantity, and short enough to read and to type again. */
const DIGITS = 6;
/** Where z² exceeds its least value by this, a normal density has fallen by e^−40. */
const NEGLIGIBLE_Z2 = 80;

/** A standard normal draw, given that it lies from `low` to `high`. */
function truncatedNormal(random: Random, low: number, high: number): number {
  const first = random.normal();
  if (first >= low && first <= high) return first;
  // Drawing again could take for ever in a tail. Rejection under the density's highest point cannot.
  const peak = Math.min(Math.max(0, low), high);
  const reach = Math.hypot(peak, Math.sqrt(NEGLIGIBLE_Z2));
  for (;;) {
    const z = random.between(Math.max(low, -reach), Math.min(high, reach));
    if (!(random.uniform() > Math.exp(((peak - z) * (peak + z)) / 2))) return z;
  }
}

function continuous(from: Distribution, random: Random, low: number, high: number): number {
  if (from.kind === 'logUniform') return Math.exp(random.between(Math.log(low), Math.log(high)));
  if (from.kind !== 'normal') return random.between(low, high);
  const { mean, sd } = from;
  return sd === 0 ? mean : mean + sd * truncatedNormal(random, (low - mean) / sd, (high - mean) / sd);
}

/** One random value; a grid is not random, and is not drawn here. `whole` rounds it to a whole number. */
export function draw(from: Distribution, random: Random, whole: boolean): unknown {
  if ('values' in from) return random.pick(from.values);
  const [min, max] = whole ? [Math.ceil(from.min), Math.floor(from.max)] : [from.min, from.max];
  // A range without a whole number in it is for the key's own check to report.
  if (min > max) return from.min;
  // Each whole number owns the half steps beside it, the end ones too.
  const value = whole
    ? Math.round(continuous(from, random, min - 0.5, max + 0.5))
    : Number(continuous(from, random, min, max).toPrecision(DIGITS));
  // Only rounding can cross a limit. Adding 0 turns −0, which JSON cannot carry, into 0.
  return Math.min(Math.max(value, min), max) + 0;
}
