import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { stringify } from 'yaml';
import { scratch } from './cli.js';
import { noise } from './signals.js';
import { wav } from './simulate.js';

/** Quick trials, with two controllers and every kind of draw. Trials 4, 8, … ask for a channel that is not there. */
export const STUDY = {
  durationS: 0.2,
  calibration: { sweepS: 0.1 },
  sources: [{ signal: { file: 'a.wav' }, levelDb: -26 }],
  controllers: [{ type: 'modified' }, { type: 'passive' }],
  vary: {
    'sources.0.azimuthDeg': { uniform: [-90, 90] },
    'sources.0.signal.file': { choice: ['a.wav', 'b.wav'] },
    'sources.0.signal.channel': { grid: [1, 1, 1, 2] },
    latencySamples: { normal: { mean: 400, sd: 100 }, min: 256 },
  },
};

/** A folder with study.yaml and its files. b.wav is larger than one piece of an upload. */
export function studyFolder(scenario = STUDY) {
  const cwd = scratch();
  writeFileSync(join(cwd, 'study.yaml'), stringify(scenario));
  writeFileSync(join(cwd, 'a.wav'), wav([noise(9000, 1).map((x) => x / 10)]));
  writeFileSync(join(cwd, 'b.wav'), wav([noise(300_000, 2).map((x) => x / 10)]));
  return cwd;
}

export const montecarlo = (trials, out, ...more) => [
  ...['montecarlo', 'study.yaml', '--trials', `${trials}`, '--out', out],
  ...more,
];

export const csvOf = (cwd, out) => readFileSync(join(cwd, out, 'trials.csv'), 'utf8');

/** Rows by column name. Only the last column may hold commas. */
export function rowsOf(csv) {
  const [header, ...rows] = csv
    .trimEnd()
    .split('\n')
    .map((line) => line.split(','));
  const cell = (row, k) => (k < header.length - 1 ? row[k] : row.slice(k).join(','));
  return rows.map((row) => Object.fromEntries(header.map((name, k) => [name, cell(row, k)])));
}
