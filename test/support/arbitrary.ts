import fc from 'fast-check';
import { scenarioJsonSchema } from '../../sim/scenario/json-schema.js';

export const SCHEMA = JSON.parse(scenarioJsonSchema());

/** `EARBENCH_PROPERTY_SEED=2 EARBENCH_PROPERTY_SCALE=20` searches elsewhere, and for longer: add `--testTimeout 0`. */
export const seeded = (numRuns) => ({
  seed: Number(process.env.EARBENCH_PROPERTY_SEED ?? 1),
  numRuns: numRuns * Number(process.env.EARBENCH_PROPERTY_SCALE ?? 1),
});

const NEEDS_FILES = /^(file|sofa|module|areaFunction|impedance|driverTo.*|to[A-Z].*|calibrationPaths)$/;

const needsFiles = ({ required = [] }) => required.some((key) => NEEDS_FILES.test(key));

/** Even over the range, near its lower end on a log scale, or at either end, where most trouble lives. */
export function between(min, max, whole = false) {
  const share = fc.integer({ min: 0, max: 1e6 }).map((k) => k / 1e6);
  return fc
    .oneof(
      share,
      share,
      share.map((x) => 1e-4 ** x),
      fc.constantFrom(0, 1),
    )
    .map((x) => Math.min(max, min + x * (max - min)))
    .map((value) => (whole ? Math.round(value) : value));
}

/**
 * Values that a part of the scenario's JSON Schema allows, without files. So a new key is covered from its first day.
 * `own` gives arbitraries by key, or `null` to leave a key out.
 */
export function allowedBy(schema, own = {}) {
  const choices = schema.anyOf ?? schema.oneOf;
  if (choices)
    return fc.oneof(...choices.filter((one) => !needsFiles(one)).map((one) => allowedBy(one, own)));
  if ('const' in schema || schema.enum) return fc.constantFrom(...(schema.enum ?? [schema.const]));
  switch (schema.type) {
    case 'boolean':
      return fc.boolean();
    case 'number':
    case 'integer':
      return between(schema.minimum ?? -720, schema.maximum ?? 720, schema.type === 'integer');
    case 'array':
      return Array.isArray(schema.items)
        ? fc.tuple(...schema.items.map((item) => allowedBy(item, own)))
        : fc.array(allowedBy(schema.items, own), { minLength: schema.minItems ?? 0, maxLength: 2 });
    case 'object': {
      const keys = Object.keys(schema.properties).filter(
        (key) => own[key] !== null && !NEEDS_FILES.test(key),
      );
      const model = keys.map((key) => [key, own[key] ?? allowedBy(schema.properties[key], own)]);
      const requiredKeys = keys.filter((key) => key === 'type' || schema.required?.includes(key));
      return fc.record(Object.fromEntries(model), { requiredKeys, noNullPrototype: true });
    }
    default:
      throw new Error(`No arbitrary for ${JSON.stringify(schema)}`);
  }
}

/** The sample with a few stretches overwritten by `pieces`, or pieces alone, or any bytes. */
export function damaged(sample, pieces) {
  const piece = fc.constantFrom(...pieces);
  const edits = fc.array(fc.tuple(fc.nat(sample.length), fc.nat(4), piece), { maxLength: 4 });
  const text = fc.oneof(
    {
      weight: 5,
      arbitrary: edits.map((list) =>
        list.reduce((s, [at, cut, put]) => s.slice(0, at) + put + s.slice(at + cut), sample),
      ),
    },
    fc.array(piece, { maxLength: 60, size: 'max' }).map((some) => some.join('')),
  );
  return fc.oneof({ weight: 9, arbitrary: text.map((s) => Buffer.from(s)) }, fc.uint8Array());
}

/** The places in a result that hold NaN or an infinity. */
export function notFinite(value, at = '') {
  if (typeof value === 'number') return Number.isFinite(value) ? [] : [at];
  if (ArrayBuffer.isView(value)) return value.every(Number.isFinite) ? [] : [at];
  if (typeof value !== 'object' || !value) return [];
  const entries = value instanceof Map ? [...value] : Object.entries(value);
  return entries.flatMap(([key, inner]) => notFinite(inner, `${at}/${key}`)).slice(0, 3);
}
