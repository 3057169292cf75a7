// The side of the queue that owns a study.
import * as z from 'zod';
import { shorten } from '../../../formats/config/problems.js';
import type { TrialOutcome } from '../../study/run-trial.js';
import { VERSION } from '../../version.generated.js';
import type { Runner } from '../study/runner.js';
import type { QueueAddress } from './address.js';
import { Link } from './link.js';
import { announce, newMember, PREFIX, rollCall, withdraw, type Member } from './roster.js';
import { liveStudies, removeStudyKeys, uploadFile } from './study-keys.js';

/** Under way at least, so that a worker that joins finds work. */
const MIN_JOBS = 16;
/** A job leaves a few events, so the stream below holds those of all that are under way. */
const MAX_JOBS = 2000;
const MAX_EVENTS = 5 * MAX_JOBS;

const metrics = z.record(z.string(), z.number().nullable());
const run = z.object({
  id: z.string(),
  status: z.enum(['ok', 'diverged', 'invalid']),
  reason: z.string().optional(),
  left: metrics,
  right: metrics,
  profiles: z.object({}),
});
const outcomeSchema = z.union([
  z.object({ failure: z.string() }),
  z.object({ runs: z.array(run), warnings: z.array(z.string()) }),
]);

/** Tells the user of each change among the workers, and returns how many threads can serve the study. */
function watchWorkers(shown: string, say: (line: string) => void): (workers: Member[]) => number {
  const refused = new Set<string>();
  let before: number | undefined;
  return (workers) => {
    for (const { id, name, version } of workers) {
      if (version === VERSION || refused.has(id)) continue;
      refused.add(id);
      say(
        `warning: The worker ${shorten(name)} refuses this study: it has earbench version ${shorten(version)}, and the study needs ${VERSION}.`,
      );
    }
    const able = workers.filter(({ version }) => version === VERSION);
    const threads = able.reduce((sum, worker) => sum + worker.threads, 0);
    if (threads !== before) {
      say(
        threads === 0
          ? `Waiting for workers at ${shown}. Start one with: earbench worker --queue <the same address>`
          : `Workers: ${able.length}, with ${threads} thread${threads === 1 ? '' : 's'}.`,
      );
    }
    return (before = threads);
  };
}

/** Connects, and offers a study to the workers. Its trials wait until the files are there. */
export async function queueRunner(
  address: QueueAddress,
  files: ReadonlyMap<string, Uint8Array>,
  say: (line: string) => void,
): Promise<Runner> {
  const link = await Link.open(address);
  const { redis, bullmq } = link;
  const study = newMember(0);
  await link.guard(announce(redis, 'studies', study)).catch(async (error: unknown) => {
    await link.close();
    throw error;
  });

  // A queue of its own: a worker of another version never takes from it, and it can be removed whole.
  const options = { connection: link.connect(), prefix: PREFIX };
  const queue = new bullmq.Queue(study.id, { ...options, streams: { events: { maxLen: MAX_EVENTS } } });
  const events = new bullmq.QueueEvents(study.id, { ...options, lastEventId: '0' });
  queue.on('error', link.fail);
  events.on('error', link.fail);

  const waiting = new Map<string, (outcome: TrialOutcome) => void>();
  const settle = (jobId: string, outcome: unknown): void => {
    const isSound = outcomeSchema.safeParse(outcome).success;
    waiting.get(jobId)?.(
      isSound ? (outcome as TrialOutcome) : { failure: "The worker's answer is malformed." },
    );
    waiting.delete(jobId);
  };
  events.on('completed', ({ jobId, returnvalue }) => settle(jobId, returnvalue));
  events.on('failed', ({ jobId, failedReason }) =>
    settle(jobId, { failure: `The queue gave the trial up: ${failedReason}` }),
  );

  let threads = 0;
  const watch = watchWorkers(address.shown, say);
  link.poll(async () => {
    if (!(await announce(redis, 'studies', study)))
      throw new Error('it no longer has the study; it was emptied, or this process was paused');
    await liveStudies(redis);
    threads = watch(await rollCall(redis, 'workers'));
  });
  const uploaded = (async () => {
    for (const [name, bytes] of files) await uploadFile(redis, study, name, bytes);
  })();
  uploaded.catch(link.fail);

  const submit = async (jobId: string, scenario: unknown): Promise<TrialOutcome> => {
    await uploaded;
    const outcome = new Promise<TrialOutcome>((resolve) => waiting.set(jobId, resolve));
    await queue.add('trial', { scenario }, { jobId, removeOnComplete: true, removeOnFail: true });
    return outcome;
  };
  return {
    capacity: () => Math.min(Math.max(MIN_JOBS, 3 * threads), MAX_JOBS),
    run: ({ number, given }) => link.guard(submit(`trial-${number}`, given)),
    close: () =>
      link.close(async () => {
        // A trial that fails because its files are being removed must not be recorded.
        waiting.clear();
        void events.close().catch(() => undefined);
        await queue.close();
        await removeStudyKeys(redis, study);
        await withdraw(redis, 'studies', study);
      }),
  };
}
