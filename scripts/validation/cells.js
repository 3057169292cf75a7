import { mean } from '../../dist/dsp/samples.js';
import { EARS } from './lab.js';

export const NOT_APPLICABLE = 'n/a';

export function decimal(value, digits = 1) {
  return (+value.toFixed(digits) + 0).toFixed(digits).replace('-', '−');
}

/** "left / right". */
export function bothEars(cell) {
  return EARS.map(cell).join(' / ');
}

export function median(values) {
  const sorted = values.toSorted((a, b) => (a < b ? -1 : +(a > b)));
  return (sorted[(values.length - 1) >> 1] + sorted[values.length >> 1]) / 2;
}

/** Describes the runs that held. Those that diverged have no figures, and are counted rather than hidden. */
export function overRuns(runs, describe) {
  const held = runs.filter(({ status }) => status === 'ok');
  const lost = runs.length - held.length;
  if (lost === 0) return describe(held);
  if (runs.length === 1) return `diverged at ${decimal(runs[0].divergence.atS, 2)} s`;
  return held.length === 0
    ? `all ${lost} diverged`
    : `${describe(held)} (${lost} of ${runs.length} diverged)`;
}

/** The mean of a metric over runs, for each ear. */
export function meanCell(runs, metric) {
  return overRuns(runs, (held) => bothEars((ear) => decimal(mean(held.map((run) => run[ear][metric])))));
}

export const attenuationCell = (...runs) => meanCell(runs, 'attenuationDb');
