import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, vi } from 'vitest';
import { streamAudio } from '../../formats/audio-stream.js';
import { decodeAudio } from '../../formats/audio.js';
import { inMemory } from '../../formats/bytes.js';
import { InputError } from '../../formats/input-error.js';
import { scratch } from '../support/cli.js';
import { dataFile, describeWithData } from '../support/data.js';
import { matchDb } from '../support/signals.js';
import { itWithSox } from '../support/sox.js';

/** A file that sox encodes, and what sox decodes from it. */
async function encoded(type, { channels = 2, rate = 44100, bits = 16, frames = 50001 } = {}) {
  const cwd = scratch();
  const sox = (line) => execFileSync('sox', ['-V0', '-R', ...line.split(' ')], { cwd });
  const noises = 'whitenoise '.repeat(channels);
  sox(
    `-r ${rate} -c ${channels} -n -b ${bits} in.wav synth ${frames}s ${noises}vol ${type === 'flac' ? 1 : 0.2}`,
  );
  sox(`in.wav a.${type}`);
  sox(`a.${type} -e float -b 32 out.wav`);
  const reference = await decodeAudio(readFileSync(join(cwd, 'out.wav')), 'out.wav');
  return { bytes: readFileSync(join(cwd, `a.${type}`)), reference };
}

itWithSox.each([
  { bits: 8, channels: 1, rate: 8000 },
  { bits: 16, channels: 2, rate: 44100 },
  { bits: 16, channels: 1, rate: 48000, frames: 3 },
  { bits: 24, channels: 6, rate: 96000 },
])('reads FLAC bit for bit: %j', async (shape) => {
  const { bytes, reference } = await encoded('flac', shape);
  const { sampleRate, channels, warnings } = await decodeAudio(bytes, 'a');
  expect([sampleRate, channels.length, channels[0].length]).toEqual([
    shape.rate,
    shape.channels,
    shape.frames ?? 50001,
  ]);
  channels.forEach((samples, k) => expect(matchDb(samples, reference.channels[k])).toBe(Infinity));
  expect(warnings).toEqual([]);
});

itWithSox.each([
  { channels: 2, frames: 150001 },
  { channels: 1, frames: 300 },
])('reads Ogg Vorbis to its exact length, also when chained: %j', async (shape) => {
  const { bytes, reference } = await encoded('ogg', shape);
  const { channels, warnings } = await decodeAudio(Buffer.concat([bytes, bytes]), 'a');
  expect([channels.length, channels[0].length, warnings]).toEqual([shape.channels, 2 * shape.frames, []]);
  expect(matchDb(channels.at(-1).subarray(shape.frames), reference.channels.at(-1))).toBeGreaterThan(60);
});

itWithSox.each([
  { channels: 2, rate: 44100 },
  { channels: 1, rate: 22050 },
  { channels: 1, rate: 8000 },
])('reads MP3 as sox does: %j', async (shape) => {
  const { bytes, reference } = await encoded('mp3', shape);
  const { sampleRate, channels, warnings } = await decodeAudio(bytes, 'a');
  expect([sampleRate, channels.length, warnings]).toEqual([shape.rate, shape.channels, []]);
  expect(channels[0].length).toBeGreaterThanOrEqual(50001);
  expect(matchDb(channels.at(-1), reference.channels.at(-1))).toBeGreaterThan(60);
});

itWithSox.each(['flac', 'mp3'])('passes over tags on %s, whole and streamed', async (type) => {
  const { bytes } = await encoded(type);
  const picture = Buffer.alloc(16384, Buffer.from([0xff, 0xfb, 0x90, 0]));
  const tagged = Buffer.concat([
    Buffer.from('ID3\x03\0\0\0\x01\0\0'),
    picture,
    bytes,
    Buffer.from('TAG'.padEnd(128)),
  ]);
  const [plain] = (await decodeAudio(bytes, 'a')).channels;
  const { channels, warnings } = await decodeAudio(tagged, 'a');
  const streamed = [];
  for await (const block of streamAudio(inMemory(tagged), 'a', warnings)) streamed.push(...block.channels[0]);
  expect([matchDb(channels[0], plain), matchDb(streamed, plain), warnings]).toEqual([Infinity, Infinity, []]);
});

itWithSox.each(['flac', 'ogg', 'mp3'])('tells of damage to %s, and prints nothing', async (type) => {
  const { bytes } = await encoded(type);
  const printed = (['log', 'warn', 'error'] as const).map((method) => vi.spyOn(console, method));
  for (const share of [0.001, 0.1, 0.55, 0.9]) {
    const at = Math.ceil(share * bytes.length) + 4;
    for (const broken of [bytes.subarray(0, at), Buffer.from(bytes).fill(0x55, at, at + 900)]) {
      const said = await decodeAudio(broken, 'a').then(
        ({ warnings }) => warnings.join(),
        (error) => (error instanceof InputError ? error.message : ''),
      );
      expect(said, `${broken.length} bytes, at ${at}`).toMatch(/^a: .*(truncated|damaged|found)/);
    }
  }
  expect(printed.flatMap((spy) => spy.mock.calls)).toEqual([]);
  vi.restoreAllMocks();
});

itWithSox('names 32-bit FLAC, which the decoder would take for damage', async () => {
  const { bytes } = await encoded('flac', { frames: 9 });
  bytes[20] |= 1;
  await expect(decodeAudio(bytes, 'a')).rejects.toThrow('a: found 32-bit FLAC at 44100 Hz');
});

describeWithData('a published recording', () => {
  itWithSox('has the length and samples that sox finds', async () => {
    const file = dataFile('audio/speech-198.ogg');
    const raw = execFileSync('sox', [file, '-t', 'f32', '-'], { maxBuffer: 1 << 26 });
    const reference = new Float32Array(new Uint8Array(raw).buffer);
    const { channels, warnings } = await decodeAudio(readFileSync(file), file);
    expect([channels[0].length, warnings]).toEqual([reference.length, []]);
    expect(matchDb(channels[0], reference)).toBeGreaterThan(60);
  });
});
