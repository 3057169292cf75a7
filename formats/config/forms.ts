// All knowledge of zod's internals: what a schema accepts, as plain descriptions.
import * as z from 'zod';

export type Schema = z.core.$ZodType;

/** One way to write a value. A union has several. */
export type Form = { readonly schema: Schema } & (
  | { readonly kind: 'any' | 'text' | 'boolean' }
  | { readonly kind: 'number'; readonly whole: boolean; readonly min?: Bound; readonly max?: Bound }
  | { readonly kind: 'choice'; readonly values: readonly unknown[] }
  | { readonly kind: 'list'; readonly items: readonly Schema[]; readonly rest?: Schema }
  | { readonly kind: 'record'; readonly rest: Schema }
  | {
      readonly kind: 'object';
      readonly keys: ReadonlyMap<string, Schema>;
      readonly rest?: Schema;
      /** The key that selects this form in a discriminated union. */
      readonly tag?: string;
    }
);

export type FormOf<Kind> = Form & { readonly kind: Kind };

interface Bound {
  readonly value: number;
  readonly inclusive: boolean;
}

export const ANYTHING: Schema = z.unknown();

const cache = new WeakMap<Schema, readonly Form[]>();

/** The forms of a schema, with nested unions flattened. */
export function formsOf(schema: Schema): readonly Form[] {
  if (!cache.has(schema)) cache.set(schema, findForms(unwrap(schema)));
  return cache.get(schema)!;
}

export function objectForms(schema: Schema): FormOf<'object'>[] {
  return formsOf(schema).filter((form) => form.kind === 'object');
}

/** The branches and the discriminator, if the schema is a union. */
export function unionOf(schema: Schema): { options: readonly Schema[]; tag?: string } | undefined {
  const def = definition(unwrap(schema));
  if (def.type !== 'union') return undefined;
  return { options: def.options, tag: (def as { discriminator?: string }).discriminator };
}

/** The schema of a form's key or item, if it has one. */
export function childSchema(form: Form, key: string | number): Schema | undefined {
  if (form.kind === 'object') return form.keys.get(String(key)) ?? form.rest;
  if (form.kind === 'list') return form.items[Number(key)] ?? form.rest;
  if (form.kind === 'record') return form.rest;
  return form.kind === 'any' ? ANYTHING : undefined;
}

/**
 * The default as the schema's author wrote it: a prefault is not filled in further. A default that is applied
 * after parsing can be declared with `.meta({ default })`, so that overrides start from it.
 */
export function defaultOf(schema: Schema): unknown {
  const def = definition(schema);
  if (def.type === 'default' || def.type === 'prefault') return def.defaultValue;
  const inner = innerOf(schema);
  return z.globalRegistry.get(schema)?.default ?? (inner && defaultOf(inner));
}

export function accepts(schema: Schema, value: unknown): boolean {
  return z.safeParse(schema, value).success;
}

export function requiredKeys(form: FormOf<'object'>): string[] {
  return [...form.keys].filter(([, schema]) => !accepts(schema, undefined)).map(([key]) => key);
}

function definition(schema: Schema): z.core.$ZodTypes['_zod']['def'] {
  return (schema as z.core.$ZodTypes)._zod.def;
}

function innerOf(schema: Schema): Schema | undefined {
  const def = definition(schema);
  if (def.type === 'pipe') return def.in;
  if (def.type === 'lazy') return (schema as z.core.$ZodLazy)._zod.innerType;
  return 'innerType' in def ? def.innerType : undefined;
}

function unwrap(schema: Schema): Schema {
  const inner = innerOf(schema);
  return inner ? unwrap(inner) : schema;
}

function findForms(schema: Schema): Form[] {
  const def = definition(schema);
  switch (def.type) {
    case 'union': {
      const { tag } = unionOf(schema)!;
      return def.options
        .flatMap(formsOf)
        .map((form) => (form.kind === 'object' && tag ? { ...form, tag } : form));
    }
    case 'object': {
      const rest = def.catchall && definition(def.catchall).type !== 'never' ? def.catchall : undefined;
      return [{ schema, kind: 'object', keys: new Map(Object.entries(def.shape)), rest }];
    }
    case 'record':
      return [{ schema, kind: 'record', rest: def.valueType }];
    case 'array':
      return [{ schema, kind: 'list', items: [], rest: def.element }];
    case 'tuple':
      return [{ schema, kind: 'list', items: def.items, rest: def.rest ?? undefined }];
    case 'enum':
    case 'literal':
    case 'null':
      return [{ schema, kind: 'choice', values: [...schema._zod.values!] }];
    case 'number':
      return [numberForm(schema)];
    case 'string':
      return [{ schema, kind: 'text' }];
    case 'boolean':
      return [{ schema, kind: 'boolean' }];
    case 'never':
    case 'undefined':
      return [];
    default:
      return [{ schema, kind: 'any' }];
  }
}

function numberForm(schema: Schema): Form {
  // z.int() is a check itself, while z.number().int() has one.
  const checks = [schema, ...(schema._zod.def.checks ?? [])].map(
    ({ _zod }) => _zod.def as { check?: string; format?: string },
  );
  const bound = (name: string): Bound | undefined =>
    checks.findLast(({ check }) => check === name) as Bound | undefined;
  const whole = checks.some(({ format }) => format?.includes('int'));
  return { schema, kind: 'number', whole, min: bound('greater_than'), max: bound('less_than') };
}
