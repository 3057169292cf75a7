/** The multiples of a round step (1, 2 or 5 times a power of ten), at most about `count` of them. */
export function linearTicks(min: number, max: number, count: number): number[] {
  const least = (max - min) / Math.max(1, count);
  const power = 10 ** Math.floor(Math.log10(least));
  const step = power * ([1, 2, 5].find((factor) => factor * power >= least) ?? 10);
  const first = Math.ceil(min / step - 1e-9);
  const last = Math.floor(max / step + 1e-9);
  return Array.from({ length: last - first + 1 }, (_, i) => Number(((first + i) * step).toPrecision(12)));
}

/** 20, 50, 100, 200 …; fewer a decade where those do not fit, and even steps when zoomed far in. */
export function logTicks(min: number, max: number, count: number): number[] {
  const within = (factors: number[]): number[] => {
    const ticks: number[] = [];
    for (let exponent = Math.floor(Math.log10(min)); 10 ** exponent <= max; exponent++) {
      ticks.push(...factors.map((factor) => factor * 10 ** exponent));
    }
    return ticks.filter((tick) => tick >= min && tick <= max);
  };
  const ticks = within([1, 2, 5]);
  if (ticks.length < 3) return linearTicks(min, max, count / 2);
  return [ticks, within([1, 3])].find(({ length }) => length <= count) ?? within([1]);
}

/** 2000 is "2k", as on any frequency axis. */
export function kiloLabel(value: number): string {
  return value >= 1000 ? `${Number((value / 1000).toPrecision(9))}k` : String(value);
}
