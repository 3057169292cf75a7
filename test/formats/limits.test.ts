import { expect, it } from 'vitest';
import { decodeAudio } from '../../formats/audio.js';
import { describeFile } from '../../formats/describe.js';
import { InputError } from '../../formats/input-error.js';
import { sceneOf, wav } from '../support/simulate.js';
import { chunk, fmt, join, riff, u32 } from './wav-fixtures.js';

async function refusal(promise) {
  const error = await Promise.resolve(promise).then(
    () => undefined,
    (thrown) => thrown,
  );
  expect(error).toBeInstanceOf(InputError);
  return error.message;
}

it.each([
  ['a table', '100,1.5\n', 33 << 20, 'f: found 33 MiB of text; expected at most 32.'],
  ['a response', '0.25\n', 33 << 20, 'f: found 33 MiB of text; expected at most 32.'],
  ['UTF-16', Buffer.from('0.25\r\n', 'utf16le'), 33 << 20, 'f: found 33 MiB of text'],
  ['short lines', '0\n', 4_000_002, 'f: found more than 2,000,000 lines'],
  ['something else', '\x01\x02\x03', 33 << 20, /f: found .*; expected audio/],
])('refuses too much of %s', async (_, line, bytes, message) => {
  expect(await refusal(describeFile(Buffer.alloc(bytes, line), 'f'))).toMatch(message);
});

it('reads 1024 channels, and refuses more', async () => {
  const file = (channels) => riff(fmt({ channels }), chunk('data', new Uint8Array(2 * channels)));
  expect((await decodeAudio(file(1024), 'f')).channels).toHaveLength(1024);
  expect(await refusal(decodeAudio(file(1025), 'f'))).toContain('1025 channels; expected at most 1024');
});

it('refuses audio that would not fit in memory, before decoding it', async () => {
  // Pages that are never touched take no memory.
  const bytes = new Uint8Array(2 ** 30 + 100);
  bytes.set(join('RIFF', u32(bytes.length - 8), 'WAVE', fmt({ bits: 8 }), 'data', u32(bytes.length - 44)));
  expect(await refusal(decodeAudio(bytes, 'f'))).toContain('at most 1,074 million are read at once');

  // STREAMINFO alone: 48 kHz, stereo, 16 bits, 2³² frames.
  const info = Buffer.alloc(34);
  info.writeUInt32BE((48000 * 4096) | (1 << 9) | (15 << 4) | 1, 10);
  expect(await refusal(decodeAudio(join('fLaC', [0x80, 0, 0, 34], info), 'f'))).toContain(
    'holds 8,590 million samples',
  );

  // MPEG-2 layer III at 8 kbit/s and 24 kHz: 576 stereo frames in 24 bytes.
  const frames = Buffer.alloc(24_000_000, join([0xff, 0xf3, 0x14, 0], new Uint8Array(20)));
  expect(await refusal(decodeAudio(frames, 'f'))).toContain('holds 1,152 million samples');
});

it('refuses to resample a file whose header makes it last for days', async () => {
  const files = { 'a.wav': wav([new Float32Array(100000)], 1) };
  expect(await refusal(sceneOf({ sources: [{ signal: { file: 'a.wav' } }] }, files))).toContain(
    'sources.0.signal.file: a.wav: its 100000 frames at 1 Hz would be 4,800 million at 48000 Hz',
  );
});

it('refuses keys that multiply to more responses than memory holds', async () => {
  const events = Array.from({ length: 1000 }, (_, k) => ({ atS: k / 1000, reseat: true }));
  const modeled = { headset: { type: 'insert' }, room: { rt60S: 3 }, sources: [{ role: 'real' }], events };
  expect(await refusal((async () => sceneOf(modeled))())).toContain(
    'sources: their responses would take 4.4 GiB',
  );

  const path = { file: 'a.wav' };
  const measured = {
    headset: { calibrationPaths: Array(360).fill({ toInner: path, toOuter: path }) },
    sources: [{}],
  };
  const files = { 'a.wav': wav([new Float32Array(20 * 48000).fill(1)]) };
  expect(await refusal(sceneOf(measured, files))).toContain('the measured responses pass the limit of 1 GiB');
});
