import { latin1 } from './bytes.js';
import { InputError } from './input-error.js';

const CONVERT = 'Convert it first: ffmpeg -i <file> -c:a pcm_f32le <file>.wav';
const UNPACK = 'Unpack it first.';

/** What people bring by mistake, by its first bytes. The first match wins. */
const SIGNATURES: readonly (readonly [start: RegExp, what: string, advice?: string])[] = [
  [/^(RIFF|RIFX|RF64|BW64).{4}WAVE/s, 'WAV audio'],
  [/^\x89HDF/, 'a SOFA or other HDF5 file'],
  [/^OggS.{24}OpusHead/s, 'Opus audio', CONVERT],
  [/^OggS.{25}vorbis/s, 'Ogg Vorbis audio'],
  [/^OggS/, 'Ogg audio', CONVERT],
  [/^fLaC/, 'FLAC audio'],
  [/^\xff\xfe|^\xfe\xff/, 'text'], // A UTF-16 mark also passes for an MPEG frame.
  [/^\xff[\xf0\xf1\xf8\xf9]/, 'AAC audio', CONVERT],
  [/^ID3/, 'MP3 audio'],
  [/^\xff[\xe2-\xfd]/, 'MPEG audio', CONVERT],
  [/^.{4}ftyp/s, 'MP4 (M4A) media', CONVERT],
  [/^FORM.{4}AIF[FC]/s, 'AIFF audio', CONVERT],
  [/^caff/, 'CAF audio', CONVERT],
  [/^riff\.\x91/, 'Wave64 audio', CONVERT],
  [/^\.snd/, 'Sun AU audio', CONVERT],
  [/^wvpk/, 'WavPack audio', CONVERT],
  [/^.E\xdf\xa3/s, 'WebM or Matroska media', CONVERT],
  [/^MATLAB \d/, 'a MATLAB file', 'Export it with audiowrite or SOFAsave.'],
  [/^CDF[^ -~]/, 'a classic netCDF file', 'Convert it first: nccopy -k nc4 <file> <file>.sofa'],
  [/^PK[^ -~]{2}/, 'a ZIP archive', UNPACK],
  [/^[^ -~]\x8b/, 'a gzip archive', UNPACK],
  [/^version https:\/\/git-lfs/, 'a Git LFS pointer', 'Fetch the file itself: git lfs pull'],
  [/^\s*<(!doctype html|html)/i, 'a web page', 'Download the file itself, not the page that shows it.'],
  [/^[\t\n\r -~\x80-\xff]+$/, 'text'],
];

/** The error for a file that is not the `expected` kind: it says what the file is instead, and what to do. */
export function wrongFormat(bytes: Uint8Array, name: string, expected: string): InputError {
  if (bytes.length === 0) return new InputError(`${name}: the file is empty; expected ${expected}.`);
  const start = latin1(bytes, 0, 256);
  const hex = Array.from(bytes.subarray(0, 8), (byte) => byte.toString(16).padStart(2, '0')).join(' ');
  const [, what = `unknown data that starts with ${hex}`, advice] =
    SIGNATURES.find(([signature]) => signature.test(start)) ?? [];
  return new InputError(`${name}: found ${what}; expected ${expected}.${advice ? ` ${advice}` : ''}`);
}
