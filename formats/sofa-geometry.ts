import { directionOf, unitVector, type Direction, type Vector } from '../dsp/direction.js';
import type { Hdf5File, Hdf5Variable } from './hdf5.js';
import { InputError } from './input-error.js';

/** A point, with a direction that survives a radius of 0: some files give angles only. */
interface Point {
  readonly at: Vector;
  readonly toward: Vector;
}

type Axes = readonly [ahead: Vector, left: Vector, up: Vector];

const AHEAD: Vector = [1, 0, 0];
const UP: Vector = [0, 0, 1];
const ORIGIN: Point = { at: [0, 0, 0], toward: [0, 0, 0] };
const TINY = 1e-6;

const dot = (a: Vector, b: Vector): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
const norm = (a: Vector): number => Math.hypot(...a);
const scaled = (a: Vector, by: number): Vector => [a[0] * by, a[1] * by, a[2] * by];
const plus = (a: Vector, b: Vector, by = 1): Vector => [a[0] + by * b[0], a[1] + by * b[1], a[2] + by * b[2]];
const cross = (a: Vector, b: Vector): Vector => [
  a[1] * b[2] - a[2] * b[1],
  a[2] * b[0] - a[0] * b[2],
  a[0] * b[1] - a[1] * b[0],
];
/** Drops the noise of float32 and of the trip through Cartesian coordinates, and the sign of zero. */
const tidy = (value: number): number => Math.round(value * 1e4) / 1e4 + 0;

/** Turns a variable's three numbers into a point, by its `Type` and `Units`, or else those of `like`. */
function coordinates(variable: Hdf5Variable, name: string, like?: Hdf5Variable): (values: Vector) => Point {
  const described = variable.attribute('Type') ? variable : (like ?? variable);
  const units = described.attribute('Units')?.toLowerCase();
  const angular = units ? /deg|rad/.test(units) : variable.name === 'SourcePosition';
  const type = described.attribute('Type')?.toLowerCase() ?? (angular ? 'spherical' : 'cartesian');
  const metres = /milli|\bmm\b/.test(units ?? '') ? 1e-3 : /centi|\bcm\b/.test(units ?? '') ? 1e-2 : 1;
  if (type === 'cartesian') return (values) => ({ at: scaled(values, metres), toward: values });
  if (type !== 'spherical') {
    throw new InputError(
      `${name}: ${variable.name} has the Type "${type}"; expected cartesian or spherical.`,
    );
  }
  const degrees = units?.startsWith('rad') ? 180 / Math.PI : 1;
  return ([azimuth, elevation, radius]) => {
    const toward = unitVector({ azimuthDeg: azimuth * degrees, elevationDeg: elevation * degrees });
    return { at: scaled(toward, radius * metres), toward };
  };
}

/** The rows of a variable shaped [1 or `count`, 3], or [1 or `count`, 3, measurements] for the parts of an object. */
function rows(
  variable: Hdf5Variable,
  count: number,
  name: string,
): (row: number, measurement?: number) => Vector {
  const { shape } = variable;
  const [length, width, depth = 1] = shape.length === 1 ? [1, ...shape] : shape;
  if (width !== 3 || shape.length > 3 || (length !== 1 && length !== count)) {
    throw new InputError(
      `${name}: ${variable.name} has the shape [${shape.join(', ')}]; expected [${count}, 3] or [1, 3].`,
    );
  }
  const values = variable.read();
  return (row, measurement = 0) => {
    const at = (row % length) * 3 * depth + (measurement % depth);
    return [values[at], values[at + depth], values[at + 2 * depth]];
  };
}

function points(
  file: Hdf5File,
  key: string,
  count: number,
  name: string,
): (row: number, measurement?: number) => Point {
  const variable = file.variable(key);
  if (!variable) return () => ORIGIN;
  const [row, toPoint] = [rows(variable, count, name), coordinates(variable, name)];
  return (index, measurement) => toPoint(row(index, measurement));
}

/** Which way the listener or the source is turned in each measurement. */
function axes(file: Hdf5File, who: 'Listener' | 'Source', count: number, name: string): (m: number) => Axes {
  const view = points(file, `${who}View`, count, name);
  const upVariable = file.variable(`${who}Up`);
  const upRow = upVariable ? rows(upVariable, count, name) : () => UP;
  const upPoint = upVariable && coordinates(upVariable, name, file.variable(`${who}View`));
  return (m) => {
    const { toward } = view(m);
    const ahead = norm(toward) > TINY ? scaled(toward, 1 / norm(toward)) : AHEAD;
    // Writers leave the Cartesian default in place beside a spherical view, where it would mean "ahead".
    const raw = upRow(m);
    const up = upPoint && norm(plus(raw, UP, -1)) > 0 ? upPoint(raw).toward : UP;
    const sides = [cross(up, ahead), cross(UP, ahead)];
    const side: Vector = sides.find((candidate) => norm(candidate) > TINY) ?? [0, 1, 0];
    const left = scaled(side, 1 / norm(side));
    return [ahead, left, cross(ahead, left)];
  };
}

/** Where each emitter is in each measurement, as the listener sees it. `emitters` is absent for plain FIR data. */
export function sourcesSeenByListener(
  file: Hdf5File,
  { measurements, emitters }: { readonly measurements: number; readonly emitters?: number },
  name: string,
): { directions: Direction[]; distancesM: number[] } {
  if (!file.variable('SourcePosition')) {
    throw new InputError(`${name}: SourcePosition is missing; expected a position for each measurement.`);
  }
  if (file.variable('ListenerRotation')?.read().some(Boolean)) {
    throw new InputError(
      `${name}: found ListenerRotation, from a draft of SOFA; expected ListenerView. Convert it with SOFAupgradeConventions.`,
    );
  }
  const source = points(file, 'SourcePosition', measurements, name);
  const listener = points(file, 'ListenerPosition', measurements, name);
  const listenerAxes = axes(file, 'Listener', measurements, name);
  const emitter = emitters && points(file, 'EmitterPosition', emitters, name);
  const sourceAxes = emitters && axes(file, 'Source', measurements, name);

  const directions: Direction[] = [];
  const distancesM: number[] = [];
  for (let m = 0; m < measurements; m++) {
    const [ahead, left, up] = listenerAxes(m);
    for (let e = 0; e < (emitters ?? 1); e++) {
      let offset = plus(source(m).at, listener(m).at, -1);
      let { toward } = source(m);
      if (emitter && sourceAxes) {
        const { at } = emitter(e, m);
        offset = sourceAxes(m).reduce((sum, axis, i) => plus(sum, axis, at[i]), offset);
      }
      if (norm(offset) > TINY) toward = offset;
      const { azimuthDeg, elevationDeg } = directionOf([
        dot(toward, ahead),
        dot(toward, left),
        dot(toward, up),
      ]);
      directions.push({ azimuthDeg: tidy((tidy(azimuthDeg) + 360) % 360), elevationDeg: tidy(elevationDeg) });
      distancesM.push(tidy(norm(offset)));
    }
  }
  return { directions, distancesM };
}

/** How far to the left the file says each of two receivers is, in metres. Only a hint, so a bad one only warns. */
export function receiverOffsetsM(file: Hdf5File, name: string, warnings: string[]): [number, number] {
  try {
    const receiver = points(file, 'ReceiverPosition', 2, name);
    return [tidy(receiver(0).at[1]), tidy(receiver(1).at[1])];
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    warnings.push(`${error.message} Read the receivers as left, right.`);
    return [0, 0];
  }
}
