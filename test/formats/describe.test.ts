import { readdirSync, readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { describeFile } from '../../formats/describe.js';
import { dataFile, describeWithData } from '../support/data.js';

it('describes an impulse response as text', async () => {
  expect(await describeFile(Buffer.from('0\r\n-0,5\r\n0\r\n0\r\n'), 'ir')).toMatchObject({
    format: 'impulse response as text',
    facts: { frames: 4, rms: [0.25], peak: [0.5], peakFrame: [1] },
  });
});

it('lists the filters of an equalizer, a shelf by its center', async () => {
  const { lines } = await describeFile(
    Buffer.from('Filter: ON LS 12dB Fc 100 Hz Gain 8 dB\nGraphicEQ: 20 1; 40 -2'),
    'eq',
  );
  expect(lines).toContainEqual(['Line 1', 'low-shelf at 125.89 Hz, 8 dB, Q 0.71']);
  expect(lines).toContainEqual(['GraphicEQ', '2 points, 20 to 40 Hz, -2 to 1 dB']);
});

describeWithData('the public files', () => {
  const KINDS = [
    [/\.wav$/, 'WAV'],
    [/\.sofa$/, 'SOFA'],
    [/EQ\.txt$/, 'Equalizer APO'],
    [/./, 'response curve'],
  ] as const;

  it.each(['wav', 'curves', 'hrtf', 'headphones', 'equalizers'])('describes all in %s', async (folder) => {
    const names = readdirSync(dataFile(folder), { recursive: true, encoding: 'utf8' }).filter((name) =>
      /\.(wav|sofa|txt|csv|frd)$/.test(name),
    );
    expect(names.length).toBeGreaterThan(3);
    for (const name of names) {
      const { format, lines } = await describeFile(readFileSync(dataFile(folder, name)), name);
      expect(format, name).toBe(KINDS.find(([pattern]) => pattern.test(name))[1]);
      expect(lines.join(), name).not.toMatch(/NaN|undefined|Infinity/);
    }
  });
});
