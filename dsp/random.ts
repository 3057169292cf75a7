import seedrandom from 'seedrandom';

/** Normal values are made this many at a time. */
const BATCH = 64;

/** A reproducible stream of random numbers. Each consumer has its own name, so none disturbs another. */
export class Random {
  private readonly source: seedrandom.PRNG;
  private readonly normals = new Float64Array(BATCH);
  private used = BATCH;

  constructor(seed: number, name: string) {
    // Tyche-i is the faster by far, but only Alea stirs every letter of a name into its state.
    const stirred = seedrandom.alea(`${seed}/${name}`);
    this.source = seedrandom.tychei([0, 1, 2].map(() => stirred.int32()).join());
  }

  /** Uniform in [0, 1). */
  readonly uniform = (): number => (this.source.int32() >>> 0) / 2 ** 32;

  between(low: number, high: number): number {
    return low + (high - low) * this.uniform();
  }

  pick<T>(choices: readonly T[]): T {
    return choices[Math.floor(this.uniform() * choices.length)];
  }

  /** Standard normal. */
  normal(): number {
    if (this.used === BATCH) this.refill();
    return this.normals[this.used++];
  }

  /** Adds white noise whose standard deviation is `gain`. */
  addNoise(samples: Float32Array, gain: number): void {
    for (let n = 0; n < samples.length; n++) {
      if (this.used === BATCH) this.refill();
      samples[n] += gain * this.normals[this.used++];
    }
  }

  /** Marsaglia's polar method. */
  private refill(): void {
    const { source, normals } = this;
    for (let n = 0; n < BATCH;) {
      const x = source.int32() / 2 ** 31;
      const y = source.int32() / 2 ** 31;
      const radius2 = x * x + y * y;
      if (radius2 >= 1 || radius2 === 0) continue;
      const scale = Math.sqrt((-2 * Math.log(radius2)) / radius2);
      normals[n++] = x * scale;
      normals[n++] = y * scale;
    }
    this.used = 0;
  }
}
