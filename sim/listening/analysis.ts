import { mean } from '../../dsp/samples.js';
import { meanWithInterval, oneWayAnova, quantile, type Anova, type Interval } from '../../dsp/statistics.js';
import type { Design, Rating } from './trials.js';

/** Ranjan and Gan discard a listener who rates the similarity of identical sounds below this. */
export const ANCHOR_MIN = 8;
const CONFIDENCE = 0.99;

export const MEASURES = {
  confusionPercent: { label: 'Source confusion', unit: '%', digits: 0 },
  similarity: { label: 'Sound similarity', unit: '', digits: 2 },
  position: { label: 'Position similarity', unit: '', digits: 2 },
} as const;
export type Measure = keyof typeof MEASURES;
export const MEASURE_NAMES = Object.keys(MEASURES) as Measure[];

export interface ListenerResult {
  readonly name: string;
  readonly status: 'included' | 'screened out' | 'incomplete';
  readonly rated: number;
  readonly lowestAnchor?: number;
}

/** The mean is over listeners' own means, since one listener's ratings are not independent. */
export interface Summary {
  readonly mean: number;
  readonly interval99?: Interval;
  /** Between the set's pairs. */
  readonly anova?: Anova;
}

export type Box = Readonly<Record<'min' | 'q1' | 'median' | 'q3' | 'max' | 'mean', number>>;

export interface SetResult extends Readonly<Record<Measure, Summary>> {
  readonly name: string;
  /** What listeners took for real. The last two add up to the source confusion. */
  readonly choicesPercent: Readonly<Record<'real' | 'virtual' | 'both', number>>;
  readonly pairs: readonly { name: string; confusionPercent: number; similarity: Box; position: Box }[];
}

export interface Analysis {
  readonly version: 1;
  readonly name: string;
  readonly trials: number;
  readonly listeners: readonly ListenerResult[];
  readonly included: number;
  /** Without anchors, and empty until a listener is included. */
  readonly sets: readonly SetResult[];
  readonly warnings: readonly string[];
}

export const chosen = ({ choice, realIs }: Rating): 'real' | 'virtual' | 'both' =>
  choice === 'both' ? choice : choice === realIs ? 'real' : 'virtual';

const valueOf = (rating: Rating, measure: Measure): number =>
  measure === 'confusionPercent' ? (chosen(rating) === 'real' ? 0 : 100) : rating[measure];

function groupBy(ratings: readonly Rating[], key: 'listener' | 'pair'): Rating[][] {
  const keys = [...new Set(ratings.map((rating) => rating[key]))];
  return keys.map((value) => ratings.filter((rating) => rating[key] === value));
}

function summary(ratings: readonly Rating[], measure: Measure): Summary {
  const valuesBy = (key: 'listener' | 'pair'): number[][] =>
    groupBy(ratings, key).map((group) => group.map((rating) => valueOf(rating, measure)));
  const overall = meanWithInterval(Float64Array.from(valuesBy('listener'), mean), CONFIDENCE);
  const anova = oneWayAnova(valuesBy('pair').map((values) => Float64Array.from(values)));
  return { mean: overall.mean, interval99: overall.interval, anova };
}

function box(values: number[]): Box {
  const sorted = Float64Array.from(values).sort();
  const [min, q1, median, q3, max] = [0, 0.25, 0.5, 0.75, 1].map((share) => quantile(sorted, share));
  return { min, q1, median, q3, max, mean: mean(values) };
}

function setResult({ name, pairs }: Design['sets'][number], ratings: readonly Rating[]): SetResult {
  const percent = (choice: string): number =>
    mean(ratings.map((rating) => (chosen(rating) === choice ? 100 : 0)));
  return {
    name,
    confusionPercent: summary(ratings, 'confusionPercent'),
    similarity: summary(ratings, 'similarity'),
    position: summary(ratings, 'position'),
    choicesPercent: { real: percent('real'), virtual: percent('virtual'), both: percent('both') },
    pairs: pairs.flatMap(({ name, anchor }, k) => {
      if (anchor) return [];
      const own = ratings.filter(({ pair }) => pair === k);
      const [confusion, similarity, position] = MEASURE_NAMES.map((measure) =>
        own.map((rating) => valueOf(rating, measure)),
      );
      return {
        name,
        confusionPercent: mean(confusion),
        similarity: box(similarity),
        position: box(position),
      };
    }),
  };
}

/** Section V-A of Ranjan and Gan. Only listeners who have finished count, as only they have met every anchor. */
export function analyze(design: Design, ratings: readonly Rating[]): Analysis {
  const pairs = design.sets.flatMap((set) => set.pairs);
  const isAnchor = ({ set, pair }: Rating): boolean => design.sets[set].pairs[pair].anchor;
  const listeners = groupBy(ratings, 'listener').map((own): ListenerResult => {
    const anchors = own.filter(isAnchor).map(({ similarity }) => similarity);
    const passed = own.length < pairs.length ? 'incomplete' : 'included';
    return {
      name: own[0].listener,
      status: anchors.some((score) => score < ANCHOR_MIN) ? 'screened out' : passed,
      rated: own.length,
      lowestAnchor: anchors.length > 0 ? Math.min(...anchors) : undefined,
    };
  });
  const included = new Set(listeners.filter(({ status }) => status === 'included').map(({ name }) => name));
  const counted = ratings.filter((rating) => included.has(rating.listener) && !isAnchor(rating));
  const sets = design.sets.flatMap((set, k) => {
    const own = counted.filter((rating) => rating.set === k);
    return own.length > 0 ? setResult(set, own) : [];
  });
  const warnings = [
    !pairs.some(({ anchor }) => anchor) && 'The test has no anchor, so no listener can be screened.',
    included.size === 1 && 'Intervals and ANOVA need at least two listeners.',
  ].filter((warning) => warning !== false);
  return {
    version: 1,
    name: design.name,
    trials: pairs.length,
    listeners,
    included: included.size,
    sets,
    warnings,
  };
}
