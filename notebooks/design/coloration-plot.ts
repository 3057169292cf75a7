// The poster's plot of peak against broadband error. It is SVG, since the charts cannot put names beside points.
import { type Coloration, meanColoration } from '../../dsp/metrics/coloration.js';
import { linearTicks } from '../browser/ticks.js';
import { paddedRange } from '../page/axis-range.js';
import type { Range } from '../page/chart-spec.js';
import { type Html, html } from '../page/html.js';
import type { Pen } from '../page/pen.js';

/** Scores that share a name and a colour. */
export interface ScoreGroup {
  label: string;
  pen: Pen;
  scores: readonly Coloration[];
}

const [WIDTH, HEIGHT] = [640, 400];
const AREA = { left: 56, right: WIDTH - 12, top: 12, bottom: HEIGHT - 46 };
const LINE = 17;
const CHARACTER = 8;
const LABEL_GAP = 14;

function scale(
  values: readonly number[],
  from: number,
  to: number,
): { range: Range; at: (db: number) => number } {
  const ends = values.reduce<Range>(([low, high], db) => [Math.min(low, db), Math.max(high, db)], [0, 0.1]);
  const range = paddedRange(ends, 0);
  const at = (db: number): number =>
    +(from + ((to - from) * (db - range[0])) / (range[1] - range[0])).toFixed(1);
  return { range, at };
}

interface Label {
  left: number;
  right: number;
  y: number;
}

/** Beside each point, and moved up or down by whole lines until it covers no other name or point. */
function placeLabels(points: readonly { x: number; y: number; label: string }[]): Label[] {
  const taken: Label[] = points.map(({ x, y }) => ({ left: x - 6, right: x + 6, y }));
  return points.map(({ x, y, label }) => {
    const width = CHARACTER * label.length;
    const left = x + LABEL_GAP + width < AREA.right ? x + LABEL_GAP : x - LABEL_GAP - width;
    const places = [0, -1, 1, -2, 2, -3, 3, -4, 4].map((lines) => ({
      left,
      right: left + width,
      y: y + lines * LINE,
    }));
    const isFree = (place: Label): boolean =>
      place.y > AREA.top &&
      place.y < AREA.bottom - LINE / 2 &&
      taken.every(
        (other) => Math.abs(other.y - place.y) >= LINE || other.right < left || other.left > place.right,
      );
    const place = places.find(isFree) ?? places[0];
    taken.push(place);
    return place;
  });
}

/** A faint dot for each score, and a named one at each group's mean. */
export function colorationPlot(groups: readonly ScoreGroup[]): Html {
  const all = groups.flatMap(({ scores }) => scores);
  const x = scale(
    all.map(({ broadbandDb }) => broadbandDb),
    AREA.left,
    AREA.right,
  );
  const y = scale(
    all.map(({ peakDb }) => peakDb),
    AREA.bottom,
    AREA.top,
  );
  const means = groups.map(({ label, scores }) => {
    const { broadbandDb, peakDb } = meanColoration(scores);
    return { label, x: x.at(broadbandDb), y: y.at(peakDb) };
  });
  const labels = placeLabels(means);

  const xTicks = linearTicks(...x.range, 8).map(
    (db) =>
      html`<path d="M${x.at(db)} ${AREA.top}V${AREA.bottom}" stroke="var(--grid)" />
        <text x="${x.at(db)}" y="${AREA.bottom + 16}">${db}</text>`,
  );
  const yTicks = linearTicks(...y.range, 8).map(
    (db) =>
      html`<path d="M${AREA.left} ${y.at(db)}H${AREA.right}" stroke="var(--grid)" />
        <text x="${AREA.left - 6}" y="${y.at(db) + 4}" text-anchor="end">${db}</text>`,
  );
  const dots = groups.map(
    ({ pen, scores }) =>
      html`<g fill="var(--${pen.color})" opacity="0.35">
        ${scores.map(({ broadbandDb, peakDb }) => html`<circle cx="${x.at(broadbandDb)}" cy="${y.at(peakDb)}" r="2.5" />`)}
      </g>`,
  );
  const names = means.map((mean, k) => {
    const color = `var(--${groups[k].pen.color})`;
    const onRight = labels[k].left > mean.x;
    const edge = onRight ? labels[k].left : labels[k].right;
    return html`<path d="M${mean.x} ${mean.y}L${edge} ${labels[k].y}" stroke="${color}" />
      <circle cx="${mean.x}" cy="${mean.y}" r="6" fill="${color}" />
      <text
        class="method"
        x="${edge + (onRight ? 2 : -2)}"
        y="${labels[k].y + 4}"
        text-anchor="${onRight ? 'start' : 'end'}"
        >${mean.label}</text
      >`;
  });
  return html`<svg
    viewBox="0 0 ${WIDTH} ${HEIGHT}"
    style="width: 100%; max-width: 760px"
    font-size="13"
    role="img"
    aria-label="Peak error against broadband error. The table has the figures."
  >
    <g fill="var(--muted)" text-anchor="middle">
      ${xTicks} ${yTicks}
      <text x="${(AREA.left + AREA.right) / 2}" y="${HEIGHT - 8}">Broadband error (dB)</text>
      <text transform="translate(14 ${(AREA.top + AREA.bottom) / 2}) rotate(-90)">Peak error (dB)</text>
    </g>
    ${dots}
    <g fill="var(--ink)" font-weight="600">${names}</g>
  </svg>`;
}
