import { resolve } from '../../formats/config/edit.js';
import { childSchema, formsOf, type FormOf } from '../../formats/config/forms.js';
import { parseKeyPath, type KeyPath } from '../../formats/config/key-path.js';
import { fromPlain } from '../../formats/config/tree.js';
import { scenarioSchema } from '../scenario/schema.js';
import { distributionOf, type Distribution, type Variation } from './vary.js';

/** One entry of `vary`, or of a population, tied to the key that it sets. */
export interface VariedKey {
  /** As written. It heads the key's column, and names its random stream. */
  readonly key: string;
  /** Where it was written, to start a message. */
  readonly place: string;
  /** With list items by index. */
  readonly path: KeyPath;
  readonly distribution: Distribution;
  /** The numbers that the key takes, if it takes any. */
  readonly numbers?: FormOf<'number'>;
}

/** Finds a key in the scenario `given`, as `--set` would. `place` starts the message if there is no way to it. */
export function locate(key: string, given: unknown, place: string): Pick<VariedKey, 'path' | 'numbers'> {
  const origin = { label: place, order: 0 };
  const steps = resolve(fromPlain(given, origin), scenarioSchema, parseKeyPath(key, place), origin);
  const last = steps.at(-1)!;
  const schema = last.form && childSchema(last.form, last.key);
  return {
    path: steps.map((step) => step.key),
    numbers: schema && formsOf(schema).find((form) => form.kind === 'number'),
  };
}

export function variedKey(key: string, variation: Variation, given: unknown, place: string): VariedKey {
  return { key, place, distribution: distributionOf(variation), ...locate(key, given, place) };
}

/** Whether `path` is `outer`, or leads into it. */
export function isWithin(path: KeyPath, outer: KeyPath): boolean {
  return outer.every((part, depth) => part === path[depth]);
}
