import { coloration } from './coloration.js';
import { hearThrough } from './hear-through.js';
import { inEar } from './in-ear.js';
import { kalman } from './kalman.js';
import { ranjanGan } from './ranjan-gan.js';

/** Each has a `name`, and `tables`: functions that resolve to rows, the header first. */
const PAPERS = [ranjanGan, inEar, kalman, hearThrough, coloration];

/** Every table's maker, by the name in its marker. */
export const TABLES = new Map(
  PAPERS.flatMap(({ name, tables }) => Object.entries(tables).map(([key, make]) => [`${name}/${key}`, make])),
);
