import { InputError } from './input-error.js';

/** Bytes 0x80 to 0x9f of Windows-1252. Node 20's TextDecoder reads that code page as Latin-1, which lacks them. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

/** Room for a response of a million samples, to 18 digits. Reading takes up to 40 times a text's size. */
const MAX_BYTES = 32 << 20;
const MAX_LINES = 2_000_000;
const HEAD_BYTES = 1 << 20;

// eslint-disable-next-line no-control-regex -- these are what tells a binary file from text
const CONTROL_CHARACTER = /[\0-\x08\x0e-\x1a\x1c-\x1f]/;

/**
 * Decodes a text file as editors save it: UTF-8 or UTF-16, with or without a byte-order mark, or else
 * Windows-1252. Every line ends in LF afterwards. `name` is for messages.
 */
export function decodeText(bytes: Uint8Array, name: string): { text: string; warnings: string[] } {
  if (bytes.length > MAX_BYTES) {
    // A large file that is not text at all is better told so.
    decodeText(headOfText(bytes), name);
    const size = Math.ceil(bytes.length / 2 ** 20);
    throw new InputError(`${name}: found ${size} MiB of text; expected at most ${MAX_BYTES >> 20}.`);
  }
  const marked = markedEncoding(bytes);
  const encoding = marked ?? guessEncoding(bytes);
  const warnings: string[] = [];
  let text: string;
  try {
    text = new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    if (marked) {
      throw new InputError(
        `${name}: marked as ${marked.toUpperCase()}, but damaged. Save it again as UTF-8.`,
      );
    }
    refuseDamagedUtf8(bytes, name);
    text = new TextDecoder('latin1')
      .decode(bytes)
      .replace(/[\x80-\x9f]/g, (character) => WINDOWS_1252[character.charCodeAt(0) - 0x80]);
    warnings.push(
      `${name}: not UTF-8, so it was read as Windows-1252. If letters look wrong, save it as UTF-8.`,
    );
  }
  // DOS tools end a file with Ctrl-Z.
  if (text.endsWith('\x1a')) text = text.slice(0, -1);
  if (CONTROL_CHARACTER.test(text)) {
    throw new InputError(`${name}: found binary data, expected a text file in UTF-8 or UTF-16.`);
  }
  text = text.replace(/^\ufeff+/, '').replace(/\r\r?\n|\r/g, '\n');
  for (let lines = 0, at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) {
    if (++lines > MAX_LINES)
      throw new InputError(
        `${name}: found more than ${MAX_LINES.toLocaleString('en')} lines, which is the limit.`,
      );
  }
  return { text, warnings };
}

/** Enough of a text to tell its format, ending with a whole line in any encoding. */
export function headOfText(bytes: Uint8Array): Uint8Array {
  if (bytes.length <= HEAD_BYTES) return bytes;
  const end =
    bytes.subarray(0, HEAD_BYTES).findLastIndex((byte) => byte === 0x0a || byte === 0x0d) + 1 || HEAD_BYTES;
  return bytes.subarray(0, end + (end % 2 === 1 && bytes[end] === 0 ? 1 : 0));
}

/** Read as Windows-1252, UTF-8 with a stray byte would have all its other accents garbled. */
function refuseDamagedUtf8(bytes: Uint8Array, name: string): void {
  const text = new TextDecoder().decode(bytes);
  const count = (pattern: RegExp): number => text.match(pattern)?.length ?? 0;
  if (CONTROL_CHARACTER.test(text) || count(/[\x80-\ufffc]/g) < count(/\ufffd/g)) return;
  const line = text.slice(0, text.indexOf('\ufffd')).split(/\r\n?|\n/).length;
  throw new InputError(
    `${name}:${line}: found a byte that is not UTF-8 among text that is. Type the line again, and save the file as UTF-8.`,
  );
}

function markedEncoding([first, second, third]: Uint8Array): string | undefined {
  if (first === 0xef && second === 0xbb && third === 0xbf) return 'utf-8';
  if (first === 0xff && second === 0xfe) return 'utf-16le';
  if (first === 0xfe && second === 0xff) return 'utf-16be';
  return undefined;
}

/** Digits, spaces and Latin letters have a zero high byte in UTF-16, and UTF-8 text has no zeros at all. */
function guessEncoding(bytes: Uint8Array): string {
  const head = bytes.subarray(0, 4096);
  const zeros = [0, 0];
  head.forEach((byte, index) => (zeros[index % 2] += Number(byte === 0)));
  if (Math.abs(zeros[1] - zeros[0]) <= head.length / 8) return 'utf-8';
  return zeros[1] > zeros[0] ? 'utf-16le' : 'utf-16be';
}
