import { EAR_NAMES, EARS, type Pair, perEar } from '../../../dsp/stereo.js';
import { leadMetric, METRIC_NAMES, METRICS, type MetricName } from '../../metric-info.js';
import { PROFILE_NAMES, type ProfileName } from '../profiles.js';
import type { TrialRun } from '../trial-record.js';
import { Column } from './column.js';
import { distributionOf } from './distribution.js';
import { Messages } from './messages.js';
import { ProfileCounts } from './profile-counts.js';
import type { ProfileBands } from './study-charts.js';
import type { ControllerSummary, Problem } from './study-result.js';

/** One metric of one controller: for each ear a value for each trial, NaN where there is none. */
export interface MetricColumns {
  id: string;
  metric: MetricName;
  ears: Pair<Float64Array>;
}

/** Collects what one controller did in every trial. Only trials that finished have a say in its figures. */
export class ControllerTrials {
  private readonly counts = { ok: 0, diverged: 0, invalid: 0, failed: 0 };
  private readonly reasons = new Map<Problem['status'], Messages>();
  private readonly metrics = new Map<MetricName, Pair<Column>>();
  private readonly profiles = new Map<ProfileName, ProfileCounts>();

  constructor(readonly id: string) {}

  add(row: number, trial: number, run: TrialRun): void {
    const { status, reason = 'No reason was recorded.', profiles } = run;
    this.counts[status]++;
    if (status !== 'ok') {
      return entry(this.reasons, status, () => new Messages('Other reasons.')).add(reason, trial);
    }
    for (const name of METRIC_NAMES) {
      for (const ear of EARS) {
        const value = run[EAR_NAMES[ear]][name];
        if (value === undefined || !Number.isFinite(value)) continue;
        entry(this.metrics, name, () => perEar(() => new Column()))[ear].set(row, value);
      }
    }
    for (const name of PROFILE_NAMES) {
      if (profiles[name]) entry(this.profiles, name, () => new ProfileCounts()).add(profiles[name]);
    }
  }

  columns(rows: number): MetricColumns[] {
    return METRIC_NAMES.flatMap((metric) => {
      const ears = this.metrics.get(metric);
      return ears ? { id: this.id, metric, ears: perEar((ear) => ears[ear].read(rows)) } : [];
    });
  }

  bands(): ProfileBands[] {
    return PROFILE_NAMES.flatMap((profile) => {
      const percentiles = this.profiles.get(profile)?.percentiles();
      return percentiles ? { profile, id: this.id, ...percentiles } : [];
    });
  }

  summary(rows: number): ControllerSummary {
    const columns = this.columns(rows);
    const [left, right] = perEar((ear) =>
      Object.fromEntries(
        columns.flatMap(({ metric, ears }) => {
          const distribution = distributionOf(ears[ear]);
          return distribution ? [[metric, distribution] as const] : [];
        }),
      ),
    );
    const problems = [...this.reasons]
      .flatMap(([status, reasons]) =>
        reasons.list().map(({ text, count, firstTrial }) => ({ status, reason: text, count, firstTrial })),
      )
      .sort((a, b) => b.count - a.count);
    const lead = columns.find(({ metric }) => metric === leadMetric([...this.metrics.keys()]));
    const worseEar = lead && { worseEar: { metric: lead.metric, ...distributionOf(worseEarOf(lead))! } };
    return { id: this.id, counts: this.counts, problems, left, right, ...worseEar };
  }
}

function entry<Key, Value>(map: Map<Key, Value>, key: Key, make: () => Value): Value {
  if (!map.has(key)) map.set(key, make());
  return map.get(key)!;
}

/** For each trial, the value at its worse ear, or at the only one that has a value. */
function worseEarOf({ metric, ears: [left, right] }: MetricColumns): Float64Array {
  const worse = METRICS[metric].better === 'higher' ? Math.min : Math.max;
  return left.map((value, row) => {
    if (Number.isNaN(value)) return right[row];
    return Number.isNaN(right[row]) ? value : worse(value, right[row]);
  });
}
