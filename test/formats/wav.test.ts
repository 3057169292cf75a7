import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename } from 'node:path';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { decodeAudio } from '../../formats/audio.js';
import { inMemory } from '../../formats/bytes.js';
import { InputError } from '../../formats/input-error.js';
import { parseWavHeader } from '../../formats/wav-header.js';
import { decodeWavFrames } from '../../formats/wav.js';
import { scratch } from '../support/cli.js';
import { dataFile, describeWithData } from '../support/data.js';
import { chunk, f32, fmt, join, riff, soxSamples, u16, u32, worstDifference } from './wav-fixtures.js';
import { itWithSox } from '../support/sox.js';

const decode = (bytes: Uint8Array) => decodeAudio(bytes, 'a.wav');
const PCM = u16(0x4000, 0xc000, 0x2000, 0);
const VALUES = [0.5, -0.5, 0.25, 0];
const DATA = chunk('data', PCM);
const TAGS = chunk('LIST', 'INFOISFT\x03\0\0\0ab\0');
const ds64 = (dataBytes: number) => chunk('ds64', u32(0, 0, dataBytes, 0, 0, 0, 0));

describe('encodings', () => {
  itWithSox.each([
    ['8-bit PCM', '-b 8'],
    ['16-bit PCM', '-b 16'],
    ['16-bit PCM', '-b 16 -B'],
    ['24-bit PCM', '-b 24'],
    ['24-bit PCM', '-b 24 -B'],
    ['32-bit PCM', '-b 32'],
    ['32-bit float', '-e float -b 32'],
    ['64-bit float', '-e float -b 64 -B'],
    ['µ-law', '-e mu-law'],
    ['A-law', '-e a-law'],
  ])('reads %s (%s) as sox wrote it', async (encoding, options) => {
    const path = `${scratch()}/a.wav`;
    const synth = 'synth 0.05 sine 300 sine 500 sine 700 vol 0.5';
    execFileSync('sox', [
      '-D',
      '-r',
      '22050',
      '-n',
      '-c',
      '3',
      ...options.split(' '),
      path,
      ...synth.split(' '),
    ]);
    const audio = await decode(readFileSync(path));
    expect(audio).toMatchObject({ sampleRate: 22050, encoding, warnings: [] });
    const tolerance = /^(8-bit|µ|A)/.test(encoding) ? 0.02 : 1e-4;
    [300, 500, 700].forEach((hz, channel) => {
      const error = (value: number, n: number) =>
        Math.abs(value - 0.5 * Math.sin((2 * Math.PI * hz * n) / 22050));
      expect(Math.max(...audio.channels[channel].map(error))).toBeLessThan(tolerance);
    });
  });

  itWithSox.each([6, 7])('expands all 256 codes of format %i as sox does', async (tag) => {
    const path = `${scratch()}/a.wav`;
    writeFileSync(path, riff(fmt({ tag, bits: 8 }), chunk('data', [...Array(256).keys()])));
    expect(worstDifference((await decode(readFileSync(path))).channels, soxSamples(path))).toBe(0);
  });

  it('keeps float values above 1', async () => {
    const audio = await decode(riff(fmt({ tag: 3, bits: 32 }), chunk('data', f32(3, 3, 3, -40))));
    expect(audio).toMatchObject({ channels: [Float32Array.of(3, 3, 3, -40)], warnings: [] });
  });

  it.each([
    ['top', u32(0, 0x40000100, 0xc0000000)],
    ['bottom', u32(0, 0x400001, 0xffc00000)],
  ])('reads 24 bits at the %s of 32', async (_, data) => {
    const { channels } = await decode(riff(fmt({ bits: 24, align: 4 }), chunk('data', data)));
    expect([...channels[0]]).toEqual([0, 0.5 + 2 ** -23, -0.5]);
  });
});

describe('layouts', () => {
  it.each([
    ['metadata before and after the data', riff(TAGS, fmt(), TAGS, DATA, TAGS)],
    ['the format after the data', riff(DATA, fmt())],
    ['an odd chunk without its pad byte', riff(fmt(), join('note', u32(3), 'abc'), DATA)],
    ['an odd chunk padded with a space', riff(fmt(), join('note', u32(3), 'abc '), DATA)],
    ['a wrong RIFF length', join('RIFF', u32(0), 'WAVE', fmt(), DATA)],
    ['a block size of 0', riff(fmt({ align: 0, byteRate: 16000 }), DATA)],
    ['a block size that the byte rate contradicts', riff(fmt({ align: 4, byteRate: 16000 }), DATA)],
    ['an ID3 tag appended', join(riff(fmt(), DATA), 'ID3\x03', new Uint8Array(999))],
    ['RF64', join('RF64', u32(-1), 'WAVE', ds64(8), fmt(), chunk('data', PCM, -1), chunk('axml', 'xy'))],
    ['RF64 from a pipe', join('RF64', u32(-1), 'WAVE', ds64(0), fmt(), chunk('data', PCM, -1))],
    ...[0, 0x7ffff000, 0x7fffffff, 0x80000000, 0xffffffff].map((size): [string, Buffer] => [
      `the placeholder length ${size}`,
      riff(fmt(), chunk('data', PCM, size)),
    ]),
    ['a placeholder length and tags at the end', riff(fmt(), chunk('data', PCM, 0x7fff0000), TAGS)],
  ])('reads a file with %s', async (_, bytes) => {
    expect(await decode(bytes)).toMatchObject({ channels: [Float32Array.from(VALUES)], warnings: [] });
  });

  it('reads bytes that sit at an odd offset in their buffer', async () => {
    expect([...(await decode(join('x', riff(fmt(), DATA)).subarray(1))).channels[0]]).toEqual(VALUES);
  });

  it('decodes a range of frames, and stops at the end of the data', () => {
    const source = inMemory(riff(fmt(), DATA, TAGS));
    const range = (first: number, count: number) => [
      ...decodeWavFrames(source, parseWavHeader(source, 'a.wav'), { first, count }, 'a.wav')[0],
    ];
    expect([range(1, 2), range(2, 99), range(9, 1)]).toEqual([[-0.5, 0.25], [0.25, 0], []]);
  });
});

describe('warnings', () => {
  const warningsOf = async (samples: number[]) =>
    (await decode(riff(fmt(), chunk('data', u16(...samples))))).warnings;
  const tone = (gain: number, period: number) =>
    Array.from({ length: period }, (_, n) =>
      Math.max(-32768, Math.min(32767, Math.round(32767 * gain * Math.sin((2 * Math.PI * n) / period)))),
    );

  it('reads the whole frames of a truncated file', async () => {
    expect(await decode(riff(fmt({ channels: 2 }), DATA).subarray(0, -1))).toMatchObject({
      channels: [Float32Array.of(0.5), Float32Array.of(-0.5)],
      warnings: ['a.wav: the file is truncated; read 1 of the 2 frames it declares.'],
    });
  });

  it('says when the header was not brought up to date', async () => {
    const { warnings } = await decode(riff(fmt(), chunk('data', new Uint8Array(1008), 8)));
    expect(warnings).toEqual([expect.stringContaining('ignored 1000 bytes after the 4 frames it declares')]);
  });

  it('finds clipping', async () => {
    // 1.5 sin θ is above 1 from 42° to 138°: 9 of every 18 samples.
    expect(await warningsOf(tone(1.5, 36))).toEqual([
      'a.wav: channel 1 is clipped; 18 samples stay at full scale, the first at frame 5.',
    ]);
  });

  it.each([48, 2400, 9600])('does not take a full-scale sine of %i samples for clipping', async (period) => {
    expect(await warningsOf(tone(1, period))).toEqual([]);
  });
});

describe('errors', () => {
  const float = (...values: number[]) =>
    riff(fmt({ tag: 3, bits: 32, channels: 2 }), chunk('data', f32(...values)));

  it.each([
    ['channel 2, frame 1 is NaN; expected a finite', float(0, 0, 0, NaN)],
    ['channel 1, frame 0 is -Infinity; expected a finite', float(-Infinity, 0)],
    ['the file is empty; expected WAV, FLAC, Ogg Vorbis or MP3 audio', join()],
    [
      'found Opus audio; expected WAV, FLAC, Ogg Vorbis or MP3 audio. Convert it first: ffmpeg',
      join('OggS', new Uint8Array(24), 'OpusHead'),
    ],
    ['the file is truncated or damaged; it ends within its FLAC header', join('fLaC\0')],
    ['found MP3 audio', join('ID3\x04')],
    ['found no MP3 audio', join([0xff, 0xfb, 0x90, 0])],
    ['found MP4 (M4A) media', join('\0\0\0 ftypM4A ')],
    ['found AIFF audio', join('FORM\0\0\n\0AIFF')],
    ['found a SOFA or other HDF5 file', join('\x89HDF\r\n\x1a\n')],
    ['found a Git LFS pointer', join('version https://git-lfs.github.com/spec/v1\n')],
    ['found a web page', join('\n<!DOCTYPE html>')],
    ['found text', join('20 -1.5\n')],
    ['found text', join('\xff\xfe2\x000\0')],
    ['found unknown data that starts with 01 02', join([1, 2])],
    ['the file ends at byte 36; expected a "data" chunk', riff(fmt())],
    ['the file ends at byte 28; expected a "fmt " chunk', riff(DATA)],
    ['byte 36 starts no chunk', riff(fmt(), new Uint8Array(20))],
    ['the "data" chunk holds 0 bytes', riff(fmt(), chunk('data', []), TAGS)],
    ['the "fmt " chunk has 4 bytes; expected at least 16', riff(chunk('fmt ', 'abcd'), DATA)],
    ['the "fmt " chunk has 0 channels', riff(fmt({ channels: 0 }), DATA)],
    ['the "fmt " chunk has a sample rate of 0 Hz', riff(fmt({ rate: 0 }), DATA)],
    ['the "fmt " chunk has 16-bit float; expected 32 or 64 bits', riff(fmt({ tag: 3 }), DATA)],
    [
      'the "fmt " chunk has the encoding IMA ADPCM; expected PCM',
      riff(fmt({ tag: 0x11, bits: 4, align: 256 }), DATA),
    ],
  ])('says: %s', async (message, bytes) => {
    await expect(decode(bytes)).rejects.toThrow(InputError);
    await expect(decode(bytes)).rejects.toThrow(`a.wav: ${message}`);
  });

  it('gives finite samples or an InputError, however a file is damaged', async () => {
    const extensible = join(fmt({ tag: 0xfffe, bits: 32 }).subarray(8), u16(22, 24), u32(4, 1, 0, 0, 0));
    const originals = fc.constantFrom(
      riff(TAGS, fmt({ channels: 2 }), DATA, TAGS),
      riff(chunk('fmt ', extensible), DATA),
      float(0.1, 0.2, 0.3, 0.4),
      join('RF64', u32(-1), 'WAVE', ds64(8), fmt({ bits: 24, align: 4 }), chunk('data', PCM, -1)),
    );
    const byte = fc.oneof(fc.constantFrom(0, 1, 3, 0x7f, 0x80, 0xff), fc.nat(255));
    const edits = fc.array(fc.tuple(fc.nat(120), byte, fc.integer({ min: 1, max: 4 })), { maxLength: 4 });
    const property = fc.asyncProperty(originals, edits, fc.nat(400), async (original, changes, length) => {
      const bytes = Uint8Array.from(original);
      for (const [at, value, count] of changes) bytes.fill(value, at, at + count);
      const outcome = await decode(bytes.subarray(0, length)).catch((error) => error);
      if (outcome instanceof InputError) return outcome.message.startsWith('a.wav: ');
      if (outcome instanceof Error) throw outcome;
      return outcome.channels.every((samples) => samples.length > 0 && samples.every(Number.isFinite));
    });
    await fc.assert(property, { seed: 1, numRuns: 20_000 });
  });
});

describeWithData('files from other writers', () => {
  const read = (file: string) => decodeAudio(readFileSync(dataFile(file)), file);
  const filesIn = (folder: string) =>
    readdirSync(dataFile(folder), { recursive: true, encoding: 'utf8' })
      .filter((file) => file.endsWith('.wav'))
      .map((file) => `${folder}/${file}`);
  const BEYOND_SOX = /be-1ch-4bytes|20bit|12bit|5bit|5S-64bit/;

  itWithSox('agrees with sox on every file that sox can read', async () => {
    const files = ['wav', 'dual-mic', 'headphones', 'audio', 'sweep', 'equalizers'].flatMap(filesIn);
    expect(files.length).toBeGreaterThan(60);
    for (const file of files.filter((path) => !BEYOND_SOX.test(basename(path)))) {
      const { channels, warnings } = await read(file);
      const limited = channels.map((samples) => samples.map((value) => Math.max(-1, Math.min(1, value))));
      expect(worstDifference(limited, soxSamples(dataFile(file))), file).toBeLessThan(1e-7);
      expect(
        warnings.filter((warning) => !warning.includes('clipped')),
        file,
      ).toEqual([]);
    }
  });

  it('reads a big-endian extensible file like its little-endian twin', async () => {
    const [big, little] = await Promise.all(
      ['be', 'le'].map((end) => read(`wav/scipy/test-44100Hz-${end}-1ch-4bytes.wav`)),
    );
    expect(big).toEqual(little);
  });

  it.each([
    ['1ch-10S-20bit-extra', 20, 1, 10],
    ['4ch-9S-12bit', 12, 4, 9],
    ['5ch-9S-5bit', 5, 5, 9],
  ])('scales %s to full scale', async (suffix, bits, channelCount, frames) => {
    const { channels, encoding } = await read(`wav/scipy/test-8000Hz-le-${suffix}.wav`);
    expect([encoding, channels.length, channels[0].length]).toEqual([
      `${bits}-bit PCM`,
      channelCount,
      frames,
    ]);
    expect(Math.max(...channels.flatMap((samples) => [...samples]))).toBe(1 - 2 ** (1 - bits));
  });

  it('reads 64-bit integers', async () => {
    // The first channel steps from the most negative value to the most positive.
    const { channels } = await read('wav/scipy/test-8000Hz-le-3ch-5S-64bit.wav');
    expect([...channels[0]]).toEqual([-1, -0.5, 0, 0.5, 1]);
  });
});
