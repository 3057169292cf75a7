import * as h5 from 'h5wasm';

interface Variable {
  shape: number[];
  data: number[] | string[];
  dtype?: string;
  attrs?: Record<string, string>;
}

export const cartesian = (...rows: number[][]): Variable => ({
  shape: [rows.length, 3],
  data: rows.flat(),
  attrs: { Type: 'cartesian', Units: 'metre' },
});

export const spherical = (...rows: number[][]): Variable => ({
  ...cartesian(...rows),
  attrs: { Type: 'spherical', Units: 'degree, degree, metre' },
});

/** A source on the left, heard at once by the first ear, and later and softer by the second. */
const DEFAULTS: Record<string, Variable> = {
  'Data.IR': { shape: [1, 2, 2], data: [1, 0, 0, 0.25] },
  'Data.SamplingRate': { shape: [1], data: [48000] },
  SourcePosition: spherical([90, 0, 2]),
};

/** A SOFA file with only what a reader cannot do without. A `shape` longer than its `data` is left unwritten. */
export async function sofaFile(
  variables: Record<string, Variable | undefined> = {},
  attrs: Record<string, string> = {},
) {
  const { FS } = await h5.ready;
  const file = new h5.File('/fixture', 'w');
  const globals = { Conventions: 'SOFA', SOFAConventions: 'SimpleFreeFieldHRIR', ...attrs };
  for (const [key, value] of Object.entries(globals)) file.create_attribute(key, value);
  for (const [name, variable] of Object.entries({ ...DEFAULTS, ...variables })) {
    if (!variable) continue;
    const { shape, data, dtype = '<d' } = variable;
    const ones = shape.map(() => 1);
    const hollow = data.length < shape.reduce((a, b) => a * b, 1);
    const layout = hollow ? { shape: ones, chunks: ones, maxshape: shape } : { shape };
    const dataset = file.create_dataset({ name, data, dtype, ...layout });
    if (hollow) dataset.resize(shape);
    for (const [key, value] of Object.entries(variable.attrs ?? {})) dataset.create_attribute(key, value);
  }
  file.close();
  const bytes: Uint8Array = FS.readFile('/fixture');
  FS.unlink('/fixture');
  return bytes;
}
