import type { Filter } from '../filter.js';
import { Convolver } from '../kernels/convolver.js';
import { NLMS_BLOCK, NlmsBank, type NlmsFilter, type NlmsFilterShape } from '../kernels/nlms.js';
import { copy } from '../samples.js';
import type { Ear } from '../stereo.js';
import type { Device } from './controller.js';
import { DriveEcho } from './drive-echo.js';
import type { EarController, EarInput } from './per-ear.js';
import { StepGate } from './step-gate.js';

export interface FxnlmsSettings {
  /** Taps of w₁, which filters the program x. Absent in the modified form. */
  readonly conventionalTaps?: number;
  /** Taps of w₂, which filters x_ext = h_ext ∗ x. Absent in the conventional form. */
  readonly modifiedTaps?: number;
  readonly stepSize: number;
  readonly pathTaps?: number;
  readonly modelingDelaySamples: number;
  readonly update: 'compensated' | 'direct';
  readonly realEstimate: 'none' | 'offline' | 'online';
  readonly realTaps: number;
  readonly realStepSize: number;
}

const LONG_TERM_S = 2;
/**
 * In the hybrid, w₁ can cancel w₂, and nothing in the paper keeps the two from growing against each other over minutes.
 * So once it has adapted for longer than the paper's runs, w₂ leaks. The time constant is `timeS` over the step size.
 */
const LEAK = { afterS: 30, timeS: 12 };

/** `process` takes pieces that do not cross a multiple of this. */
export const pieceSamplesAt = (latencySamples: number): number => Math.min(NLMS_BLOCK, latencySamples);

/** One equalizer filter, with a convolver for each virtual source on each of its inputs. */
interface Branch {
  readonly filter: NlmsFilter;
  /** h_ext, for w₂ only. */
  readonly toOuter?: readonly Filter[];
  /** ĥ with the latency, which makes the filtered reference x′. */
  readonly throughDriver: readonly Convolver[];
}

/**
 * One ear of Ranjan and Gan's adaptive equalizer (their figures 7, 8, 11 and 17).
 *
 *     u = w₁ᵀx + w₂ᵀx_ext                                   eq. 12
 *     direct:       e = d + r̂_int − y_int                    eq. 25
 *     compensated:  e = d + r̂_int − y_int + ĥ ∗ u − w₁ᵀx′ − w₂ᵀx′_ext
 *
 * The compensated error is the one that today's weights would have made, which takes the loop's delay out of
 * the update. Every filter then takes an NLMS step on it (eq. 15, 16 and, normalized, 30).
 */
export class FxnlmsEar implements EarController {
  private readonly bank: NlmsBank;
  private readonly branches: readonly Branch[];
  private readonly targets: readonly Filter[];
  private readonly innerEcho: DriveEcho;
  private readonly gate: StepGate;
  private readonly outerEcho?: DriveEcho;
  private readonly online?: { readonly filter: NlmsFilter; readonly gate: StepGate };
  private readonly offline?: Convolver;
  private readonly compensated: boolean;
  private readonly leakEvery: { readonly samples: number; readonly seconds: number };
  private elapsed = 0;
  private adaptedS = 0;
  private readonly desired = new Float32Array(NLMS_BLOCK);
  /** y_int − ĥ ∗ u: real sound, noise, and the error of ĥ. */
  private readonly unexplained = new Float32Array(NLMS_BLOCK);
  /** −r_ext, negated because the bank subtracts what its filters predict and eq. 25 adds r̂_int. */
  private readonly outside: Float32Array;

  constructor(
    settings: FxnlmsSettings,
    { sampleRate, latencySamples, calibration, targets }: Device,
    ear: Ear,
  ) {
    const { conventionalTaps, modifiedTaps, realEstimate } = settings;
    const driver = calibration.driverToInner[ear].subarray(0, settings.pathTaps);
    const memorySamples = LONG_TERM_S * sampleRate;
    const piece = pieceSamplesAt(latencySamples);
    const samples = piece * Math.ceil(NLMS_BLOCK / piece);
    this.leakEvery = { samples, seconds: samples / sampleRate };
    this.compensated = settings.update === 'compensated';

    const equalizers = [
      { taps: conventionalTaps ?? 0, viaOuter: false },
      { taps: modifiedTaps ?? 0, viaOuter: true },
    ].filter(({ taps }) => taps > 0);
    const shapes: NlmsFilterShape[] = equalizers.map(({ taps }) => {
      return { taps, inputs: targets.length, predicts: this.compensated, drives: true, memorySamples };
    });
    if (realEstimate === 'online') {
      shapes.push({ taps: settings.realTaps, inputs: 1, predicts: true, drives: false, memorySamples });
    }
    this.bank = new NlmsBank(shapes);
    this.branches = equalizers.map(({ viaOuter }, index) => ({
      filter: this.bank.filters[index],
      toOuter: viaOuter ? targets.map((target) => target.filter('toOuter', ear)) : undefined,
      throughDriver: targets.map(() => new Convolver(driver, latencySamples)),
    }));
    this.targets = targets.map((target) =>
      target.filter('toInner', ear, latencySamples + settings.modelingDelaySamples),
    );
    this.innerEcho = new DriveEcho(driver, latencySamples, NLMS_BLOCK);
    this.gate = new StepGate(settings.stepSize, calibration.noisePower.inner[ear], sampleRate);

    if (realEstimate !== 'none') {
      this.outerEcho = new DriveEcho(calibration.driverToOuter[ear], latencySamples, NLMS_BLOCK);
    }
    if (realEstimate === 'offline') this.offline = new Convolver(calibration.outerToInner![ear]);
    if (realEstimate === 'online') {
      const gate = new StepGate(settings.realStepSize, calibration.noisePower.outer[ear], sampleRate);
      this.online = { filter: this.bank.filters[equalizers.length], gate };
    }
    this.outside = this.online?.filter.references[0] ?? new Float32Array(NLMS_BLOCK);
  }

  process({ frames, inner, outer, program }: EarInput): Float32Array {
    const { bank, desired, unexplained } = this;
    desired.fill(0, 0, frames);
    for (let s = 0; s < program.length; s++) this.targets[s].addTo(program[s], desired, frames);
    this.innerEcho.removeFrom(inner, unexplained, frames);
    const heard = this.compensated ? unexplained : inner;
    for (let n = 0; n < frames; n++) bank.error[n] = desired[n] - heard[n];

    this.estimateReal(outer, frames);
    this.feedEqualizers(program, frames);
    bank.process(frames);
    this.leak(frames);

    this.innerEcho.play(bank.output, frames);
    this.outerEcho?.play(bank.output, frames);
    return bank.output;
  }

  private leak(frames: number): void {
    const { samples, seconds } = this.leakEvery;
    const second = this.branches.at(1)?.filter;
    this.elapsed = (this.elapsed + frames) % samples;
    const step = this.elapsed === 0 && second?.steps[frames - 1];
    if (step && (this.adaptedS += seconds) > LEAK.afterS) second.scale(1 - (step * seconds) / LEAK.timeS);
  }

  private estimateReal(outer: Float32Array, frames: number): void {
    if (!this.outerEcho) return;
    const { outside, online } = this;
    this.outerEcho.removeFrom(outer, outside, frames);
    this.offline?.addTo(outside, this.bank.error, frames);
    if (!online) return;
    for (let n = 0; n < frames; n++) outside[n] = -outside[n];
    online.gate.process(outside, this.desired, online.filter.steps, frames);
  }

  private feedEqualizers(program: readonly Float32Array[], frames: number): void {
    const { steps } = this.branches[0].filter;
    this.gate.process(this.desired, this.unexplained, steps, frames);
    for (const { filter, toOuter, throughDriver } of this.branches) {
      copy(steps, 0, filter.steps, 0, frames);
      for (let s = 0; s < program.length; s++) {
        if (toOuter) toOuter[s].addTo(program[s], filter.sources[s].fill(0, 0, frames), frames);
        else copy(program[s], 0, filter.sources[s], 0, frames);
        throughDriver[s].process(filter.sources[s], filter.references[s], frames);
      }
    }
  }
}
