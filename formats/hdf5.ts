import type { Dataset, File as H5File, Group } from 'h5wasm';
import { latin1 } from './bytes.js';
import { InputError } from './input-error.js';

const SIGNATURE = '\x89HDF\r\n\x1a\n';
/** One GiB as float32. */
const MAX_VALUES = 2 ** 28;
/** Deflate packs at most 1032 to 1. A larger array than that allows is not really in the file. */
const MAX_PACKING = 1100;
const ALWAYS_ALLOWED_BYTES = 2 ** 24;
/** Large arrays are read in slabs, because WebAssembly memory never shrinks. */
const SLAB_VALUES = 2 ** 23;
const NUMERIC_CLASSES = [0, 1]; // H5T_INTEGER, H5T_FLOAT

export interface Hdf5Variable {
  readonly name: string;
  readonly shape: readonly number[];
  attribute(name: string): string | undefined;
  /** Every value, last dimension fastest, all finite. */
  read(): Float32Array;
}

/** The numeric variables and text attributes at the top of a file. Valid only inside `withHdf5`. */
export interface Hdf5File {
  attribute(name: string): string | undefined;
  variable(name: string): Hdf5Variable | undefined;
}

export function isHdf5(bytes: Uint8Array): boolean {
  return latin1(bytes, 0, SIGNATURE.length) === SIGNATURE;
}

let filesOpened = 0;

/** Opens `bytes` for the duration of `use`. The library is 4 MB, so it is loaded here, on first use. */
export async function withHdf5<T>(bytes: Uint8Array, name: string, use: (file: Hdf5File) => T): Promise<T> {
  const h5 = await import('h5wasm');
  const library = await h5.ready;

  /** Whatever goes wrong in the library is about the file. What `use` throws is left alone. */
  function guarded<R>(place: string, call: () => R): R {
    try {
      return throwingOnDiagnostics(library.FS, call);
    } catch (cause) {
      throw new InputError(`${name}: cannot read ${place}; ${diagnose(String(cause))}.`, { cause });
    }
  }

  const attributeOf = (owner: Group | Dataset, key: string): string | undefined =>
    guarded(`the attribute ${key}`, () => {
      const value = owner.attrs[key]?.value;
      const text = Array.isArray(value) ? value[0] : value;
      return (typeof text === 'string' && text.trim()) || undefined;
    });

  function variableOf(file: H5File, key: string): Hdf5Variable | undefined {
    const dataset = guarded(key, () => (file.keys().includes(key) ? file.get(key) : null));
    if (!(dataset instanceof h5.Dataset)) return undefined;
    const { shape, type, size, chunks } = guarded(key, () => dataset.metadata);
    if (!shape || shape.includes(0)) return undefined;
    const count = shape.reduce((product, length) => product * length, 1);

    function read(from: Dataset, [rows = 1]: number[]): Float32Array {
      if (!NUMERIC_CLASSES.includes(type)) {
        throw new InputError(`${name}: ${key} holds text or records; expected numbers.`);
      }
      const limit = Math.min(MAX_VALUES, Math.max(ALWAYS_ALLOWED_BYTES, bytes.length * MAX_PACKING) / size);
      if (count > limit) {
        throw new InputError(
          `${name}: ${key} would unpack to ${shape?.join(' × ')} values; ` +
            `expected at most ${Math.floor(limit)} from a file of ${bytes.length} bytes.`,
        );
      }
      const values = new Float32Array(count);
      const rowLength = count / rows;
      // Whole chunks at a time, or each would be unpacked more than once.
      const chunkRows = chunks?.[0] ?? 1;
      const slabRows = chunkRows * Math.ceil(SLAB_VALUES / rowLength / chunkRows);
      for (let row = 0; row < rows; row += slabRows) {
        const slab = guarded(key, () => (rows > slabRows ? from.slice([[row, row + slabRows]]) : from.value));
        const numbers = (typeof slab === 'object' ? slab : [slab]) as ArrayLike<number | bigint>;
        for (let i = 0, at = row * rowLength; i < numbers.length; i++, at++) {
          values[at] = Number(numbers[i]);
          // netCDF marks values that were never written with 9.97e36.
          if (!(Math.abs(values[at]) < 9e36)) {
            const place = `${key}[${indexOf(at, shape ?? []).join(', ')}]`;
            throw new InputError(`${name}: ${place} is ${numbers[i]}; expected a finite, measured value.`);
          }
        }
      }
      return values;
    }
    return {
      name: key,
      shape,
      attribute: (id) => attributeOf(dataset, id),
      read: () => read(dataset, shape),
    };
  }

  const path = `/earbench-${filesOpened++}.h5`;
  library.FS.writeFile(path, bytes);
  try {
    const file = guarded('the file', () => new h5.File(path, 'r'));
    try {
      return use({ attribute: (key) => attributeOf(file, key), variable: (key) => variableOf(file, key) });
    } finally {
      guarded('the file', () => file.close());
    }
  } finally {
    library.FS.unlink(path);
  }
}

/** The part of Emscripten's file system that is behind standard error; its published types leave this out. */
interface Streams {
  getStream(descriptor: number): {
    stream_ops: { write(stream: unknown, heap: Int8Array, offset: number, length: number): number };
  };
}

/**
 * HDF5 prints its errors and carries on with garbage, so take the text and throw it afterward. The library's
 * own throwing handler unwinds C frames without cleaning up, and enough bad files then ruin it for good ones.
 */
function throwingOnDiagnostics<R>(fileSystem: unknown, call: () => R): R {
  const stderr = (fileSystem as Streams).getStream(2);
  const original = stderr.stream_ops;
  let printed = '';
  stderr.stream_ops = {
    ...original,
    write(_stream, heap, offset, length) {
      printed += new TextDecoder().decode(heap.subarray(offset, offset + length));
      return length;
    },
  };
  try {
    const result = call();
    if (printed) throw new Error(printed);
    return result;
  } finally {
    stderr.stream_ops = original;
  }
}

function diagnose(trace: string): string {
  const truncated = /truncated file: eof = (\d+).*stored_eof = (\d+)/.exec(trace);
  if (truncated) return `it is truncated, with ${truncated[1]} of ${truncated[2]} bytes`;
  if (/required filter/.test(trace))
    return 'it needs a compression plugin. Repack it: h5repack -f GZIP=4 <file> <new file>';
  return 'its HDF5 structure is damaged';
}

function indexOf(flat: number, shape: readonly number[]): number[] {
  return shape.map(
    (length, axis) => Math.floor(flat / shape.slice(axis + 1).reduce((a, b) => a * b, 1)) % length,
  );
}
