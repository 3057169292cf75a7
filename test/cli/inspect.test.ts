import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { sofaFile } from '../formats/sofa-fixtures.js';
import { earbench, scratch } from '../support/cli.js';
import { itWithSox } from '../support/sox.js';

/** Half a second of a sine at half scale on the left, and silence on the right. */
function folderWithTone(name = 'tone.wav') {
  const cwd = scratch();
  const effects = 'synth 0.5 sine 1000 vol 0.5 remix 1 0'.split(' ');
  execFileSync('sox', ['-D', '-r', '48000', '-n', '-b', '24', '-t', 'wav', name, ...effects], { cwd });
  return cwd;
}

itWithSox('gives the shape and the levels of audio as JSON', async () => {
  const result = await earbench(['inspect', 'tone.wav', '--json'], folderWithTone());
  expect(result).toMatchObject({ code: 0, stderr: '' });
  expect(result.json()).toMatchObject({
    format: 'WAV',
    encoding: '24-bit PCM',
    sampleRate: 48000,
    channels: 2,
    frames: 24000,
    durationS: 0.5,
    rms: [expect.closeTo(0.5 / Math.SQRT2, 5), 0],
    peak: [expect.closeTo(0.5, 5), 0],
  });
});

itWithSox('prints decibels, and goes by content even if the name is a number', async () => {
  const { stdout } = await earbench(['inspect', '007'], folderWithTone('007'));
  expect(stdout).toMatch(/Channel 1 +RMS -9\.0 dBFS, peak -6\.0 dBFS/);
  expect(stdout).toMatch(/Channel 2 +silent/);
});

itWithSox('warns on standard error, and keeps the JSON whole', async () => {
  const cwd = folderWithTone();
  writeFileSync(join(cwd, 'cut.wav'), readFileSync(join(cwd, 'tone.wav')).subarray(0, -600));
  const result = await earbench(['inspect', 'cut.wav', '--json'], cwd);
  expect(result.stderr).toContain('cut.wav: the file is truncated; read 23900 of the 24000 frames');
  expect([result.code, result.json().frames]).toEqual([0, 23900]);
});

it('summarizes a SOFA file', async () => {
  const cwd = scratch();
  writeFileSync(join(cwd, 'head.sofa'), await sofaFile());
  expect((await earbench(['inspect', 'head.sofa', '--json'], cwd)).json()).toMatchObject({
    format: 'SOFA',
    kind: 'head',
    sampleRate: 48000,
    measurements: 1,
    azimuthDeg: { min: 90, max: 90 },
  });
  expect((await earbench(['inspect', 'head.sofa'], cwd)).stdout).toMatch(/Distance +2 m/);
});

it.each([
  [
    '20 1.5\n1000 -3',
    { format: 'response curve', frequencyHz: [20, 1000], levelDb: [1.5, -3] },
    /Level +-3 to 1.5 dB/,
  ],
  [
    'position_mm,area_mm2\n0,10\n25,60',
    { format: 'area function', positionMm: [0, 25], areaMm2: [60, 10] },
    /Area +10 to 60 mm²/,
  ],
  [
    'freq_hz,zin_re,zin_im,ztr_re,ztr_im\n100,3e7,-4e7,1e7,0\n200,0,-2e7,1e7,0',
    {
      format: 'ear impedance',
      frequencyHz: [100, 200],
      input: [
        { re: 3e7, im: -4e7 },
        { re: 0, im: -2e7 },
      ],
    },
    /Input +20 to 50 MPa/,
  ],
])('knows the table %j by its header', async (text, facts, line) => {
  const cwd = scratch();
  writeFileSync(join(cwd, 'table'), text);
  expect((await earbench(['inspect', 'table', '--json'], cwd)).json()).toMatchObject(facts);
  expect((await earbench(['inspect', 'table'], cwd)).stdout).toMatch(line);
});

it.each([
  ['tones.wav', 'tones.wav: no such file. Did you mean tone.wav?'],
  ['case.yaml', 'run: earbench check case.yaml'],
  [
    'song.caf',
    'song.caf: found CAF audio; expected audio, SOFA, an equalizer or a table of numbers. Convert',
  ],
  ['cut.sofa', 'cut.sofa: cannot read the file; it is truncated'],
])('refuses %s in one line, with exit code 2', async (file, message) => {
  const cwd = folderWithTone();
  writeFileSync(join(cwd, 'song.caf'), 'caff');
  writeFileSync(join(cwd, 'cut.sofa'), (await sofaFile()).subarray(0, 999));
  const { code, stdout, stderr } = await earbench(['inspect', file], cwd);
  expect([code, stdout]).toEqual([2, '']);
  expect(stderr.trim().split('\n')).toEqual([expect.stringContaining(message)]);
});
