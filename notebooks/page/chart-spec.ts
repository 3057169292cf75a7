import type { Pen } from './pen.js';

export type Range = readonly [min: number, max: number];

/** Null leaves a gap. */
export type Values = readonly (number | null)[];

export interface Axis {
  label: string;
  unit: string;
  range: Range;
}

export interface Series {
  label: string;
  pen: Pen;
  /** One list for each panel, at the chart's `x.values`. */
  values: readonly Values[];
}

/** A vertical line through every panel. Markers with one label share an entry in the key. */
export interface Marker {
  x: number;
  label: string;
  pen: Pen;
}

/** A line chart as plain data. Its panels stand side by side, and share axes, legend and cursor. */
export interface ChartSpec {
  title: string;
  /** How to read it. */
  caption?: string;
  panels: readonly string[];
  x: Axis & { values: readonly number[]; log?: boolean };
  y: Axis;
  /** Later series are drawn on top. */
  series: readonly Series[];
  markers?: readonly Marker[];
  /** A stretch of the x axis to shade. */
  shade?: { range: Range; label: string };
}
