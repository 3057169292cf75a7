import { InputError } from '../input-error.js';
import { decodeText, headOfText } from '../text.js';
import { type ApoFilter, GAIN_RANGE_DB, numberIn, type Place, readApoFilter } from './read-apo-filter.js';

/** Levels at rising frequencies. */
export interface ApoCurve {
  readonly frequencyHz: readonly number[];
  readonly levelDb: readonly number[];
}

/** All that one channel passes through. */
export interface ApoChain {
  preampDb: number;
  readonly filters: (ApoFilter & { readonly line: number })[];
  readonly curves: ApoCurve[];
}

export interface Apo {
  /** One for all channels, or left and right. */
  readonly chains: readonly ApoChain[];
  readonly warnings: string[];
}

const COMMAND = /^(preamp|filter|graphiceq|channel) ?(?:\d+ ?)?: ?(.*)$/i;
const UNSUPPORTED = /^(include|convolution|delay|copy|device|stage|if|eval|vstplugin|loudnesscorrection) ?:/i;
const SIDES = new Map(Object.entries({ L: [0], R: [1], 1: [0], 2: [1], ALL: [0, 1] }));

/** Without comments, and with the spaces and minus signs of web pages made plain. */
const linesOf = (text: string): string[] =>
  text.split('\n').map((line) => line.replace(/#.*/s, '').replace(/\s+/g, ' ').replace(/[−–]/g, '-').trim());

/** Whether this is text with a command of Equalizer APO. The header of a curve may well say "Channel: left". */
export function isApo(bytes: Uint8Array): boolean {
  try {
    const lines = linesOf(decodeText(headOfText(bytes), '').text);
    const sure = /^(filter ?\d* ?: ?(on|off) |graphiceq ?:)/i;
    if (lines.some((line) => sure.test(line))) return true;
    const hasRows = lines.some((line) => /^["+-]?[.\d]/.test(line));
    return !hasRows && lines.some((line) => COMMAND.test(line) || UNSUPPORTED.test(line));
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}

function readCurve(text: string, place: Place): ApoCurve {
  const pairs = text.split(';').flatMap((pair) => pair.trim() || []);
  if (pairs.length === 0) place.fail('no points', 'some such as "20 -1.5; 1000 0"');
  const points = pairs.map((pair) => {
    const cells = pair.split(' ');
    if (cells.length !== 2) place.fail(`"${pair.slice(0, 40)}"`, 'a frequency and a gain between semicolons');
    return [
      numberIn(cells[0], 'a frequency in Hz', [0.001, 1e6], place),
      numberIn(cells[1], 'a gain in dB', GAIN_RANGE_DB, place),
    ];
  });
  if (points.some(([hz], k) => k > 0 && hz < points[k - 1][0])) place.warn('sorted the points by frequency.');
  points.sort(([a], [b]) => a - b);
  return { frequencyHz: points.map(([hz]) => hz), levelDb: points.map(([, db]) => db) };
}

/** Reads an Equalizer APO configuration. Unlike that program, it refuses a line that it cannot carry out. */
export function readApo(bytes: Uint8Array, name: string): Apo {
  const { text, warnings } = decodeText(bytes, name);
  const lines = linesOf(text);
  const both = [0, 1].map((): ApoChain => ({ preampDb: 0, filters: [], curves: [] }));
  let selected = both;
  let [started, split] = [false, false];
  // REW puts its version, a date and free notes above the filters.
  const fromRew = /^Filter Settings file$/i.test(lines.find(Boolean) ?? '');

  lines.forEach((content, index) => {
    const line = index + 1;
    const place: Place = {
      fail(found, expected) {
        throw new InputError(`${name}:${line}: found ${found}; expected ${expected}.`);
      },
      warn: (message) => void warnings.push(`${name}:${line}: ${message}`),
    };
    const match = COMMAND.exec(content);
    if (content === '' || (!match && fromRew && !started && !UNSUPPORTED.test(content))) return;
    const [, word, rest] =
      match ??
      place.fail(
        `"${content.slice(0, 40)}"`,
        'Preamp:, Filter:, GraphicEQ: or Channel:. To leave the line out, put # before it',
      );
    started = true;
    const command = word.toLowerCase();
    if (command === 'channel') {
      const sides = rest
        .split(/[ ,]+/)
        .flatMap(
          (side) => SIDES.get(side.toUpperCase()) ?? place.fail(`the channel "${side}"`, 'L, R or all'),
        );
      selected = both.filter((_, side) => sides.includes(side));
      split ||= selected.length === 1;
    } else if (command === 'preamp') {
      const gainDb = numberIn(rest.replace(/ ?dB$/i, ''), 'a gain in dB', GAIN_RANGE_DB, place);
      for (const chain of selected) chain.preampDb += gainDb;
    } else if (command === 'graphiceq') {
      const curve = readCurve(rest, place);
      for (const chain of selected) chain.curves.push(curve);
    } else {
      const filter = readApoFilter(rest, place);
      if (filter) for (const chain of selected) chain.filters.push({ ...filter, line });
    }
  });
  if (!started) throw new InputError(`${name}: found no Preamp:, Filter: or GraphicEQ: line.`);
  return { chains: split ? both : [both[0]], warnings };
}
