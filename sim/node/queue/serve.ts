// The side of the queue that runs trials. It is handed data only, and reads nothing from its own disk.
import type { Worker } from 'bullmq';
import { shorten } from '../../../formats/config/problems.js';
import { readScenario } from '../../scenario/read.js';
import { namedFiles } from '../../study/named-files.js';
import { failureOf, type TrialOutcome } from '../../study/run-trial.js';
import { VERSION } from '../../version.generated.js';
import { TrialPool } from '../study/pool.js';
import type { QueueAddress } from './address.js';
import { Link } from './link.js';
import { refuseCode } from './refuse-code.js';
import { announce, newMember, PREFIX, withdraw, type Member } from './roster.js';
import { downloadFile, liveStudies, removeStudyKeys } from './study-keys.js';

/** Trials run on other threads, so a live worker renews its locks in time however long they take. */
const LOCK_MS = 4000;
const STALL_CHECK_MS = 1000;
/** A trial that was under way on more dead workers than this is taken to be what kills them. */
const MAX_STALLS = 5;

export interface Server {
  /** Rejects with an UnavailableError when the queue is lost. */
  readonly lost: Promise<never>;
  close(): Promise<void>;
}

function workOn(study: Member, link: Link, pool: TrialPool, threads: number): Worker {
  const downloads = new Map<string, Promise<SharedArrayBuffer | undefined>>();
  const runJob = async (data: unknown): Promise<TrialOutcome> => {
    const given = (Object(data) as { scenario?: unknown }).scenario;
    let names: Iterable<string>;
    try {
      refuseCode(given);
      // Wrapped, so that text is a wrong value and not YAML.
      names = namedFiles(
        readScenario(typeof given === 'object' && given ? given : [given], 'scenario').value,
      ).keys();
    } catch (error) {
      return failureOf(error);
    }
    const files = new Map<string, SharedArrayBuffer>();
    for (const name of names) {
      if (!downloads.has(name)) downloads.set(name, link.guard(downloadFile(link.redis, study, name)));
      // Our lost link is no fault of the trial: left unanswered, it goes to another worker.
      const bytes = await downloads.get(name)!.catch(() => new Promise<never>(() => undefined));
      if (bytes) files.set(name, bytes);
    }
    return pool.run({ study: study.id, given, files });
  };

  const connection = link.connect();
  const worker = new link.bullmq.Worker(study.id, (job) => runJob(job.data), {
    connection,
    prefix: PREFIX,
    // One more than the threads, to hide the trip to the server.
    concurrency: threads + 1,
    lockDuration: LOCK_MS,
    stalledInterval: STALL_CHECK_MS,
    maxStalledCount: MAX_STALLS,
  });
  // A lost lock, or a job removed with its study, is routine. The link notices a lost server.
  worker.on('error', () => undefined);
  worker.on('closed', () => connection.disconnect());
  connection.on('end', () => {
    if (worker.closing === undefined) link.fail(new Error('the connection was closed'));
  });
  return worker;
}

/** Runs the trials of every study on the queue that has our version, `threads` at a time. */
export async function serve(
  address: QueueAddress,
  threads: number,
  say: (line: string) => void,
): Promise<Server> {
  const link = await Link.open(address);
  const { redis } = link;
  const self = newMember(threads);
  const pool = new TrialPool(threads);
  const known = new Map<string, { study: Member; worker?: Worker }>();

  const join = (study: Member): void => {
    const from = `the study from ${shorten(study.name)}`;
    const matches = study.version === VERSION;
    say(
      matches
        ? `Working on ${from}.`
        : `warning: Refusing ${from}: it needs earbench version ${shorten(study.version)}, and this is ${VERSION}.`,
    );
    known.set(study.id, { study, worker: matches ? workOn(study, link, pool, threads) : undefined });
  };

  say(`Waiting for studies at ${address.shown}, with ${threads} thread${threads === 1 ? '' : 's'}.`);
  link.poll(async () => {
    await announce(redis, 'workers', self);
    const live = await liveStudies(redis);
    if (!link.isOpen) return;
    for (const study of live) if (!known.has(study.id)) join(study);
    for (const [id, { study, worker }] of known) {
      if (live.some((other) => other.id === id)) continue;
      known.delete(id);
      if (!worker) continue;
      await worker.close(true);
      // Looking for work may have written keys since the submitter removed them.
      await removeStudyKeys(redis, study);
      say(`Done with the study from ${shorten(study.name)}.`);
    }
  });

  return {
    lost: link.lost,
    async close() {
      const leave = (): Promise<unknown> =>
        Promise.all([
          withdraw(redis, 'workers', self),
          ...[...known.values()].map(async ({ worker }) => worker?.close(true)),
        ]);
      await Promise.all([link.close(leave), pool.close()]);
    },
  };
}
