import { BANDS, type BandValues } from '../dsp/descriptor/bands.js';
import { InputError } from './input-error.js';
import { decodeText } from './text.js';

/**
 * Curves as SocialEQ publishes them: a CSV whose rows end in one value for each of the 40 bands. Fields are counted
 * from the end, because its rows have one more than its header.
 */
export function readDescriptors(bytes: Uint8Array, name: string): BandValues[] {
  const curves: BandValues[] = [];
  decodeText(bytes, name)
    .text.split('\n')
    .forEach((line, index) => {
      if (line.trim() === '') return;
      const refuse = (why: string): never => {
        throw new InputError(`${name}:${index + 1}: ${why}.`);
      };
      const fields = line.split(',').slice(-BANDS);
      if (fields.length < BANDS)
        refuse(`expected a row that ends in ${BANDS} band values, found ${fields.length} in all`);
      const curve = Float64Array.from(fields, (field) => (field.trim() === '' ? NaN : Number(field)));
      if (index === 0 && curve.every(Number.isNaN)) return;
      const bad = curve.findIndex((value) => !Number.isFinite(value));
      if (bad >= 0) refuse(`found "${fields[bad].slice(0, 40)}" for band ${bad + 1}, expected a number`);
      if (curve.every((value) => value === curve[0])) refuse('the curve is flat, so it describes nothing');
      curves.push(curve);
    });
  if (curves.length === 0)
    throw new InputError(`${name}: found no curves; expected rows of ${BANDS} band values.`);
  return curves;
}
