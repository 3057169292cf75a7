/** H = (b0 + b1 z⁻¹ + b2 z⁻²) / (1 + a1 z⁻¹ + a2 z⁻²). */
export interface Biquad {
  readonly b0: number;
  readonly b1: number;
  readonly b2: number;
  readonly a1: number;
  readonly a2: number;
}

/** sin²(ω/2): the frequency variable in which a response keeps its precision far below Nyquist. */
export function haversineOf(hz: number, sampleRate: number): number {
  return Math.sin((Math.PI * hz) / sampleRate) ** 2;
}

/** |H|² at the frequency whose `haversineOf` is given. */
export function biquadPower({ b0, b1, b2, a1, a2 }: Biquad, haversine: number): number {
  return quadraticPower(b0, b1, b2, haversine) / quadraticPower(1, a1, a2, haversine);
}

/** |H|² of biquads in series, as a function of frequency. */
export function cascadePowerAt(biquads: readonly Biquad[], sampleRate: number): (hz: number) => number {
  return (hz) => {
    const haversine = haversineOf(hz, sampleRate);
    let power = 1;
    for (const biquad of biquads) power *= biquadPower(biquad, haversine);
    return power;
  };
}

/** |c0 + c1 z⁻¹ + c2 z⁻²|² on the unit circle. */
function quadraticPower(c0: number, c1: number, c2: number, haversine: number): number {
  const real = c0 + c1 + c2 - 2 * haversine * (c0 + c2);
  return real * real + 4 * haversine * (1 - haversine) * (c0 - c2) * (c0 - c2);
}

/** Filters a whole signal in place, from rest. */
export function runBiquad({ b0, b1, b2, a1, a2 }: Biquad, samples: Float64Array): void {
  for (let n = 0, first = 0, second = 0; n < samples.length; n++) {
    // The offset keeps the tail from decaying into slow denormals.
    const x = samples[n] + 1e-60;
    const y = (samples[n] = b0 * x + first);
    first = b1 * x - a1 * y + second;
    second = b2 * x - a2 * y;
  }
}
