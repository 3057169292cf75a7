import type { KeyPath } from './tree.js';

/** Units as people type them, with their quantity and size. */
const UNITS = new Map<string, readonly [quantity: string, size: number]>([
  ...['s', 'sec', 'second', 'seconds'].map((name) => [name, ['time', 1]] as const),
  ...['deg', 'degrees', '°'].map((name) => [name, ['angle', 1]] as const),
  ...['db', 'dbfs'].map((name) => [name, ['level', 1]] as const),
  ['ms', ['time', 1e-3]],
  ['min', ['time', 60]],
  ['hz', ['frequency', 1]],
  ['khz', ['frequency', 1e3]],
  ['k', ['frequency', 1e3]],
  ['m', ['length', 1]],
  ['cm', ['length', 1e-2]],
  ['mm', ['length', 1e-3]],
  ['samples', ['count', 1]],
]);

/** The unit that the last word of a key stands for. */
const KEY_UNITS = new Map(
  Object.entries({
    S: 'seconds',
    Ms: 'ms',
    Hz: 'Hz',
    Rate: 'Hz',
    M: 'm',
    Mm: 'mm',
    Db: 'dB',
    Deg: 'degrees',
    Samples: 'samples',
  }),
);

/** A finite decimal number, with a typographic minus allowed. */
export function parseNumber(text: string): number | undefined {
  const plain = withPlainMinus(text);
  const number = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i.test(plain) ? Number(plain) : NaN;
  return Number.isFinite(number) ? number : undefined;
}

/** Why `text` is not taken for the number that it resembles, and what to write at `path` instead. */
export function numberHint(text: string, path: KeyPath): string | undefined {
  if (text.length > 40) return undefined;
  const plain = withPlainMinus(text);
  if (/^[+-]?(?:\.?(?:inf|infinity|nan)|[\d.]+e\+?\d+)$/i.test(plain) && parseNumber(plain) === undefined) {
    return 'The number must be finite';
  }
  const pointed = parseNumber(plain.replace(',', '.'));
  const ungrouped = plain.replace(/[,\s_'’]/g, '');
  const orTwo = typeof path.at(-1) === 'number' ? ', or put a space after the comma for two numbers' : '';
  if (/^[+-]?[1-9]\d{0,2},\d{3}$/.test(plain)) {
    return `The comma is ambiguous: write ${ungrouped} if it separates thousands, or ${pointed} if it is a decimal comma`;
  }
  if (plain.includes(',') && pointed !== undefined) {
    return `That is a decimal comma: write ${plain.replace(',', '.')}${orTwo}`;
  }
  if (/^[+-]?\d{1,3}(?:[,\s_'’]\d{3})+(?:\.\d+)?$/.test(plain))
    return `Leave out the separators: write ${ungrouped}`;
  if (/^[+-]?\d{1,3}(?:[.\s]\d{3})+,\d+$/.test(plain)) {
    return `That is a decimal comma: write ${plain.replace(/[.\s]/g, '').replace(',', '.')}`;
  }
  const [, digits, unit] = /^([+-]?[\d.,]*\d)\s*([\p{L}°%][\p{L} /]*)$/u.exec(plain) ?? [];
  return unit ? unitHint(digits, unit, path) : undefined;
}

/** The unit that a key carries in its name. */
export function unitOfKey(key: string): string | undefined {
  return KEY_UNITS.get(/(?<=[a-z\d])[A-Z][a-z]*$/.exec(key)?.[0] ?? '');
}

function unitHint(digits: string, typedUnit: string, path: KeyPath): string {
  // The unit of `attenuationDb.min` is in the parent's name.
  const keyUnit = path.map((key) => unitOfKey(String(key))).findLast(Boolean);
  if (!keyUnit) return 'Write the number without a unit';
  const [from, to] = [typedUnit, keyUnit].map((name) => UNITS.get(name.toLowerCase()));
  const number = /,\d{3}$/.test(digits) ? undefined : parseNumber(digits.replace(',', '.'));
  const hint = `Write it in ${keyUnit}, without a unit`;
  if (number === undefined || !from || from[0] !== to?.[0]) return hint;
  return `${hint}: ${Number(((number * from[1]) / to[1]).toPrecision(12))}`;
}

function withPlainMinus(text: string): string {
  return text.trim().replace(/[−\p{Pd}]/gu, '-');
}
