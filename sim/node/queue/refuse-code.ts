import { InputError } from '../../../formats/input-error.js';

/**
 * Only data may cross the queue. Submitter and worker both call this on a trial's scenario as it is written,
 * before anything acts on it. Any key that would make earbench load code belongs here.
 */
export function refuseCode(given: unknown): void {
  const { controllers } = Object(given) as { controllers?: unknown };
  const index = Array.isArray(controllers) ? controllers.findIndex((entry) => 'module' in Object(entry)) : -1;
  if (index < 0) return;
  throw new InputError(
    `controllers.${index}.module: workers never run code that came through a queue. Run this study without --queue.`,
  );
}
