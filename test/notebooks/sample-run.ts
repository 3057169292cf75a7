// Made-up input for reports, with values that can be read off by eye.
import type { Stereo } from '../../dsp/stereo.js';
import type { ReportClip, RunReportInput } from '../../notebooks/report/run-report.js';
import type { FrequencyCurve, RunCurves, TimeCurve } from '../../sim/curves.js';
import type { Result, RunResult } from '../../sim/result.js';

const timeS = Array.from({ length: 101 }, (_, i) => i / 50);
const frequencyHz = Array.from({ length: 121 }, (_, i) => 20 * 10 ** (i / 40));

/** The right ear is 2 dB above the left. */
function ears(axis: number[], db: (x: number) => number | null): TimeCurve['db'] {
  const left = axis.map(db);
  return [left, left.map((value) => (value === null ? null : value + 2))];
}

const overTime = (db: (s: number) => number | null): TimeCurve => ({ timeS, db: ears(timeS, db) });
const overFrequency = (db: (hz: number) => number): FrequencyCurve => ({
  frequencyHz,
  db: ears(frequencyHz, db),
});

export function tone(hz: number, amplitude: number, durationS = 2, sampleRate = 48000): Stereo {
  const channel = Float32Array.from(
    { length: durationS * sampleRate },
    (_, n) => amplitude * Math.sin((2 * Math.PI * hz * n) / sampleRate),
  );
  return [channel, channel];
}

export const clip = (label: string, channels: Stereo, sampleRate = 48000): ReportClip => ({
  label,
  sampleRate,
  channels,
});

export function run(id: string, leftDb: number, rightDb = leftDb): RunResult {
  return {
    id,
    type: 'hybrid',
    status: 'ok',
    targetDelaySamples: 544,
    left: { attenuationDb: leftDb },
    right: { attenuationDb: rightDb },
  };
}

export function divergedRun(id: string, cause = 'The loop is too slow. Try update: compensated.'): RunResult {
  const divergence = { atS: 0.62, ear: 'right', cause } as const;
  return { id, type: 'hybrid', status: 'diverged', divergence, left: {}, right: {} };
}

/** Rises in a straight line to `finalDb` at 1 s. */
export function convergingCurves(finalDb: number): RunCurves {
  const desired = (hz: number): number => -70 + 6 * Math.sin(Math.log(hz) * 2);
  return {
    learning: overTime((s) => finalDb * Math.min(1, s)),
    spectralDistortion: overTime((s) => 1 + 20 * Math.exp(-finalDb * s * 0.3)),
    spectra: {
      desired: overFrequency(desired),
      reproduced: overFrequency((hz) => desired(hz) - 100 / hz),
      error: overFrequency((hz) => desired(hz) - finalDb),
    },
    insertionGain: overFrequency((hz) => -12 / (1 + 1500 / hz)),
  };
}

export function sampleInput(result: Partial<Result> = {}, scenario: object = {}): RunReportInput {
  const driver = overFrequency((hz) => -10 * Math.log10(1 + (80 / hz) ** 2));
  return {
    result: {
      version: 1,
      earbenchVersion: '0.1.0',
      scenario: {
        name: 'A virtual talker',
        sampleRate: 48000,
        durationS: 2,
        latencySamples: 512,
        headset: { type: 'open' },
        listener: { head: { radiusMm: 87.5 } },
        sources: [{ role: 'virtual', signal: 'white', azimuthDeg: 40 }],
        controllers: [{ id: 'slow', type: 'hybrid' }],
        events: [{ atS: 1.2, reseat: true }],
        ...scenario,
      } as Result['scenario'],
      warnings: [],
      runs: [run('slow', 10, 12), run('fast', 20, 22), divergedRun('direct')],
      expectations: [],
      ...result,
    },
    curves: new Map([
      ['slow', convergingCurves(10)],
      ['fast', convergingCurves(20)],
      ['direct', { learning: overTime((s) => (s <= 0.62 ? -200 * s * s : null)) }],
    ]),
    paths: [
      { group: 'Driver', label: 'to inner microphone', ...driver },
      { group: 'Driver', label: 'to inner microphone, calibration', ...driver },
      { group: 'Driver', label: 'to outer microphone', ...overFrequency(() => -30) },
    ],
    clips: [
      clip('Desired', tone(500, 0.02)),
      clip('slow', tone(2000, 0.01)),
      clip('direct', tone(4000, 1e30)),
    ],
    clipStartS: 0,
  };
}
