import { FastFft } from '../../kernels/fft.js';
import type { Vectors } from '../../kernels/vectors.js';

/** One block's input, as a spectrum of it and the block before. */
export interface Excitation {
  readonly spectrum: Float32Array;
  readonly power: Float32Array;
  meanPower: number;
}

/** The last few blocks of one input, newest first. */
export class InputHistory {
  static arraysFor(partitions: number): number {
    return 2 * partitions + 1;
  }

  readonly blocks: Excitation[];
  private readonly samples: Float32Array;

  constructor(
    private readonly vectors: Vectors,
    partitions: number,
  ) {
    this.blocks = Array.from({ length: partitions }, () => ({
      spectrum: vectors.take(),
      power: vectors.take(),
      meanPower: 0,
    }));
    this.samples = vectors.take();
  }

  push(block: Float32Array): void {
    const { blocks, samples, vectors } = this;
    const newest = blocks[blocks.length - 1];
    blocks.copyWithin(1, 0)[0] = newest;
    samples.copyWithin(0, block.length).set(block, block.length);
    FastFft.ofSize(vectors.size).forward(samples, newest.spectrum);
    vectors.power(newest.power, newest.spectrum);
    newest.meanPower = vectors.dot(samples, samples);
  }
}

/** An estimated path, cut into partitions of half the transform size and held as their spectra. */
export class PartitionedPath {
  readonly spectra: Float32Array[];
  private readonly fft: FastFft;

  /** Takes one array for each partition. */
  constructor(
    private readonly vectors: Vectors,
    partitions: number,
  ) {
    this.spectra = Array.from({ length: partitions }, () => vectors.take());
    this.fft = FastFft.ofSize(vectors.size);
  }

  load(response: Float32Array): void {
    const taps = this.vectors.size / 2;
    this.spectra.forEach((spectrum, p) => {
      spectrum.fill(0).set(response.subarray(p * taps, (p + 1) * taps));
      this.fft.forward(spectrum, spectrum);
    });
  }

  /** Writes the impulse response to the start of `response`. */
  save(response: Float32Array, scratch: Float32Array): void {
    const { size } = this.vectors;
    for (let p = 0; p < this.spectra.length; p++) {
      this.fft.inverse(this.spectra[p], scratch);
      for (let n = 0; n < size / 2; n++) response[(p * size) / 2 + n] = scratch[n] / size;
    }
  }

  addPrediction(sum: Float32Array, { blocks }: InputHistory): void {
    for (let p = 0; p < this.spectra.length; p++)
      this.vectors.addConvolved(sum, this.spectra[p], blocks[p].spectrum);
  }

  /** Adds the part of `step` that is a response of one partition's length; `step` is used up. */
  addConstrained(partition: number, step: Float32Array): void {
    const { vectors, fft } = this;
    fft.inverse(step, step);
    fft.forward(step.fill(0, vectors.size / 2), step);
    vectors.blend(this.spectra[partition], step, 1 / vectors.size, 1);
  }
}

/** Turns the spectrum of a prediction into the error of one block: half a transform of zeros, then `heard` less the prediction. */
export function errorOf(prediction: Float32Array, heard: Float32Array, error: Float32Array): void {
  const size = error.length;
  FastFft.ofSize(size).inverse(prediction, error);
  error.fill(0, 0, size / 2);
  for (let n = size / 2, from = heard.length - size; n < size; n++)
    error[n] = heard[from + n] - error[n] / size;
}
