import { setTimeout as sleep } from 'node:timers/promises';
import { openCard, type Card } from '../../hil/card.js';
import type { Rig } from '../../hil/rig.js';
import { interruptible } from '../interrupt.js';

/** How long `work` may take to save once the device has stopped. */
const SAVING_MS = 2000;

async function givenUp({ stopped }: Card, done: AbortSignal): Promise<never> {
  await new Promise((resolve) => stopped.addEventListener('abort', resolve));
  await sleep(SAVING_MS, undefined, { signal: done });
  // An unanswered prompt would keep the command alive.
  process.stdin.destroy();
  throw stopped.reason;
}

/**
 * Runs `work` with the rig's card open, and closes it whatever happens:
 *
 *     return withCard(rig, (card) => measure(card, rig));
 *
 * Only the audio runs in the watched child process, so `work` prints, prompts and throws like any command.
 * If the device stops, or on Ctrl-C, the outputs fall silent, `card.stopped` is aborted (hand it to prompts), and
 * `card.play` rejects with UnavailableError. `work` then has two seconds to save what it has.
 */
export async function withCard<T>(rig: Rig, work: (card: Card) => Promise<T>): Promise<T> {
  const card = await openCard(rig);
  const done = new AbortController();
  try {
    const working = work(card);
    return await interruptible(Promise.race([working, givenUp(card, done.signal)]), async () => {
      await Promise.allSettled([card.close(), working]);
    });
  } finally {
    done.abort();
    await card.close();
  }
}
