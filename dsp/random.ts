import seedrandom from 'seedrandom';

/** A reproducible stream of random numbers. Each consumer has its own name, so none disturbs another. */
export class Random {
  /** Uniform in [0, 1). */
  readonly uniform: () => number;
  private spare = NaN;

  constructor(seed: number, name: string) {
    this.uniform = seedrandom.alea(`${seed}/${name}`);
  }

  between(low: number, high: number): number {
    return low + (high - low) * this.uniform();
  }

  pick<T>(choices: readonly T[]): T {
    return choices[Math.floor(this.uniform() * choices.length)];
  }

  /** Standard normal, by Marsaglia's polar method. */
  normal(): number {
    const { spare } = this;
    if (!Number.isNaN(spare)) {
      this.spare = NaN;
      return spare;
    }
    for (;;) {
      const x = 2 * this.uniform() - 1;
      const y = 2 * this.uniform() - 1;
      const radius2 = x * x + y * y;
      if (radius2 >= 1 || radius2 === 0) continue;
      const scale = Math.sqrt((-2 * Math.log(radius2)) / radius2);
      this.spare = y * scale;
      return x * scale;
    }
  }
}
