import { extname } from 'node:path';
import { Piscina } from 'piscina';
import { namedFiles } from '../../study/named-files.js';
import type { TrialOutcome } from '../../study/run-trial.js';
import type { Runner } from './runner.js';

export interface Task {
  /** Tells one study's files from another's of the same name. */
  readonly study: string;
  readonly given: unknown;
  /** Shared, so that sending them with every trial costs nothing. */
  readonly files: ReadonlyMap<string, SharedArrayBuffer>;
  /** Where the user's modules lie. Without it, as from a queue, the thread runs no code of theirs. */
  readonly moduleFolder?: string;
}

const IDLE_MS = 30_000;
const EXTENSION = extname(import.meta.url);
const THREAD = new URL(`thread${EXTENSION}`, import.meta.url).href;
/** A thread does not inherit the loader that runs the sources in development. */
const LOADER = `import { register } from 'node:module'; register('ts-node/esm', ${JSON.stringify(import.meta.url)});`;

/** Threads that run trials. One that dies fails its trial, and is replaced. */
export class TrialPool {
  private readonly threads: Piscina<Task, TrialOutcome>;
  private closed = false;

  constructor(size: number, filename = THREAD) {
    this.threads = new Piscina({
      filename,
      minThreads: 0,
      maxThreads: size,
      idleTimeout: IDLE_MS,
      // Both keep a thread's memory flat: no histograms, and an event loop that turns between trials.
      recordTiming: false,
      atomics: 'disabled',
      ...(EXTENSION === '.ts' && {
        execArgv: ['--import', `data:text/javascript,${encodeURIComponent(LOADER)}`],
      }),
    });
    // A thread that dies between trials has harmed none.
    this.threads.on('error', () => undefined);
  }

  async run(task: Task): Promise<TrialOutcome> {
    try {
      return await this.threads.run(task);
    } catch (error) {
      // Being cut short is no result of the trial.
      if (this.closed) return new Promise(() => undefined);
      return {
        failure: `The worker thread crashed: ${error instanceof Error ? error.message : String(error)}`,
      };
    }
  }

  close(): Promise<void> {
    this.closed = true;
    return this.threads.destroy();
  }
}

function shared(bytes: Uint8Array): SharedArrayBuffer {
  const buffer = new SharedArrayBuffer(bytes.length);
  new Uint8Array(buffer).set(bytes);
  return buffer;
}

export function localRunner(
  files: ReadonlyMap<string, Uint8Array>,
  workers: number,
  moduleFolder?: string,
): Runner {
  const pool = new TrialPool(workers);
  const all = new Map([...files].map(([name, bytes]) => [name, shared(bytes)]));
  return {
    // One waits for each thread, so that none stands idle.
    capacity: () => 2 * workers,
    run({ given, scenario }) {
      const own = [...namedFiles(scenario).keys()].map((name) => [name, all.get(name)!] as const);
      return pool.run({ study: 'local', given, files: new Map(own), moduleFolder });
    },
    close: () => pool.close(),
  };
}
