import { statSync } from 'node:fs';
import { join } from 'node:path';
import { bestTimes, command, folder, report } from './timing.js';

const sourcesOf = (count) =>
  JSON.stringify(
    Array.from({ length: 2 * count }, (_, k) => ({
      role: k % 2 ? 'real' : 'virtual',
      azimuthDeg: 17 * k,
      levelDb: -36,
    })),
  );

/** What ten times as much costs. */
async function tenfold(what, size, argsOf, { holdsMemory = true } = {}) {
  const peaksMiB = [];
  const jobs = [size, 10 * size].map((count, k) => () => {
    const [args, sets] = argsOf(count);
    peaksMiB[k] = command([...args, '--out', 'scaled'], sets, { peak: true }).peakMiB;
  });
  const [few, many] = await bestTimes(jobs, 2);
  const label = `${10 * size} over ${size} ${what}`;
  report(`${label}: time`, many / few, { max: 11 }, `${many.toFixed(1)} against ${few.toFixed(1)} s`);
  if (!holdsMemory) return;
  const [less, more] = peaksMiB;
  // The peak of a garbage-collected process varies by this much from run to run.
  report(
    `${label}: peak memory`,
    more / less,
    { max: 1.1 },
    `${more.toFixed(0)} against ${less.toFixed(0)} MiB`,
  );
  report(`${label}: report in MB`, statSync(join(folder, 'scaled/report.html')).size / 1e6, { max: 10 }, '');
}

export async function scaling() {
  for (const type of ['hybrid', 'kalman']) {
    const only = `controllers=[{type: ${type}}]`;
    await tenfold(`s of Case III, ${type}`, 20, (lengthS) => [
      ['run', 'case-3'],
      [only, `durationS=${lengthS}`],
    ]);
    const withSources = (count) => [
      ['run', 'case-3'],
      [only, 'durationS=20', `sources=${sourcesOf(count)}`],
    ];
    await tenfold(`virtual and real sources, ${type}`, 1, withSources, { holdsMemory: false });
  }
  await tenfold('s of in-ear', 20, (lengthS) => [['run', 'in-ear'], [`durationS=${lengthS}`]]);
  await tenfold('trials of in-ear', 100, (trials) => [
    ['montecarlo', 'in-ear', '--trials', `${trials}`],
    ['durationS=0.3', 'calibration.sweepS=0.1'],
  ]);
}
