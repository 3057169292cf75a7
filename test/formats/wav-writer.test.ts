import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { decodeAudio } from '../../formats/audio.js';
import { parseWavHeader } from '../../formats/wav-header.js';
import { encodeWav, wavHeader, interleave } from '../../formats/wav-writer.js';
import { scratch } from '../support/cli.js';
import { join, soxSamples, u16, worstDifference } from './wav-fixtures.js';
import { itWithSox } from '../support/sox.js';

const tones = (count: number) =>
  Array.from({ length: count }, (_, c) =>
    Float32Array.from({ length: 101 }, (_, n) => 0.9 * Math.sin(n / (c + 1))),
  );

itWithSox.each([
  ['float32', 1, 1e-9],
  ['float32', 6, 1e-9],
  ['pcm16', 2, 2 ** -16],
] as const)('writes %s with %i channels, which sox reads without a warning', (encoding, count, tolerance) => {
  const path = `${scratch()}/a.wav`;
  const channels = tones(count);
  writeFileSync(path, encodeWav({ sampleRate: 44100, channels }, encoding));
  expect(spawnSync('sox', [path, '-n'], { encoding: 'utf8' })).toMatchObject({ status: 0, stderr: '' });
  expect(spawnSync('sox', ['--i', '-r', path], { encoding: 'utf8' }).stdout.trim()).toBe('44100');
  expect(worstDifference(channels, soxSamples(path))).toBeLessThanOrEqual(tolerance);
});

it('loses nothing in float, even above full scale', async () => {
  const audio = { sampleRate: 48000, channels: [Float32Array.of(1e-30, -7.5, 0.1)] };
  expect(await decodeAudio(encodeWav(audio), 'a.wav')).toMatchObject(audio);
});

it('clips 16-bit samples and does not wrap them', () => {
  const bytes = encodeWav({ sampleRate: 8000, channels: [Float32Array.of(1, 2, -1, -2)] }, 'pcm16');
  expect(bytes.slice(44)).toEqual(u16(0x7fff, 0x7fff, 0x8000, 0x8000));
});

it('writes the same bytes block by block', () => {
  const channels = tones(2);
  const block = (from: number, to: number) =>
    interleave(
      channels.map((samples) => samples.subarray(from, to)),
      'float32',
    );
  const streamed = join(
    wavHeader({ sampleRate: 48000, channels: 2, frames: 101 }, 'float32'),
    block(0, 33),
    block(33, 101),
  );
  expect(new Uint8Array(streamed)).toEqual(encodeWav({ sampleRate: 48000, channels }));
});

it('switches to RF64 when the RIFF length no longer fits 32 bits', () => {
  const headerFor = (frames: number) =>
    Buffer.from(wavHeader({ sampleRate: 48000, channels: 2, frames }, 'float32'));
  expect(headerFor(2 ** 29 - 7).toString('latin1', 0, 4)).toBe('RIFF');
  expect(headerFor(2 ** 29 - 6).toString('latin1', 0, 4)).toBe('RF64');

  // Offsets from EBU Tech 3306.
  const frames = 2 ** 30;
  const header = headerFor(frames);
  const size = header.length + 8 * frames;
  expect(header.toString('latin1', 0, 16)).toBe('RF64\xff\xff\xff\xffWAVEds64');
  expect([20, 28, 36].map((at) => Number(header.readBigUInt64LE(at)))).toEqual([
    size - 8,
    8 * frames,
    frames,
  ]);
  const read = (offset: number, length: number) => header.subarray(offset, offset + length);
  expect(parseWavHeader({ size, read }, 'a.wav')).toMatchObject({ frames, warnings: [] });
});

it('refuses what would be an invalid file', () => {
  const uneven = [new Float32Array(2), new Float32Array(3)];
  expect(() => interleave(uneven, 'float32')).toThrow('Channels must be equally long, but have 2, 3 frames.');
  expect(() => encodeWav({ sampleRate: 48000, channels: [] })).toThrow('cannot hold 0 frames of 0 channels');
  expect(() => wavHeader({ sampleRate: 48000, channels: 2, frames: 0.5 }, 'float32')).toThrow(
    'cannot hold 0.5 frames',
  );
});
