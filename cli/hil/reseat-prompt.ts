import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';

/** Without a terminal there may be nobody to answer. */
const UNATTENDED_S = 5;

/** Waits for Enter, or for `pauseS`. Rejects with the reason of `stopped`. */
export async function promptToReseat(
  seating: number,
  pauseS: number | undefined,
  stopped: AbortSignal,
): Promise<void> {
  const waitS = pauseS ?? (process.stdin.isTTY ? undefined : UNATTENDED_S);
  const then = waitS === undefined ? 'Then press Enter.' : `Measuring starts on Enter, or in ${waitS} s.`;
  console.error(`Seating ${seating}: take the headset off and put it on again. ${then}`);
  stopped.throwIfAborted();
  const answered = new AbortController();
  const { signal } = answered;
  const lines = createInterface({ input: process.stdin, terminal: false });
  try {
    await Promise.race([
      once(lines, 'line', { signal }),
      once(stopped, 'abort', { signal }),
      waitS === undefined ? once(lines, 'close', { signal }) : sleep(1000 * waitS, undefined, { signal }),
    ]);
  } finally {
    answered.abort();
    lines.close();
  }
  stopped.throwIfAborted();
}
