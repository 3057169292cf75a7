import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { BIN, bestTimes, folder, peakMiBIn, PRINT_PEAK, report } from './timing.js';

/** Below 1, a quick look at the benchmark itself. The targets hold only at full size. */
const SCALE = Number(process.env.EARBENCH_BENCH_SCALE ?? 1);
const EARS = 2 * Math.ceil(500 * SCALE);
/** What a study keeps of a trial does not depend on its length, so short ones show growth as well, and sooner. */
const SHORT = ['durationS=0.3', 'calibration.sweepS=0.1'];

/** Runs the in-ear study, and returns the peak memory of its process in MiB. */
async function study(trials, workers, sets, out = 'study') {
  const { stdout, stderr } = await promisify(execFile)(
    process.execPath,
    [
      ...[...PRINT_PEAK, BIN, 'montecarlo', 'in-ear', '--json'],
      ...['--trials', `${trials}`, '--workers', `${workers}`, '--out', out],
      ...sets.flatMap((set) => ['--set', set]),
    ],
    { cwd: folder, maxBuffer: 1 << 28 },
  );
  // Trials that fail are quick and small, and would flatter every figure.
  const [{ problems }] = JSON.parse(stdout).controllers;
  if (problems.some(({ status }) => status === 'failed')) throw new Error(JSON.stringify(problems));
  return peakMiBIn(stderr);
}

export async function studies() {
  const full = ['durationS=2'];
  const halves = () =>
    Promise.all([1, 2].map((seed) => study(EARS / 2, 1, [...full, `seed=${seed}`], `half-${seed}`)));
  const [together, apart] = await bestTimes([() => study(EARS, 2, full), halves], 1);
  report(
    `${EARS} ears of 2 s on two workers: minutes`,
    together / 60,
    { max: 2 },
    `${together.toFixed(0)} s`,
  );
  report(
    "Two workers' throughput over two separate processes'",
    apart / together,
    { min: 0.85 },
    `${together.toFixed(0)} s against ${apart.toFixed(0)} s`,
  );

  const [few, many] = [await study(EARS, 2, SHORT), await study(10 * EARS, 2, SHORT)];
  report(
    `Peak memory at ${10 * EARS} trials over that at ${EARS}`,
    many / few,
    { max: 1.25 },
    `${many.toFixed(0)} against ${few.toFixed(0)} MiB; short trials, of 0.3 s`,
  );
}
