import uPlot from 'uplot';
import { type ChartSpec, namesFit } from '../page/chart-spec.js';
import { themeColor } from './dom.js';
import { dashOf, drawBands, drawMarkers, drawMarks, drawShade, LINE_WIDTH_PX } from './marks.js';
import { kiloLabel, linearTicks, logTicks } from './ticks.js';

const FONT = '12px system-ui, sans-serif';
/** The least room that a tick's label needs. */
const TICK_PX = { log: 29, x: 50, y: 24 };

function axis(label: string, unit: string): uPlot.Axis {
  return {
    label: unit ? `${label} (${unit})` : label,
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
  const { categories } = x;
  if (categories && namesFit(categories)) {
    horizontal.splits = (_, __, min, max) => x.values.filter((value) => value >= min && value <= max);
    horizontal.values = (_, ticks) => ticks.map((tick) => categories[tick - 1]);
  } else if (categories) {
    horizontal.splits = (plot, _, min, max) =>
      linearTicks(min, max, Math.min(max - min, plot.bbox.width / uPlot.pxRatio / TICK_PX.log));
  }
  const vertical: uPlot.Axis = {
    ...axis(y.label, y.unit),
    size: 46,
    splits: (plot, _, min, max) => linearTicks(min, max, plot.bbox.height / uPlot.pxRatio / TICK_PX.y),
  };
  return [horizontal, vertical];
}

/** A line needs two points, so a value between two gaps is drawn as a dot. */
function isolatedPoints(plot: uPlot, series: number): number[] {
  const values = Array.from(plot.data[series]);
  return values.flatMap((value, i) =>
    value != null && values[i - 1] == null && values[i + 1] == null ? i : [],
  );
}

/** How one panel of a chart looks. */
export function plotOptions(spec: ChartSpec, panel: number): Omit<uPlot.Options, 'width' | 'height'> {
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
      ...spec.series.map(({ pen, mark = 'line' }): uPlot.Series => {
        const stroke = (): string => themeColor(pen.color);
        if (mark !== 'line') return { stroke, paths: () => null, points: { show: false } };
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
    hooks: {
      drawClear: [(plot) => drawShade(plot, spec)],
      drawAxes: [(plot) => drawBands(plot, spec, panel)],
      draw: [(plot) => drawMarks(plot, spec, panel), (plot) => drawMarkers(plot, spec, panel)],
    },
  };
}
