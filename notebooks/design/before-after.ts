import { VERSION } from '../../sim/version.generated.js';
import { axisRange } from '../page/axis-range.js';
import type { ChartSpec } from '../page/chart-spec.js';
import { chart } from '../page/chart.js';
import { type Html, html } from '../page/html.js';
import { page } from '../page/page.js';
import type { Pen } from '../page/pen.js';
import { table } from '../page/table.js';
import { finding } from '../report/parts.js';

type Role = 'before' | 'after' | 'target' | 'filter';

export interface DesignChart {
  title: string;
  caption?: string;
  frequencyHz: readonly number[];
  panels: readonly string[];
  /** `db` has one list for each panel. */
  series: readonly { label: string; role: Role; db: readonly (readonly number[])[] }[];
}

export interface DesignTable {
  columns: readonly string[];
  rows: readonly (readonly (string | number)[])[];
}

export interface DesignPage {
  title: string;
  verdict: string;
  warnings: readonly string[];
  table?: DesignTable;
  charts: readonly DesignChart[];
  /** Charts of other kinds, which follow the rest. */
  extra?: readonly ChartSpec[];
}

const PENS: Record<Role, Pen> = {
  before: { color: 'series-2' },
  after: { color: 'series-1' },
  target: { color: 'ink', dash: 'dashed', widthPx: 1 },
  filter: { color: 'series-3' },
};

/** Tell apart the curves that share a role. */
const REPEATS = ['solid', 'dashDot', 'dotted', 'dashed'] as const;

function levelChart({ frequencyHz, series, ...labels }: DesignChart): ChartSpec {
  const range = axisRange(
    series.flatMap(({ db }) => db),
    { minSpan: 10, maxSpan: 70 },
  );
  return {
    ...labels,
    x: {
      label: 'Frequency',
      unit: 'Hz',
      log: true,
      values: frequencyHz,
      range: [frequencyHz[0], frequencyHz[frequencyHz.length - 1]],
    },
    y: { label: 'Level', unit: 'dB', range },
    series: series.map(({ label, role, db }, index) => {
      const earlier = series.slice(0, index).filter((other) => other.role === role).length;
      return {
        label,
        pen: { dash: REPEATS[earlier % REPEATS.length], ...PENS[role] },
        values: db.map((levels) => levels.map((level) => (Number.isFinite(level) ? level : null))),
      };
    }),
  };
}

function figures({ columns, rows }: DesignTable): Html {
  const shown = (cell: string | number): string =>
    typeof cell === 'string' ? cell : String(Number(cell.toFixed(2)));
  const numeric = (column: number): boolean =>
    column > 0 && rows.every((row) => /^[-−+]?\d/.test(shown(row[column] ?? 0)));
  return table(
    'Figures',
    columns.map((heading, column) => ({ heading, numeric: numeric(column) })),
    rows.map(([heading, ...cells]) => ({ heading: shown(heading), rows: [cells.map(shown)] })),
  );
}

/** A design command's report, as a page that needs no other file. */
export function designReport(design: DesignPage): string {
  const { title, verdict, warnings, charts, extra = [] } = design;
  const specs = [...charts.map(levelChart), ...extra];
  return page({
    title,
    kicker: 'earbench design report',
    lead: html`<div class="card" id="verdict">
      <p class="headline">${verdict}</p>
      ${
        warnings.length > 0 &&
        html`<dl class="findings">${warnings.map((warning) => finding('warn', 'Warning', warning))}</dl>`
      }
    </div>`,
    sections: [
      ...(design.table ? [{ id: 'figures', title: 'Figures', body: figures(design.table) }] : []),
      ...(specs.length > 0 ? [{ id: 'charts', title: 'Charts', body: specs.map(chart) }] : []),
    ],
    footer: `earbench ${VERSION}`,
  });
}
