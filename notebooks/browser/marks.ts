// All that a chart draws besides its axes and lines, which are uPlot's.
import uPlot from 'uplot';
import type { ChartSpec, Series, Values } from '../page/chart-spec.js';
import { DASHES, type Pen } from '../page/pen.js';
import { themeColor } from './dom.js';

export const LINE_WIDTH_PX = 1.6;
const MAX_BOX_PX = 26;

export const dashOf = ({ dash = 'solid' }: Pen): number[] => DASHES[dash].map((px) => px * uPlot.pxRatio);

/** A canvas, and where values lie on it. */
interface Sheet {
  ctx: CanvasRenderingContext2D;
  x: (value: number) => number;
  y: (value: number) => number;
}

/** Draws within the plotting area only, and leaves the canvas as uPlot set it. */
function overlay(plot: uPlot, pen: Pen | undefined, draw: (sheet: Sheet) => void): void {
  const { ctx, bbox } = plot;
  ctx.save();
  ctx.beginPath();
  ctx.rect(bbox.left, bbox.top, bbox.width, bbox.height);
  ctx.clip();
  ctx.beginPath();
  ctx.fillStyle = ctx.strokeStyle = themeColor(pen?.color ?? 'shade');
  ctx.lineWidth = LINE_WIDTH_PX * uPlot.pxRatio;
  ctx.setLineDash(pen ? dashOf(pen) : []);
  draw({ ctx, x: (value) => plot.valToPos(value, 'x', true), y: (value) => plot.valToPos(value, 'y', true) });
  ctx.restore();
}

export function drawShade(plot: uPlot, { shade }: ChartSpec): void {
  if (!shade) return;
  overlay(plot, undefined, ({ ctx, x }) => {
    const [from, to] = shade.range.map(x);
    ctx.fillRect(from, 0, to - from, ctx.canvas.height);
  });
}

export function drawMarkers(plot: uPlot, { markers = [] }: ChartSpec, panel: number): void {
  for (const marker of markers.filter((marker) => (marker.panel ?? panel) === panel)) {
    overlay(plot, marker.pen, ({ ctx, x }) => {
      ctx.moveTo(x(marker.x), 0);
      ctx.lineTo(x(marker.x), ctx.canvas.height);
      ctx.stroke();
    });
  }
}

const shownSeries = (plot: uPlot, { series }: ChartSpec): Series[] =>
  series.filter((_, i) => plot.series[i + 1].show);

/** The runs of indices between gaps. */
function stretches(values: Values): number[][] {
  const runs: number[][] = [[]];
  values.forEach((value, i) => (value === null ? runs.push([]) : runs.at(-1)!.push(i)));
  return runs;
}

/** Under the lines. Where bands overlap they add up, so the inner one is darker. */
export function drawBands(plot: uPlot, spec: ChartSpec, panel: number): void {
  for (const { pen, mark = 'line', bands = [] } of shownSeries(plot, spec)) {
    if (mark !== 'line') continue;
    overlay(plot, pen, ({ ctx, x, y }) => {
      ctx.globalAlpha = 0.18;
      for (const { low, high } of bands) {
        for (const stretch of stretches(low[panel])) {
          ctx.beginPath();
          for (const i of stretch) ctx.lineTo(x(spec.x.values[i]), y(high[panel][i]!));
          for (const i of stretch.reverse()) ctx.lineTo(x(spec.x.values[i]), y(low[panel][i]!));
          ctx.fill();
        }
      }
    });
  }
}

/** The more dots, the smaller and fainter, so that a crowd shows its density. */
function drawPoints({ ctx, x, y }: Sheet, places: readonly number[], values: Values): void {
  const crowd = Math.min(1, places.length / 600);
  ctx.globalAlpha = 0.8 - 0.4 * crowd;
  values.forEach((value, i) => {
    if (value === null) return;
    ctx.beginPath();
    ctx.arc(x(places[i]), y(value), (2.8 - crowd) * uPlot.pxRatio, 0, 2 * Math.PI);
    ctx.fill();
  });
}

/** One translucent outline, through which other series' bars show. */
function drawBars(
  { ctx, x, y }: Sheet,
  { values: places, binWidth = 1 }: ChartSpec['x'],
  values: Values,
): void {
  for (const stretch of stretches(values.map((value) => value || null)).filter(({ length }) => length > 0)) {
    ctx.moveTo(x(places[stretch[0]] - binWidth / 2), y(0));
    for (const i of stretch) {
      ctx.lineTo(x(places[i] - binWidth / 2), y(values[i]!));
      ctx.lineTo(x(places[i] + binWidth / 2), y(values[i]!));
    }
    ctx.lineTo(x(places[stretch.at(-1)!] + binWidth / 2), y(0));
  }
  ctx.stroke();
  ctx.globalAlpha = 0.28;
  ctx.fill();
}

/** Series stand side by side at each place: this one is number `slot` of `slots`. */
function drawBoxes(
  { ctx, x, y }: Sheet,
  { values, bands = [] }: Series,
  panel: number,
  slot: number,
  slots: number,
): void {
  const pitch = Math.min(MAX_BOX_PX * uPlot.pxRatio, (0.8 * (x(2) - x(1))) / slots);
  values[panel].forEach((median, i) => {
    if (median === null) return;
    const center = x(i + 1) + (slot - (slots - 1) / 2) * pitch;
    const bar = (width: number, top: number, bottom: number): void =>
      ctx.fillRect(center - width / 2, top, width, bottom - top);
    bands.forEach(({ low, high }, band) => {
      ctx.globalAlpha = band === 0 ? 0.8 : 0.36;
      bar(band === 0 ? ctx.lineWidth : 0.8 * pitch, y(high[panel][i]!), y(low[panel][i]!));
    });
    ctx.globalAlpha = 1;
    bar(0.8 * pitch, y(median) - ctx.lineWidth, y(median) + ctx.lineWidth);
  });
}

/** The series that are not lines. */
export function drawMarks(plot: uPlot, spec: ChartSpec, panel: number): void {
  shownSeries(plot, spec).forEach((series, slot, { length: slots }) => {
    overlay(plot, series.pen, (sheet) => {
      if (series.mark === 'points') drawPoints(sheet, spec.x.values, series.values[panel]);
      if (series.mark === 'bars') drawBars(sheet, spec.x, series.values[panel]);
      if (series.mark === 'boxes') drawBoxes(sheet, series, panel, slot, slots);
    });
  });
}
