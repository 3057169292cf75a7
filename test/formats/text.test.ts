import { describe, expect, it } from 'vitest';
import { decodeText } from '../../formats/text.js';
import { messageOf } from './config-schema.js';

const TEXT = 'name: Gehör 耳\nlevelDb: −26\n';
const utf16 = (text: string) => Buffer.from(text, 'utf16le');

describe('decodeText', () => {
  it.each([
    ['UTF-8', Buffer.from(TEXT)],
    ['UTF-8 with a mark', Buffer.from(`\ufeff${TEXT}`)],
    ['a doubled mark', Buffer.from(`\ufeff\ufeff${TEXT}`)],
    ['UTF-16LE with a mark', utf16(`\ufeff${TEXT}`)],
    ['UTF-16BE with a mark', utf16(`\ufeff${TEXT}`).swap16()],
    ['UTF-16LE without a mark', utf16(TEXT)],
    ['UTF-16BE without a mark', utf16(TEXT).swap16()],
    ['CRLF', Buffer.from(TEXT.replaceAll('\n', '\r\n'))],
    ['CR', Buffer.from(TEXT.replaceAll('\n', '\r'))],
    ['a closing Ctrl-Z', Buffer.from(`${TEXT}\x1a`)],
  ])('reads %s', (_, bytes) => {
    expect(decodeText(bytes, 'a.yaml')).toEqual({ text: TEXT, warnings: [] });
  });

  it('reads Windows-1252, including what Latin-1 lacks, and says so', () => {
    const { text, warnings } = decodeText(Uint8Array.of(0xe9, 0x20, 0x80, 0x96, 0x93, 0x9f), 'a.yaml');
    expect(text).toBe('é €–“Ÿ');
    expect(warnings).toEqual([expect.stringContaining('a.yaml: not UTF-8, so it was read as Windows-1252')]);
  });

  it('does not garble UTF-8 for one stray byte', () => {
    const bytes = Buffer.concat([Buffer.from(TEXT), Uint8Array.of(0xe9, 0x0a)]);
    expect(messageOf(() => decodeText(bytes, 'a.yaml'))).toContain(
      'a.yaml:3: found a byte that is not UTF-8',
    );
  });

  it('reads an empty file', () => {
    expect(decodeText(new Uint8Array(), 'a.yaml').text).toBe('');
  });

  it.each([
    ['a WAV file', Buffer.from('RIFF\x24\x08\0\0WAVEfmt \x10\0\0\0\x01\0\x02\0\x80\xbb\0\0', 'latin1')],
    ['a SOFA file', Buffer.from('\x89HDF\r\n\x1a\n\0\0\0\0', 'latin1')],
    ['zeros', new Uint8Array(64)],
  ])('refuses %s', (_, bytes) => {
    expect(messageOf(() => decodeText(bytes, 'a.yaml'))).toContain(
      'a.yaml: found binary data, expected a text',
    );
  });

  it('does not guess when a marked file is cut short', () => {
    const bytes = utf16(`\ufeff${TEXT}`).subarray(0, 9);
    expect(messageOf(() => decodeText(bytes, 'a.yaml'))).toContain('marked as UTF-16LE, but damaged');
  });
});
