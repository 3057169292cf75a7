import { describe, expect, it } from 'vitest';
import { runReport } from '../../notebooks/report/run-report.js';
import type { Result, RunResult } from '../../sim/result.js';
import { clip, divergedRun, run, sampleInput, tone } from './sample-run.js';

/** The words of a report, without its sound. */
function words(result: Partial<Result>, scenario = {}): string {
  return runReport({ ...sampleInput(result, scenario), clips: [] })
    .replace(/<(script|style)[^]*?<\/\1>/g, '')
    .replaceAll('</dd>', ' ')
    .replace(/<[^>]*>/g, '')
    .replace(/(\s|&nbsp;)+/g, ' ');
}

describe('the verdict', () => {
  const passive: RunResult = {
    id: 'passive',
    type: 'passive',
    status: 'ok',
    left: { insertionLossLowDb: -1, insertionLossHighDb: 11 },
    right: { insertionLossLowDb: -2, insertionLossHighDb: 14 },
  };

  it.each([
    [
      [run('lopsided', 25, 5), run('even', 18, 19), passive],
      'even reproduces the virtual sound best, with 18.0 dB of attenuation at the left ear and 19.0 dB at the right.',
    ],
    [[run('only', 18)], 'only reproduces the virtual sound with 18.0 dB'],
    [[run('a', 18.01), run('b', 18)], 'a reproduces the virtual sound best, level with b,'],
    [[{ ...run('a', 9), left: {} }], 'with 9.0 dB of attenuation at the right ear.'],
    [[run('a', -3)], 'No controller does better than silence: a has -3.0 dB'],
    [[run('a', 5), { ...divergedRun('b'), left: { attenuationDb: 30 } }], 'a reproduces'],
    [[passive], 'makes real sound 1.5 dB louder below 1.5 kHz and 12.5 dB quieter above 1.5 kHz'],
    [[passive, divergedRun('a'), divergedRun('b')], 'Every controller that drives the headset diverged'],
    [[{ ...passive, left: {}, right: {} }], 'There is no attenuation or insertion loss to report'],
  ])('sums up runs %#', (runs, sentence) => {
    expect(words({ runs })).toContain(sentence);
  });

  it('gives the time and cause of a divergence once, and other warnings too', () => {
    const text = words({
      runs: [divergedRun('direct', 'Too much delay.')],
      warnings: ['direct diverged. Too much delay.', 'talk.wav is clipped.'],
    });
    expect(text).toContain('direct diverged at 0.620 s in the right ear, and was muted. Too much delay.');
    expect(text.split('Too much delay.')).toHaveLength(2);
    expect(text).toContain('Warning talk.wav is clipped.');
  });

  it('lists failed expectations first, and does not round a miss into a pass', () => {
    const expectations = [
      { key: 'a.left.convergenceS', min: 0, max: 1, value: 0.5, passed: true },
      { key: 'a.left.attenuationDb', min: 15, value: 14.96, passed: false },
      { key: 'b.left.attenuationDb', min: 15, passed: false },
    ];
    expect(words({ expectations })).toContain(
      'Failed a.left.attenuationDb is 14.96 dB; expected at least 15 dB. ' +
        'Failed b.left.attenuationDb has no value; expected at least 15 dB. ' +
        'Passed a.left.convergenceS is 0.50 s; expected at least 0 s and at most 1 s.',
    );
  });

  const measured = { type: 'measured', driverToInner: { file: 'driver.wav' } };
  it.each([
    [{ sources: [{ signal: { file: 'music.wav' } }] }, 'synthetic models open'],
    [{ listener: { head: { sofa: 'kemar.sofa' } } }, 'measured files and synthetic models open'],
    [{ listener: { ear: { areaFunction: 'canal.txt' } } }, 'measured files and synthetic models open'],
    [{ listener: { ear: { impedance: 'ear.txt' } } }, 'measured files and synthetic models open'],
    [{ controllers: [{ target: { file: 'mine.csv' } }] }, 'synthetic models open'],
    [{ headset: measured }, 'measured files and synthetic models measured'],
    [{ headset: measured, sources: [{ toInner: { file: 'a.wav' } }] }, 'measured files measured'],
  ])('says what the acoustics of %j rest on', (scenario, basis) => {
    expect(words({}, scenario)).toContain(`Simulation on ${basis} headset`);
  });
});

describe('the report file', () => {
  it('is the same for the same input, which it leaves alone', () => {
    const input = sampleInput();
    const first = runReport(input);
    expect(runReport(input) === first).toBe(true);
    expect(input.clips[0].channels).toEqual(tone(500, 0.02));
  });

  it("carries uPlot's licence", () => {
    expect(runReport(sampleInput())).toMatch(/Leon Sorokin\s+Permission is hereby granted/);
  });

  it.each([
    [48000, 4],
    [192000, 30],
  ])('stays under 8 MB at %d Hz with %d clips, and keeps their end', (sampleRate, count) => {
    const channels = tone(500, 0.1, 10, sampleRate);
    const clips = Array.from({ length: count }, (_, i) => clip(`clip ${i}`, channels, sampleRate));
    const report = runReport({ ...sampleInput(), clips, clipStartS: 5 });
    expect(Buffer.byteLength(report)).toBeLessThan(8e6);
    expect(Buffer.byteLength(report)).toBeGreaterThan(7e6);
    expect(report.includes(' to 15.00 s, shortened')).toBe(true);
  });
});
