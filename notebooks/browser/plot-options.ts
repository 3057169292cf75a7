import uPlot from 'uplot';
import type { ChartSpec } from '../page/chart-spec.js';
import { DASHES, type Pen } from '../page/pen.js';
import { themeColor } from './dom.js';
import { kiloLabel, linearTicks, logTicks } from './ticks.js';

const FONT = '12px system-ui, sans-serif';
const LINE_WIDTH_PX = 1.6;
/** The least room that a tick's label needs. */
const TICK_PX = { log: 29, x: 50, y: 24 };

const dashOf = ({ dash = 'solid' }: Pen): number[] => DASHES[dash].map((px) => px * uPlot.pxRatio);

function axis(label: string, unit: string): uPlot.Axis {
  return {
    label: `${label} (${unit})`,
    font: FONT,
    labelFont: FONT,
    labelSize: 18,
    stroke: () => themeColor('muted'),
    grid: { stroke: () => themeColor('grid'), width: 1 },
    ticks: { show: false },
    gap: 6,
    // Left alone, uPlot thins a log axis by rules of its own.
    filter: (_, ticks) => ticks,
    values: (_, ticks) => ticks.map((tick) => String(tick).replace('-', '−')),
  };
}

function axes({ x, y }: ChartSpec): uPlot.Axis[] {
  const horizontal: uPlot.Axis = {
    ...axis(x.label, x.unit),
    size: 24,
    splits: (plot, _, min, max) => {
      const width = plot.bbox.width / uPlot.pxRatio;
      return x.log ? logTicks(min, max, width / TICK_PX.log) : linearTicks(min, max, width / TICK_PX.x);
    },
  };
  if (x.log) horizontal.values = (_, ticks) => ticks.map(kiloLabel);
  const vertical: uPlot.Axis = {
    ...axis(y.label, y.unit),
    size: 46,
    splits: (plot, _, min, max) => linearTicks(min, max, plot.bbox.height / uPlot.pxRatio / TICK_PX.y),
  };
  return [horizontal, vertical];
}

/** Draws within the plotting area only, and leaves the canvas as uPlot set it. */
function overlay(
  plot: uPlot,
  draw: (ctx: CanvasRenderingContext2D, at: (x: number) => number) => void,
): void {
  const { ctx, bbox } = plot;
  ctx.save();
  ctx.beginPath();
  ctx.rect(bbox.left, bbox.top, bbox.width, bbox.height);
  ctx.clip();
  draw(ctx, (x) => plot.valToPos(x, 'x', true));
  ctx.restore();
}

function drawShade(plot: uPlot, { shade }: ChartSpec): void {
  if (!shade) return;
  overlay(plot, (ctx, at) => {
    const [from, to] = shade.range.map(at);
    ctx.fillStyle = themeColor('shade');
    ctx.fillRect(from, 0, to - from, ctx.canvas.height);
  });
}

function drawMarkers(plot: uPlot, { markers = [] }: ChartSpec): void {
  overlay(plot, (ctx, at) => {
    for (const { x, pen } of markers) {
      ctx.strokeStyle = themeColor(pen.color);
      ctx.lineWidth = LINE_WIDTH_PX * uPlot.pxRatio;
      ctx.setLineDash(dashOf(pen));
      ctx.beginPath();
      ctx.moveTo(at(x), 0);
      ctx.lineTo(at(x), ctx.canvas.height);
      ctx.stroke();
    }
  });
}

/** A line needs two points, so a value between two gaps is drawn as a dot. */
function isolatedPoints(plot: uPlot, series: number): number[] {
  const values = Array.from(plot.data[series]);
  return values.flatMap((value, i) =>
    value != null && values[i - 1] == null && values[i + 1] == null ? i : [],
  );
}

/** How one panel of a chart looks. */
export function plotOptions(spec: ChartSpec): Omit<uPlot.Options, 'width' | 'height'> {
  return {
    padding: [8, 14, 0, 0],
    legend: { show: false },
    scales: {
      // Taking the range as it is stops uPlot from widening a log axis to whole decades.
      x: { time: false, distr: spec.x.log ? 3 : 1, range: (_, min, max) => [min, max] },
      y: { range: () => [...spec.y.range] },
    },
    axes: axes(spec),
    series: [
      {},
      ...spec.series.map(({ pen }): uPlot.Series => {
        const stroke = (): string => themeColor(pen.color);
        return {
          stroke,
          // Points snapped to whole pixels would make a smooth curve ripple.
          pxAlign: 0,
          width: pen.widthPx ?? LINE_WIDTH_PX,
          dash: dashOf(pen),
          points: { show: false, filter: isolatedPoints, size: 4, fill: stroke },
        };
      }),
    ],
    hooks: { drawClear: [(plot) => drawShade(plot, spec)], draw: [(plot) => drawMarkers(plot, spec)] },
  };
}
