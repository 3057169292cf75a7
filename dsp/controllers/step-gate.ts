const SMOOTHING_S = 0.005;
/** Adaptation stops when the signal is within 6 dB of the microphone's noise. */
const NOISE_MARGIN = 4;
/** The step shrinks once the disturbance is 10 dB above the signal. */
const DISTURBANCE_MARGIN = 10;
/** Keeps the smoothed powers out of the denormal range in silence. */
const TINY = 1e-60;

/**
 * Sets an NLMS step from the signal that the filter should learn and the disturbance beside it. Without this,
 * the filter fits the disturbance with huge weights while its signal is faint, and blasts when it returns.
 */
export class StepGate {
  private readonly smoothing: number;
  private signalPower = 0;
  private disturbancePower = 0;

  constructor(
    private readonly stepSize: number,
    private readonly noisePower: number,
    sampleRate: number,
  ) {
    this.smoothing = 1 / (SMOOTHING_S * sampleRate);
  }

  process(signal: Float32Array, disturbance: Float32Array, steps: Float32Array, frames: number): void {
    const { smoothing, stepSize } = this;
    const floor = NOISE_MARGIN * this.noisePower + 2 * TINY;
    let { signalPower, disturbancePower } = this;
    for (let n = 0; n < frames; n++) {
      signalPower += smoothing * (signal[n] * signal[n] + TINY - signalPower);
      disturbancePower += smoothing * (disturbance[n] * disturbance[n] + TINY - disturbancePower);
      steps[n] =
        signalPower > floor
          ? stepSize * Math.min(1, (DISTURBANCE_MARGIN * signalPower) / disturbancePower)
          : 0;
    }
    this.signalPower = signalPower;
    this.disturbancePower = disturbancePower;
  }
}
