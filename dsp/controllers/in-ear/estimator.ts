import { DelayLine } from '../../delay-line.js';
import { RvssNlms } from '../../kernels/rvss.js';
import { Whitener } from '../../kernels/whitener.js';
import { copy, energy, meanPower, nextPowerOfTwo, shifted } from '../../samples.js';
import { correlate, minimumPhase, powerOf, spectrumOf } from '../../spectrum.js';
import type { Ear } from '../../stereo.js';
import type { Device } from '../controller.js';
import { Averager } from './averager.js';
import { allPassPair, dcBlocker, type InPlace } from './dc-blocker.js';

export interface EstimatorSettings {
  readonly taps: number;
  readonly memoryFactor: number;
  readonly whiteningOrder: number;
  readonly dcAlignment: 'matched' | 'paper';
  readonly averagingS: number;
}

/** The filter starts this early, for a delay that is not a whole number of samples. */
const LEAD_SAMPLES = 4;
/** How often the filter goes into the average, and starts again from it. */
const RESTART_S = 0.1;
/** It holds still, and whitens no further, within 10 dB of the noise: raising weaker bands would only raise the noise in them. */
const NOISE_MARGIN = 10;

/** The starting sweep's response as a delay and a minimum-phase filter. */
export function firstGuess(
  response: Float32Array,
  taps: number,
): { delaySamples: number; filter: Float32Array } {
  const minimum = minimumPhase(powerOf(spectrumOf(response, nextPowerOfTwo(4 * response.length))));
  const match = correlate(response, minimum.subarray(0, response.length), response.length);
  const best = match.reduce((at, value, lag) => (Math.abs(value) > Math.abs(match[at]) ? lag : at), 0);
  // A minimum-phase response starts upward, whichever way the driver is wired.
  const polarity = match[best] < 0 ? -1 : 1;
  return {
    delaySamples: best,
    filter: Float32Array.from(minimum.subarray(0, taps), (value) => polarity * value),
  };
}

/** The analysis block of the in-ear paper (its figure 2): follows the response from driver to microphone in one ear. */
export class ResponseEstimator {
  /** The estimator takes a step each time this many samples have come in. */
  readonly cycleSamples: number;
  /** The averaged response, time-reversed. */
  readonly average: Float32Array;
  private readonly nlms: RvssNlms;
  private readonly delay: DelayLine;
  private readonly align: InPlace;
  private readonly blockDc: InPlace;
  private readonly whitener: Whitener;
  private readonly playback: Float32Array;
  private readonly recording: Float32Array;
  private readonly averager: Averager;
  private readonly inputAndError: readonly Float32Array[];
  private readonly restartSamples: number;
  private readonly quietestPower: number;
  private filled = 0;

  constructor(settings: EstimatorSettings, { sampleRate, latencySamples, calibration }: Device, ear: Ear) {
    const { taps } = settings;
    const { delaySamples, filter } = firstGuess(calibration.driverToInner[ear], taps);
    const lead = Math.min(LEAD_SAMPLES, latencySamples + delaySamples);
    this.cycleSamples = 2 * taps;
    this.average = shifted(filter, lead).slice(0, taps).reverse();
    this.nlms = new RvssNlms(taps, settings.memoryFactor);
    this.nlms.weights.set(this.average);
    this.delay = new DelayLine(latencySamples + delaySamples - lead, this.cycleSamples);
    this.align = settings.dcAlignment === 'paper' ? allPassPair(sampleRate) : dcBlocker(sampleRate);
    this.blockDc = dcBlocker(sampleRate);
    this.quietestPower = (NOISE_MARGIN * calibration.noisePower.inner[ear] + 1e-30) / energy(filter);
    this.whitener = new Whitener(settings.whiteningOrder, this.cycleSamples, taps, this.quietestPower);
    this.playback = new Float32Array(this.cycleSamples);
    this.recording = new Float32Array(this.cycleSamples);
    this.averager = new Averager(this.average, Math.min(1, RESTART_S / settings.averagingS));
    this.inputAndError = [this.nlms.input.subarray(taps), this.nlms.desired];
    this.restartSamples = RESTART_S * sampleRate;
  }

  /** `drive` is the signal after the equalizer: before it, the filter would learn the correction too. A block must not cross the end of a cycle. */
  listen(drive: Float32Array, microphone: Float32Array, frames: number): void {
    this.delay.write(drive, frames);
    copy(microphone, 0, this.recording, this.filled, frames);
    this.filled += frames;
    if (this.filled === this.cycleSamples) this.cycle();
  }

  private cycle(): void {
    const { playback, recording, nlms, averager, cycleSamples } = this;
    this.filled = 0;
    this.delay.read(playback, cycleSamples);
    this.align(playback, cycleSamples);
    this.blockDc(recording, cycleSamples);
    this.whitener.process(playback, recording, nlms.input, nlms.desired);
    if (!(meanPower(playback) > this.quietestPower)) return;
    nlms.adapt();
    if (averager.add(nlms.weights, this.inputAndError) < this.restartSamples) return;
    averager.fold();
    nlms.weights.set(this.average);
  }
}
