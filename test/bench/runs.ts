import { bestTimes, command, node, report } from './timing.js';

const only = (type) => `controllers=[{type: ${type}}]`;

/** From command to report, files included. */
export async function runs() {
  const [bare, help] = await bestTimes([() => node(['-e', '']), () => command(['--help'])], 15);
  const ms = (seconds) => `${(1000 * seconds).toFixed(0)} ms`;
  report('earbench --help: time over bare Node', help / bare, { max: 3 }, `${ms(help)} against ${ms(bare)}`);
  const [quick] = await bestTimes([() => command(['run', 'case-2'])]);
  report('earbench run case-2: time over the 2 s that it simulates', quick / 2, { max: 1 }, ms(quick));

  for (const [name, scenario, sets, target, lengthsS] of [
    ['Binaural Case III, hybrid', 'case-3', [only('hybrid')], 5, [20, 60]],
    ['Binaural Case III, kalman', 'case-3', [only('kalman')], 10, [20, 60]],
    ['in-ear', 'in-ear', [], 30, [60, 300]],
  ]) {
    const jobs = lengthsS.map(
      (lengthS) => () => command(['run', scenario], [...sets, `durationS=${lengthS}`], { oneCore: true }),
    );
    for (const [k, seconds] of (await bestTimes(jobs, 3)).entries()) {
      const what = `${name}, ${lengthsS[k]} s on one core: times real time`;
      report(what, lengthsS[k] / seconds, { min: target }, `${seconds.toFixed(2)} s`);
    }
  }
}
