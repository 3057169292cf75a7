import type { ChartSpec, Series, Values } from '../../page/chart-spec.js';

/** Linear between neighbours, and a gap beyond the ends: a pinned run may differ in length or sample rate. */
function resampled(values: Values, from: readonly number[], to: readonly number[]): Values {
  let k = 0;
  return to.map((x) => {
    while (k < from.length && from[k] < x) k++;
    if (from[k] === x) return values[k];
    const [before, after] = [values[k - 1], values[k]];
    if (before == null || after == null) return null;
    return before + ((after - before) * (x - from[k - 1])) / (from[k] - from[k - 1]);
  });
}

/** Adds the curves of the earlier chart of the same title, dashed. One that has not changed would only clutter. */
export function compared(spec: ChartSpec, earlier: readonly ChartSpec[], tag: string): ChartSpec {
  const old = earlier.find(({ title }) => title === spec.title);
  if (!old) return spec;
  const changed = ({ label, values }: Series): boolean =>
    !spec.series.some((now) => now.label === label && String(now.values) === String(values));
  const added = old.series.filter(changed).map(({ label, pen, values }): Series => ({
    label: `${label} (${tag})`,
    pen: { color: pen.color, dash: 'dashed', widthPx: 1.1 },
    values: values.map((panel) => resampled(panel, old.x.values, spec.x.values)),
  }));
  const [a, b] = [spec.y.range, old.y.range];
  return {
    ...spec,
    y: { ...spec.y, range: [Math.min(a[0], b[0]), Math.max(a[1], b[1])] },
    series: [...spec.series, ...added],
  };
}
