export interface SweepOptions {
  readonly startHz: number;
  readonly endHz: number;
  readonly durationS: number;
  readonly sampleRate: number;
}

const FADE_OUT_S = 0.0005;

/** L, the time in which the sweep's frequency grows by a factor of e. Harmonic n arrives L ln n early. */
export function sweepRateS({ startHz, endHz, durationS }: SweepOptions): number {
  return Math.max(1, Math.round((startHz * durationS) / Math.log(endHz / startHz))) / startHz;
}

/**
 * Synchronized exponential sweep of amplitude 1: x = sin(2πf₁L·e^(t/L)), L = round(f₁T/ln(f₂/f₁))/f₁.
 * The rounding makes it start at a zero crossing, and changes its duration somewhat.
 */
export function sweep(options: SweepOptions): Float32Array {
  const { startHz, endHz, sampleRate } = options;
  const span = Math.log(endHz / startHz);
  const rateS = sweepRateS(options);
  const samples = new Float32Array(Math.round(rateS * span * sampleRate));
  const fade = FADE_OUT_S * sampleRate;
  for (let n = 0; n < samples.length; n++) {
    const phase = 2 * Math.PI * startHz * rateS * Math.exp(n / sampleRate / rateS);
    samples[n] = Math.sin(phase) * Math.min(1, (samples.length - n) / fade);
  }
  return samples;
}
