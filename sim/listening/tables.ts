import type { Anova } from '../../dsp/statistics.js';
import { csvRow } from '../../formats/csv.js';
import { chosen, MEASURE_NAMES, MEASURES, type Analysis, type SetResult } from './analysis.js';
import type { Design, Rating } from './trials.js';

export const NONE = '–';

export function headline({ listeners, included }: Analysis): string {
  if (listeners.length === 0) return 'Nobody has rated a pair yet.';
  const others = ['screened out', 'incomplete'].flatMap((status) => {
    const count = listeners.filter((listener) => listener.status === status).length;
    return count > 0 ? `, ${count} ${status}` : [];
  });
  return `${listeners.length} listener${listeners.length > 1 ? 's' : ''}: ${included} included${others.join('')}.`;
}

const anovaCells = ({ f, degreesOfFreedom, p }: Anova): string[] => [
  `F(${degreesOfFreedom.join(', ')}) = ${f.toFixed(2)}`,
  p < 0.001 ? '< 0.001' : p.toFixed(3),
];

export const SUMMARY_HEADINGS = ['Set', 'Measure', 'Mean', '99 % interval', 'ANOVA', 'p'];

/** A row for each measure, under all of `SUMMARY_HEADINGS` but the first. */
export function summaryRows(set: SetResult): string[][] {
  return MEASURE_NAMES.map((measure) => {
    const [{ label, unit, digits }, { mean, interval99, anova }] = [MEASURES[measure], set[measure]];
    return [
      unit ? `${label}, ${unit}` : label,
      mean.toFixed(digits),
      interval99?.map((end) => end.toFixed(digits)).join(' to ') ?? NONE,
      ...(anova ? anovaCells(anova) : [NONE, NONE]),
    ];
  });
}

export function summaryCsv({ sets, included }: Analysis): string {
  const rows = sets.flatMap((set) =>
    MEASURE_NAMES.map((measure) => {
      const { mean, interval99: [low, high] = [], anova } = set[measure];
      const [between, within] = anova?.degreesOfFreedom ?? [];
      return csvRow([set.name, measure, included, mean, low, high, anova?.f, between, within, anova?.p]);
    }),
  );
  return `set,measure,listeners,mean,low99,high99,f,dfBetween,dfWithin,p\n${rows.join('')}`;
}

/** Every rating, also of listeners who do not count. */
export function ratingsCsv({ sets }: Design, ratings: readonly Rating[], { listeners }: Analysis): string {
  const statusOf = new Map(listeners.map(({ name, status }) => [name, status]));
  const rows = ratings.map((rating) => {
    const { listener, trial, set, pair, realIs, choice, similarity, position, at } = rating;
    const { name, anchor } = sets[set].pairs[pair];
    const [real, taken] = anchor ? ['both', undefined] : [realIs, chosen(rating)];
    return csvRow([
      listener,
      statusOf.get(listener),
      trial,
      sets[set].name,
      name,
      anchor,
      real,
      choice,
      taken,
      similarity,
      position,
      at,
    ]);
  });
  return `listener,status,trial,set,pair,anchor,realIs,choice,takenForReal,similarity,position,at\n${rows.join('')}`;
}
