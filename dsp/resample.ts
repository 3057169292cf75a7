import { removePrecursor } from './precursor.js';
import { shifted } from './samples.js';

/** The share of the lower Nyquist frequency that is kept flat. */
const PASSBAND = 0.9;
/** Kaiser's formulas give these for 110 dB over a transition from 90 to 100 % of Nyquist. */
const KAISER_BETA = 11.16;
const HALF_WIDTH = 72;
/** A delay needs no stopband below Nyquist, so its transition is twice as wide. */
const DELAY_HALF_WIDTH = 36;
/** Kernel rows for each sample of the lower rate when the ratio has too many phases to store. Errs by −120 dB. */
const MAX_PHASES = 1024;

function besselI0(x: number): number {
  let sum = 1;
  for (let k = 1, term = 1; term > 1e-12 * sum; k++) {
    term *= (x / (2 * k)) ** 2;
    sum += term;
  }
  return sum;
}

const WINDOW_PEAK = besselI0(KAISER_BETA);

/** A low-pass with unit gain at time `t` in samples; `cutoff` is a share of Nyquist. */
function windowedSinc(t: number, cutoff: number, halfWidth: number): number {
  if (Math.abs(t) >= halfWidth) return 0;
  const window = besselI0(KAISER_BETA * Math.sqrt(1 - (t / halfWidth) ** 2)) / WINDOW_PEAK;
  return window * (t === 0 ? cutoff : Math.sin(Math.PI * cutoff * t) / (Math.PI * t));
}

const gcd = (a: number, b: number): number => (b === 0 ? a : gcd(b, a % b));

/** Output sample n lies at input time n · down / up. */
interface Polyphase {
  readonly up: number;
  readonly down: number;
  /** Input samples on either side that reach an output sample; even. */
  readonly reach: number;
  /** Row p is the kernel for p / (rows.length − 1) of the way from one input sample to the next. */
  readonly rows: readonly Float64Array[];
}

/** The responses of a head or a headset come in runs at one rate, and design costs more than filtering them. */
let lastDesign: Polyphase | undefined;

function design(fromHz: number, toHz: number): Polyphase {
  const common = gcd(fromHz, toHz);
  const [up, down] = [toHz / common, fromHz / common];
  if (lastDesign?.up === up && lastDesign.down === down) return lastDesign;
  const narrowing = Math.min(1, up / down);
  const cutoff = (narrowing * (1 + PASSBAND)) / 2;
  const halfWidth = HALF_WIDTH / narrowing;
  const reach = 2 * Math.ceil(halfWidth / 2);
  const phases = Math.min(up, Math.ceil(MAX_PHASES * narrowing));
  const rows = Array.from({ length: phases + 1 }, (_, p) =>
    Float64Array.from({ length: 2 * reach }, (_, k) =>
      windowedSinc(k + 1 - reach - p / phases, cutoff, halfWidth),
    ),
  );
  return (lastDesign = { up, down, reach, rows });
}

/** Σ row[k] · samples[start + k], with silence outside `samples`. */
function dot(row: Float64Array, samples: Float32Array, start: number): number {
  let [a, b, c, d] = [0, 0, 0, 0];
  if (start < 0 || start + row.length > samples.length) {
    const end = Math.min(row.length, samples.length - start);
    for (let k = Math.max(0, -start); k < end; k++) a += row[k] * samples[start + k];
    return a;
  }
  // Four sums, so that no addition waits for the one before.
  for (let k = 0, n = start; k < row.length; k += 4, n += 4) {
    a += row[k] * samples[n];
    b += row[k + 1] * samples[n + 1];
    c += row[k + 2] * samples[n + 2];
    d += row[k + 3] * samples[n + 3];
  }
  return a + b + c + d;
}

/** Output samples `first` (which may be negative) up to `end`. */
function interpolate(
  samples: Float32Array,
  { up, down, reach, rows }: Polyphase,
  first: number,
  end: number,
): Float32Array {
  const output = new Float32Array(end - first);
  const phases = rows.length - 1;
  // Time is kept as a whole sample and a remainder in integers, so it never drifts.
  let whole = Math.floor((first * down) / up);
  let remainder = first * down - whole * up;
  for (let n = 0; n < output.length; n++) {
    const position = (remainder * phases) / up;
    const row = Math.floor(position);
    const start = whole + 1 - reach;
    const value = dot(rows[row], samples, start);
    output[n] =
      position === row ? value : value + (position - row) * (dot(rows[row + 1], samples, start) - value);
    remainder += down;
    const carry = Math.floor(remainder / up);
    whole += carry;
    remainder -= carry * up;
  }
  return output;
}

function checkRates(fromHz: number, toHz: number): void {
  if (![fromHz, toHz].every((hz) => Number.isInteger(hz) && hz > 0)) {
    throw new RangeError(
      `Cannot resample from ${fromHz} to ${toHz} Hz: rates must be positive whole numbers.`,
    );
  }
}

/**
 * The same sound at another rate: amplitude and timing are kept, and the length is ⌈n · toHz / fromHz⌉.
 * Flat within 0.01 dB up to 90 % of the lower Nyquist frequency; aliases and images are 100 dB down.
 */
export function resampleSignal(samples: Float32Array, fromHz: number, toHz: number): Float32Array {
  checkRates(fromHz, toHz);
  if (fromHz === toHz) return samples.slice();
  return interpolate(samples, design(fromHz, toHz), 0, Math.ceil((samples.length * toHz) / fromHz));
}

/**
 * The same filter at another rate: frequency response and timing are kept, so taps scale by fromHz / toHz.
 * The result is longer by the kernel's tail, 72 samples of the lower rate. If the response starts too early
 * to leave room for the kernel's precursor, the gain is still kept; see `removePrecursor` for the phase.
 */
export function resampleResponse(ir: Float32Array, fromHz: number, toHz: number): Float32Array {
  checkRates(fromHz, toHz);
  if (fromHz === toHz || ir.length === 0) return ir.slice();
  const ratio = toHz / fromHz;
  const lead = Math.ceil(HALF_WIDTH * Math.max(1, ratio));
  const full = interpolate(ir, design(fromHz, toHz), -lead, Math.ceil((ir.length * toHz) / fromHz) + lead);
  for (let n = 0; n < full.length; n++) full[n] /= ratio;
  return removePrecursor(full, lead, PASSBAND * Math.min(1, 1 / ratio));
}

/** A response that starts `delaySamples` (0 or more) later. Exact for whole samples; else flat to 90 % of Nyquist. */
export function delayResponse(ir: Float32Array, delaySamples: number): Float32Array {
  if (!(delaySamples >= 0))
    throw new RangeError(`Cannot delay by ${delaySamples} samples: expected 0 or more.`);
  const whole = Math.floor(delaySamples);
  const fraction = delaySamples - whole;
  if (fraction === 0) return shifted(ir, whole);
  const lead = DELAY_HALF_WIDTH;
  const row = Float64Array.from({ length: 2 * lead }, (_, k) => windowedSinc(k - lead + fraction, 1, lead));
  const full = Float32Array.from({ length: whole + ir.length + 2 * lead }, (_, n) =>
    dot(row, ir, n - whole - 2 * lead),
  );
  return removePrecursor(full, lead, PASSBAND);
}
