// Made-up studies, whose records follow rules that a test can state.
import seedrandom from 'seedrandom';
import type { EarMetrics } from '../../../sim/result.js';
import type { Scenario } from '../../../sim/scenario/schema.js';
import { summarizeStudy } from '../../../sim/study/summary.js';
import type { TrialRecord, TrialRun } from '../../../sim/study/trial-record.js';

export const ok = (id: string, left: EarMetrics, right = left, profiles = {}): TrialRun => ({
  id,
  status: 'ok',
  left,
  right,
  profiles,
});

export const unfinished = (id: string, status: TrialRun['status'], reason: string): TrialRun => ({
  id,
  status,
  reason,
  left: {},
  right: {},
  profiles: {},
});

type Trial = Pick<TrialRecord, 'runs'> & Partial<TrialRecord>;

/** `make` gets the trial's number, and random numbers that depend on it alone. */
export function sampleStudy(
  trials: number,
  make: (trial: number, random: () => number) => Trial,
  scenario = {},
) {
  const record = (trial: number): TrialRecord => ({
    trial,
    values: {},
    warnings: [],
    ...make(trial, seedrandom.alea(`trial ${trial}`)),
  });
  return summarizeStudy({
    scenario: {
      name: 'Many ears',
      sampleRate: 48000,
      durationS: 2,
      latencySamples: 512,
      headset: { type: 'insert' },
      listener: {},
      sources: [{ role: 'virtual', signal: 'pink' }],
      controllers: record(1).runs.map(({ id }) => ({ id, type: 'in-ear' })),
      expect: {},
      ...scenario,
    } as unknown as Scenario,
    keys: Object.keys(record(1).values),
    *records() {
      for (let trial = 1; trial <= trials; trial++) yield record(trial);
    },
    rerunCommand: (trial) => `earbench montecarlo study.yaml --trial ${trial}`,
  });
}

const IDLE_KEYS = ['areaMm2', 'taper', 'waist', 'drumScale', 'bend'].map((name) => `listener.ear.${name}`);

/** Seven keys and six metrics. The target error follows the leak, and less so the length; later ids do worse. */
export function population(ids = ['fitted', 'paper']) {
  return (_: number, random: () => number): Trial => {
    const [lengthMm, leak] = [15 + 15 * random(), random()];
    const values = {
      ...Object.fromEntries(IDLE_KEYS.map((key) => [key, random()])),
      'listener.ear.lengthMm': lengthMm,
      'headset.leakRadiusMm': 0.02 * 20 ** leak,
    };
    const runs = ids.map((id, i) => {
      const ear = (): EarMetrics => ({
        estimateRmsDb: 0.2 + 0.5 * i + random() / 3,
        estimateMaxDb: 1 + i + random(),
        targetRmsDb: 0.3 + 0.5 * i + leak + lengthMm / 30 + random() / 10,
        targetMaxDb: 2 + i + 3 * leak + random(),
        canalLengthMm: lengthMm + random() - 0.5,
        drivePeakDb: -12 + random(),
      });
      const tilt = random() - 0.3;
      const db = Array.from({ length: 21 }, (_, k) => Math.round((k - 10) * tilt * 30 * (i + 1)) / 100);
      return ok(id, ear(), ear(), { targetError: { firstBand: -10, db: [db, db] } });
    });
    return { values, runs };
  };
}
