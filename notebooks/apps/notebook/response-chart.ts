import { axisRange } from '../../page/axis-range.js';
import type { ChartSpec, Series } from '../../page/chart-spec.js';
import { curvesOf, overFrequency } from '../../report/plots/common.js';
import type { DriverResponse } from './protocol.js';

export function responseChart({ paths }: DriverResponse): ChartSpec {
  const series = paths.map(({ label, db }, i): Series => ({
    label,
    pen: { color: i === 0 ? 'path-1' : 'path-3' },
    values: db,
  }));
  return {
    title: 'Driver response',
    caption: 'The headset as first seated, without any controller.',
    ...overFrequency(paths[0].frequencyHz),
    y: { label: 'Magnitude', unit: 'dB', range: axisRange(curvesOf(series), { minSpan: 40, maxSpan: 70 }) },
    series,
  };
}

/** Under a cup the inner microphone reads the blocked entrance, so the two paths differ by the open canal. */
export function canalChart({ paths: [inner, drum] }: DriverResponse): ChartSpec {
  const values = drum.db.map((ear, side) => ear.map((db, k) => (db ?? 0) - (inner.db[side][k] ?? 0)));
  return {
    title: 'Gain of the open canal',
    caption: 'Pressure at the eardrum over that at the blocked entrance.',
    ...overFrequency(inner.frequencyHz),
    y: { label: 'Gain', unit: 'dB', range: [-10, 30] },
    series: [{ label: 'to eardrum', pen: { color: 'path-3' }, values }],
  };
}
