import { correlation, explainedShare, ranks } from '../../../dsp/statistics.js';
import { EAR_NAMES, EARS } from '../../../dsp/stereo.js';
import { present } from './column.js';
import type { MetricColumns } from './controller-trials.js';
import type { KeyColumn } from './key-values.js';
import type { Influence } from './study-result.js';

/** Fewer trials than this correlate by chance. */
const MIN_TRIALS = 5;
const MAX_SLICES = 20;

/** A correlation misses a U or a wave, so the key's range is also cut into slices of equal count. */
function ofNumber(
  xRanks: Float64Array,
  yRanks: Float64Array,
): Pick<Influence, 'explained' | 'correlation'> | undefined {
  const rho = correlation(xRanks, yRanks);
  if (rho === undefined) return undefined;
  const n = xRanks.length;
  const count = Math.min(MAX_SLICES, Math.ceil(Math.sqrt(n)));
  const slices = xRanks.map((rank) => Math.floor(((rank - 0.5) * count) / n));
  const byLine = 1 - ((1 - rho ** 2) * (n - 1)) / (n - 2);
  return { explained: Math.max(byLine, explainedShare(slices, yRanks) ?? 0), correlation: rho };
}

function ofChoice(places: Float64Array, yRanks: Float64Array): Pick<Influence, 'explained'> | undefined {
  const explained = explainedShare(places, yRanks);
  return explained === undefined ? undefined : { explained };
}

/** How much each metric depends on each key. Ranks keep a few wild trials from deciding it. */
export function influencesOf(keys: readonly KeyColumn[], columns: readonly MetricColumns[]): Influence[] {
  const keyRanks = keys.map(({ x }) => ranks(x));
  const influences = columns.flatMap(({ id, metric, ears }) =>
    EARS.flatMap((ear) => {
      const yRanks = ranks(present(ears[ear]));
      if (yRanks.length < MIN_TRIALS) return [];
      return keys.flatMap(({ key, kind, x }, k): Influence | [] => {
        const whole = yRanks.length === x.length;
        const drawn = whole ? x : x.filter((_, row) => !Number.isNaN(ears[ear][row]));
        const found =
          kind === 'choice' ? ofChoice(drawn, yRanks) : ofNumber(whole ? keyRanks[k] : ranks(drawn), yRanks);
        return found ? { key, metric, id, ear: EAR_NAMES[ear], ...found } : [];
      });
    }),
  );
  return influences.sort((a, b) => b.explained - a.explained);
}
