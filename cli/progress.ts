import { SingleBar } from 'cli-progress';

/** Work that is over sooner needs no bar. */
const QUIET_MS = 1000;
/** In a log file, a line this often. */
const LOG_EVERY_MS = 10_000;
const STEPS = 10_000;

function durationText(seconds: number): string {
  if (seconds < 120) return `${seconds} s`;
  return seconds < 7200 ? `${Math.round(seconds / 60)} min` : `${(seconds / 3600).toFixed(1)} h`;
}

let shown: SingleBar | undefined;

/** Prints a line on standard error. The bar makes way, and comes back with the next progress. */
export function say(line: string): void {
  if (process.stderr.isTTY && shown?.isActive) shown.stop();
  console.error(line);
}

/** Runs `work` with a progress bar on standard error. `work` reports the share that is done, from 0 to 1. */
export async function withProgress<T>(
  label: string,
  work: (onProgress: (share: number) => void) => Promise<T>,
): Promise<T> {
  const bar = new SingleBar({
    format: `${label} [{bar}] {percentage}%, {left} left`,
    stream: process.stderr,
    barsize: 30,
    clearOnComplete: true,
    linewrap: true,
    noTTYOutput: true,
    notTTYSchedule: LOG_EVERY_MS,
  });
  shown = bar;
  const showAt = performance.now() + (process.stderr.isTTY ? QUIET_MS : LOG_EVERY_MS / 2);
  let first: { share: number; ms: number } | undefined;
  try {
    return await work((share) => {
      const ms = performance.now();
      first ??= { share, ms };
      if (ms < showAt || share <= first.share) return;
      const seconds = Math.ceil(((1 - share) * (ms - first.ms)) / (share - first.share) / 1000);
      const left = durationText(seconds);
      if (bar.isActive) bar.update(share * STEPS, { left });
      else bar.start(STEPS, share * STEPS, { left });
    });
  } finally {
    if (bar.isActive) bar.stop();
  }
}
