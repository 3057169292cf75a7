import type { Direction } from '../dsp/direction.js';
import { delayResponse } from '../dsp/resample.js';
import { energy, onset } from '../dsp/samples.js';
import { isHdf5, withHdf5, type Hdf5File } from './hdf5.js';
import { wrongFormat } from './identify.js';
import { InputError } from './input-error.js';
import { findLeftEar } from './sofa-ears.js';
import { receiverOffsetsM, sourcesSeenByListener } from './sofa-geometry.js';

/** Impulse responses from a SOFA (AES69) file. With several loudspeakers, each one's take is a measurement. */
export interface Sofa {
  convention: string;
  kind: 'head' | 'room' | 'headphone';
  sampleRate: number;
  measurements: number;
  receivers: number;
  /** As stored. A response is longer by its `Data.Delay`. */
  taps: number;
  /** Of the source as the listener sees it, azimuth from 0 to under 360. Empty for headphones. */
  directions: Direction[];
  /** 0 where the file gives a direction only. Empty for headphones. */
  distancesM: number[];
  /** New, equally long arrays, one a receiver, left ear first, with `Data.Delay` applied. Counts from 0. */
  response(measurement: number): Float32Array[];
  warnings: string[];
}

const MAX_DELAY_S = 10;
const MAX_RATE_HZ = 10_000_000;

/** Whether the bytes are HDF5, which is SOFA's container. Cheap: it loads nothing. */
export function isSofa(bytes: Uint8Array): boolean {
  return isHdf5(bytes);
}

/** `name` is how messages refer to the file. */
export async function readSofa(bytes: Uint8Array, name: string): Promise<Sofa> {
  if (!isSofa(bytes)) throw wrongFormat(bytes, name, 'a SOFA file');
  return withHdf5(bytes, name, (file) => interpret(file, name));
}

function interpret(file: Hdf5File, name: string): Sofa {
  const warnings: string[] = [];
  const warn = (text: string): void => void warnings.push(`${name}: ${text}`);
  const convention = file.attribute('SOFAConventions') ?? 'unknown';
  const data = readResponses(file, name);
  const { receivers, taps, stored } = data;
  const measurements = data.measurements * (data.emitters ?? 1);
  const sampleRate = readSampleRate(file, name, warn);
  const delay = readDelays(file, data, sampleRate, name, warn);

  // The 3D Tune-In rooms, for one, call themselves free-field, so listen as well as read.
  const inRoom = /Room|[BDS]RIR/.test(convention) || reverberates(stored(0, 0), sampleRate);
  const kind = /headphone/i.test(convention) ? 'headphone' : inRoom ? 'room' : 'head';
  const { directions, distancesM } =
    kind === 'headphone' ? { directions: [], distancesM: [] } : sourcesSeenByListener(file, data, name);
  const atListener = distancesM.filter((distance) => distance === 0).length;
  if (atListener > 0)
    warn(`${atListener} of ${measurements} sources are at a distance of 0; only their angles are used.`);

  const order = Array.from({ length: receivers }, (_, receiver) => receiver);
  if (receivers === 2) {
    const { left, warning } = findLeftEar({
      offsetsM: receiverOffsetsM(file, name, warnings),
      directions,
      sampleRate,
      stored,
    });
    if (left === 1) order.reverse();
    if (warning) warn(warning);
  }

  function response(measurement: number): Float32Array[] {
    if (!Number.isInteger(measurement) || measurement < 0 || measurement >= measurements) {
      throw new RangeError(`${name} has measurements 0 to ${measurements - 1}, not ${measurement}.`);
    }
    const delayed = order.map((r) => delayResponse(stored(measurement, r), delay(measurement, r)));
    const length = delayed.reduce((max, ir) => Math.max(max, ir.length), 0);
    return delayed.map((ir) => {
      const padded = new Float32Array(length);
      padded.set(ir);
      return padded;
    });
  }
  return {
    convention,
    kind,
    sampleRate,
    measurements,
    receivers,
    taps,
    directions,
    distancesM,
    response,
    warnings,
  };
}

interface Responses {
  readonly measurements: number;
  readonly receivers: number;
  readonly emitters?: number;
  readonly taps: number;
  /** `take` runs over the emitters of each measurement in turn. */
  readonly stored: (take: number, receiver: number) => Float32Array;
}

function readResponses(file: Hdf5File, name: string): Responses {
  const dataType = file.attribute('DataType');
  const variable = file.variable('Data.IR');
  if (!variable) {
    const found =
      dataType && !dataType.startsWith('FIR')
        ? `its DataType is ${dataType}`
        : file.attribute('Conventions') === 'SOFA'
          ? 'Data.IR is missing or empty'
          : 'found an HDF5 file that is not SOFA';
    throw new InputError(`${name}: ${found}; expected impulse responses (DataType FIR) in Data.IR.`);
  }
  const { shape } = variable;
  if (shape.length !== 3 && shape.length !== 4) {
    throw new InputError(
      `${name}: Data.IR has the shape [${shape.join(', ')}]; expected [measurements, receivers, taps].`,
    );
  }
  const values = variable.read();
  const [measurements, receivers] = shape;
  // SOFA 1 (FIRE) stores emitters before taps, and SOFA 2 (FIR-E) after them.
  const emittersLast = dataType === 'FIR-E' || shape.length === 3;
  const [taps, emitters] = emittersLast ? [shape[2], shape.at(3)] : [shape[3], shape[2]];
  const count = emitters ?? 1;
  function stored(take: number, receiver: number): Float32Array {
    const start = (Math.floor(take / count) * receivers + receiver) * count * taps;
    const emitter = take % count;
    if (emittersLast && count > 1)
      return Float32Array.from({ length: taps }, (_, n) => values[start + n * count + emitter]);
    return values.subarray(start + emitter * taps, start + (emitter + 1) * taps);
  }
  return { measurements, receivers, emitters, taps, stored };
}

function readSampleRate(file: Hdf5File, name: string, warn: (text: string) => void): number {
  const rates = file.variable('Data.SamplingRate')?.read();
  if (!rates) throw new InputError(`${name}: Data.SamplingRate is missing; expected a rate in hertz.`);
  const [rate] = rates;
  const other = rates.find((value) => value !== rate);
  if (other !== undefined) {
    throw new InputError(`${name}: Data.SamplingRate has both ${rate} and ${other} Hz; expected one rate.`);
  }
  if (rate < 1 || rate > MAX_RATE_HZ) {
    throw new InputError(`${name}: Data.SamplingRate is ${rate}; expected 1 to ${MAX_RATE_HZ} Hz.`);
  }
  if (!Number.isInteger(rate)) warn(`Data.SamplingRate is ${rate} Hz; read as ${Math.round(rate)} Hz.`);
  return Math.round(rate);
}

/** The delay of each take and receiver, in samples. */
function readDelays(
  file: Hdf5File,
  { measurements, receivers, emitters = 1 }: Responses,
  sampleRate: number,
  name: string,
  warn: (text: string) => void,
): (take: number, receiver: number) => number {
  const variable = file.variable('Data.Delay');
  const delays = variable?.read();
  if (!variable || !delays?.some(Boolean)) return () => 0;
  const shape = variable.shape.length < 2 ? [1, ...variable.shape] : variable.shape;
  const full = [measurements, receivers, emitters];
  if (shape.some((length, axis) => length !== 1 && length !== full[axis])) {
    throw new InputError(
      `${name}: Data.Delay has the shape [${variable.shape.join(', ')}]; ` +
        `expected [${measurements}, ${receivers}] or [1, ${receivers}].`,
    );
  }
  const absurd = delays.find((delay) => Math.abs(delay) > MAX_DELAY_S * sampleRate);
  if (absurd !== undefined) {
    throw new InputError(`${name}: Data.Delay holds ${absurd} samples; expected at most ${MAX_DELAY_S} s.`);
  }
  const lead = Math.ceil(delays.reduce((max, delay) => Math.max(max, -delay), 0));
  if (lead > 0) warn(`Data.Delay is negative in places; delayed every response by ${lead} samples more.`);
  const [rows, columns = 1, depth = 1] = shape;
  return (take, receiver) => {
    const row = Math.floor(take / emitters) % rows;
    return lead + delays[(row * columns + (receiver % columns)) * depth + (take % depth)];
  };
}

/** Whether over 1 % of the energy comes more than 20 ms after the onset, when a head has long been quiet. */
function reverberates(ir: Float32Array, sampleRate: number): boolean {
  return energy(ir.subarray(onset(ir) + Math.ceil(0.02 * sampleRate))) > 0.01 * energy(ir);
}
