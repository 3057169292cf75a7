import type { Pen } from './pen.js';

export type Range = readonly [min: number, max: number];

/** Null leaves a gap. */
export type Values = readonly (number | null)[];

export interface Axis {
  label: string;
  /** May be empty. */
  unit: string;
  range: Range;
}

/** A spread around a series. Each end has one list for each panel. */
export interface Band {
  label: string;
  low: readonly Values[];
  high: readonly Values[];
}

export interface Series {
  label: string;
  pen: Pen;
  /** One list for each panel, at the chart's `x.values`. */
  values: readonly Values[];
  /** By default a line. Bars touch, as in a histogram. Boxes are a box plot, with the bands as whisker and box. */
  mark?: 'line' | 'points' | 'bars' | 'boxes';
  /** The widest first. */
  bands?: readonly Band[];
}

/** A vertical line. Markers with one label share an entry in the key. */
export interface Marker {
  x: number;
  /** By default every panel. */
  panel?: number;
  label: string;
  pen: Pen;
}

/** A chart as plain data. Its panels stand side by side, and share axes, legend and cursor. */
export interface ChartSpec {
  title: string;
  /** How to read it. */
  caption?: string;
  panels: readonly string[];
  x: Axis & {
    /** Never falling. */
    values: readonly number[];
    log?: boolean;
    /** Names for the values 1, 2, 3 … */
    categories?: readonly string[];
    /** Of the bars, each centered on its value. */
    binWidth?: number;
  };
  /** `digits` are the decimals that are kept and read out; by default 2. */
  y: Axis & { digits?: number };
  /** Later series are drawn on top. */
  series: readonly Series[];
  markers?: readonly Marker[];
  /** A stretch of the x axis to shade. */
  shade?: { range: Range; label: string };
}

/** Characters that fit along the axis of a phone's panel. */
const AXIS_CHARACTERS = 40;

/** Whether the names can be ticks. If not, the ticks are numbers and the key gives the names. */
export function namesFit(categories: readonly string[]): boolean {
  return categories.every(({ length }) => (length + 1) * categories.length <= AXIS_CHARACTERS);
}
