import { bestTimes, command, report } from './timing.js';

const DURATION_S = 20;

export async function runs() {
  const sets = [`durationS=${DURATION_S}`, 'controllers=[{type: hybrid}]'];
  const [seconds] = await bestTimes([() => command(['run', 'case-3'], sets)], 3);
  report(
    'Binaural Case III, hybrid: times real time',
    DURATION_S / seconds,
    { min: 4 },
    `${seconds.toFixed(2)} s for ${DURATION_S} s`,
  );
}
