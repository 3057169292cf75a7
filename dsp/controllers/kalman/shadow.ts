import { FastFft } from '../../kernels/fft.js';
import type { Vectors } from '../../kernels/vectors.js';
import { errorOf, PartitionedPath, type InputHistory } from './partitioned-path.js';

const STEP = 0.8;
/** Share of the running powers that each block renews. */
const RENEWAL = 0.4;

/** A short, fast filter that tries to predict the Kalman filter's error from one of its inputs. It can only if that input's path has changed. */
export class Shadow {
  static readonly ARRAYS = 5;

  private readonly path: PartitionedPath;
  private readonly norm: Float32Array;
  private readonly errorPower: Float32Array;
  private readonly error: Float32Array;
  private readonly scratch: Float32Array;
  private mainEnergy = 0;
  private ownEnergy = 0;

  /** `pathPower` is about the path's mean |H|². A bin's step shrinks once its error is as strong as that would make the input. */
  constructor(
    private readonly vectors: Vectors,
    private readonly input: InputHistory,
    private readonly pathPower: number,
  ) {
    this.path = new PartitionedPath(vectors, 1);
    [this.norm, this.errorPower, this.error, this.scratch] = [0, 1, 2, 3].map(() => vectors.take());
  }

  /** Takes one block of the Kalman filter's error, and returns the share of the recent error that it could not predict. */
  step(mainError: Float32Array): number {
    const { vectors, path, norm, errorPower, error, scratch } = this;
    path.addPrediction(scratch.fill(0), this.input);
    errorOf(scratch, mainError, error);
    this.mainEnergy += RENEWAL * (vectors.dot(mainError, mainError) + 1e-30 - this.mainEnergy);
    this.ownEnergy += RENEWAL * (vectors.dot(error, error) + 1e-30 - this.ownEnergy);
    if (!(this.ownEnergy < 2 * this.mainEnergy)) {
      this.restart();
      return 1;
    }

    const [newest] = this.input.blocks;
    FastFft.ofSize(vectors.size).forward(error, error);
    vectors.power(scratch, error, 1e-30);
    vectors.blend(errorPower, scratch, RENEWAL, 1 - RENEWAL);
    vectors.blend(norm, newest.power, RENEWAL, 1 - RENEWAL);
    scratch.set(norm);
    vectors.blend(scratch, errorPower, 1 / this.pathPower, 1);
    vectors.reciprocal(scratch, scratch, STEP, 1e-30);
    vectors.correlate(error, newest.spectrum, error);
    vectors.multiply(error, error, scratch);
    path.addConstrained(0, error);
    return this.ownEnergy / this.mainEnergy;
  }

  restart(): void {
    this.path.spectra[0].fill(0);
    this.ownEnergy = this.mainEnergy;
  }
}
