import { existsSync, readFileSync } from 'node:fs';
import { DATA_FOLDER } from '../support/data-folder.js';
import { LATENCIES, PROGRAMS, reseated, SEATING_PAIRS } from '../support/seatings.js';
import { median } from '../support/signals.js';
import { simulated } from '../support/simulate.js';
import { report } from './timing.js';

/** `kalman` over every pair of seatings, program and latency. */
export async function seatings() {
  if (!existsSync(DATA_FOLDER)) return console.log(`Seatings: skipped, because ${DATA_FOLDER} is not there`);
  const read = {};
  const files = new Proxy(read, { get: (_, name) => (read[name] ??= new Uint8Array(readFileSync(name))) });
  for (const [program, signal] of Object.entries(PROGRAMS)) {
    const runs = [];
    for (const latencySamples of LATENCIES) {
      for (const pair of SEATING_PAIRS)
        runs.push((await simulated(reseated({ ...pair, signal, latencySamples }), files)).runs.kalman);
    }
    const held = runs.filter(({ status }) => status === 'ok');
    const reached = held.flatMap(({ left, right }) => [left.attenuationDb, right.attenuationDb]);
    const share = (100 * reached.filter((db) => db >= 25).length) / reached.length;
    const detail = `of ${runs.length}; median ${median(reached).toFixed(1)} dB, worst ${Math.min(...reached).toFixed(1)} dB, ${share.toFixed(1)} % at 25 dB`;
    report(
      `kalman on ${program}, all seatings: runs that diverge`,
      runs.length - held.length,
      { max: 0 },
      detail,
    );
  }
}
