import type { Band } from '../../dsp/equalizer/parametric.js';

export type ApoFilterType = Band['type'] | 'low-pass' | 'high-pass' | 'band-pass' | 'notch' | 'all-pass';

/** A shelf's frequency is its center. A width in octaves stays as it is, because its Q depends on the rate. */
export type ApoFilter = {
  readonly type: ApoFilterType;
  readonly frequencyHz: number;
  readonly gainDb: number;
} & ({ readonly q: number } | { readonly octaves: number });

/** Reports on the line being read. */
export interface Place {
  fail(found: string, expected: string): never;
  warn(message: string): void;
}

const TYPES = new Map<string, ApoFilterType>([
  ['PK', 'peak'],
  ['PEQ', 'peak'],
  ['MODAL', 'peak'],
  ['LS', 'low-shelf'],
  ['LSC', 'low-shelf'],
  ['HS', 'high-shelf'],
  ['HSC', 'high-shelf'],
  ['LP', 'low-pass'],
  ['LPQ', 'low-pass'],
  ['HP', 'high-pass'],
  ['HPQ', 'high-pass'],
  ['BP', 'band-pass'],
  ['NO', 'notch'],
  ['AP', 'all-pass'],
]);

const NUMBER = String.raw`([+-]?(?:\d+(?:[.,]\d*)?|[.,]\d+)(?:e[+-]?\d+)?)`;
const field = (pattern: string): RegExp => new RegExp(`^${pattern.replace('#', NUMBER)}(?: |$)`, 'i');
const FIELDS = Object.entries({
  frequency: field('Fc ?#(?: ?Hz)?'),
  gain: field('Gain ?#(?: ?dB)?'),
  q: field('Q ?#'),
  octaves: field('BW Oct ?#'),
  slope: field('# ?dB'),
  // REW notes the decay that a modal filter was made for.
  decay: field('T60 target # ?ms'),
});
const LONE_NUMBER = field('#');

export const GAIN_RANGE_DB = [-120, 120] as const;

export function numberIn(text: string, what: string, [min, max]: readonly number[], place: Place): number {
  const value = LONE_NUMBER.exec(text)?.[0] === text ? Number(text.replace(',', '.')) : NaN;
  return value >= min && value <= max ? value : place.fail(`"${text}"`, `${what} from ${min} to ${max}`);
}

function fieldsOf(text: string, place: Place): Partial<Record<string, string>> {
  const found: Partial<Record<string, string>> = {};
  while (text !== '') {
    const [key, pattern] =
      FIELDS.find(([name, candidate]) => !(name in found) && candidate.test(text)) ??
      place.fail(`"${text.slice(0, 40)}"`, 'Fc … Hz, Gain … dB, and Q … or BW Oct …, each at most once');
    const [whole, value] = pattern.exec(text)!;
    found[key] = value;
    text = text.slice(whole.length);
  }
  return found;
}

/** REW writes thousands separators, so Equalizer APO takes any mark before three last digits for one. */
function frequencyOf(text: string, place: Place): number {
  const digits = /^\d+[.,]\d{3}$/.test(text) ? text.replace(/[.,]/, '') : text;
  if (digits !== text) place.warn(`read "Fc ${text}" as ${Number(digits)} Hz, as Equalizer APO does.`);
  return numberIn(digits, 'a frequency in Hz', [1, 1e6], place);
}

/** What follows "Filter:", with single spaces. Undefined for a filter that is switched off or unused. */
export function readApoFilter(text: string, place: Place): ApoFilter | undefined {
  const [state, word = '', ...rest] = text.split(' ');
  const code = word.toUpperCase();
  if (/^OFF$/i.test(state)) return undefined;
  if (!/^ON$/i.test(state)) place.fail(`"${state}"`, 'ON or OFF');
  if (code === 'NONE') return undefined;
  const type = TYPES.get(code) ?? place.fail(`the filter type "${word}"`, [...TYPES.keys()].join(', '));
  const isShelf = type.endsWith('shelf');

  const { frequency, gain, q, octaves, slope } = fieldsOf(rest.join(' '), place);
  const missing = (what: string, example: string): never =>
    place.fail(`a ${code} filter without ${what}`, `one such as "${example}"`);
  const frequencyHz = frequencyOf(frequency ?? missing('a frequency', 'Fc 1000 Hz'), place);
  const hasGain = isShelf || type === 'peak';
  if (hasGain && !gain) missing('a gain', 'Gain -3 dB');
  const gainDb = numberIn(gain ?? '0', 'a gain in dB', GAIN_RANGE_DB, place);
  if (!hasGain && gainDb !== 0) place.warn(`a ${code} filter has no gain; ignored ${gainDb} dB.`);
  if ([q, octaves, slope].filter(Boolean).length > 1)
    place.fail('two widths', 'one of Q, BW Oct and a slope');
  if (isShelf && octaves) place.fail('BW Oct on a shelf', 'Q or a slope');
  if (!isShelf && slope) place.fail(`a slope on a ${code} filter`, 'Q or BW Oct');

  const filter = { type, frequencyHz, gainDb: hasGain ? gainDb : 0 };
  if (octaves) return { ...filter, octaves: numberIn(octaves, 'a width in octaves', [0.001, 20], place) };
  const givenQ = q === undefined ? undefined : numberIn(q, 'a Q', [0.001, 1000], place);
  if (!isShelf) {
    if (!q && (type === 'peak' || type === 'all-pass')) missing('a width', 'Q 1.41');
    return { ...filter, q: givenQ ?? (type === 'notch' ? 30 : Math.SQRT1_2) };
  }

  // The cookbook's shelf slope S is 1 at 12 dB an octave, and 1/Q² = (A + 1/A)(1/S − 1) + 2.
  const spread = 10 ** (gainDb / 40) + 10 ** (-gainDb / 40);
  const inverseSlope = givenQ
    ? (givenQ ** -2 - 2) / spread + 1
    : 12 / numberIn(slope ?? '10.8', 'a slope in dB', [0.1, 120], place);
  const shelfQ = givenQ ?? (spread * (inverseSlope - 1) + 2) ** -0.5;
  if (!Number.isFinite(shelfQ))
    place.fail(`a slope of ${slope} dB`, `a gentler one for ${gainDb} dB of gain`);
  const givesCorner = !code.endsWith('C') && (q ?? slope) !== undefined;
  const shift = givesCorner ? 10 ** ((Math.abs(gainDb) * inverseSlope) / 80) : 1;
  const centerHz = type === 'low-shelf' ? frequencyHz * shift : frequencyHz / shift;
  if (!(centerHz >= 1 && centerHz <= 1e6)) place.fail(`a shelf centered at ${centerHz} Hz`, 'a steeper one');
  return { ...filter, frequencyHz: centerHz, q: shelfQ };
}
