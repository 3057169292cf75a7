import { fork, type ChildProcess } from 'node:child_process';
import { extname } from 'node:path';
import type { Readable, Writable } from 'node:stream';
import { UnavailableError } from '../../sim/unavailable-error.js';
import type { AudioDevice } from './devices.js';
import {
  INPUTS_FD,
  OUTPUTS_FD,
  PULSE_MS,
  TEARDOWN_MS,
  type Answers,
  type Order,
  type Report,
} from './protocol.js';

const EXTENSION = extname(import.meta.url);
/** A child does not inherit the loader that runs the sources in development. */
const LOADER = `import { register } from 'node:module'; register('ts-node/esm', ${JSON.stringify(import.meta.url)});`;

/** How long the device may take to open, and then to ask for each next block. */
const OPENING_MS = 30_000;
const RUNNING_MS = 2250;

/** The session's handle on the audio process, and its watchdog: when a device goes, PortAudio neither says so nor closes. */
export class AudioProcess {
  readonly inputs: Readable;
  readonly outputs: Writable;
  private readonly child: ChildProcess;
  private readonly ended: Promise<unknown>;
  private readonly stopping = new AbortController();
  private readonly watchdog = setInterval(() => this.look(), PULSE_MS);
  private waiting?: { resolve(value: unknown): void; reject(error: Error): void };
  private running = false;
  private quietMs = 0;

  constructor() {
    this.child = fork(new URL(`main${EXTENSION}`, import.meta.url), {
      // ALSA and JACK print at length about devices that nobody asked for.
      stdio: [
        'ignore',
        'ignore',
        process.env.EARBENCH_AUDIO_LOG ? 'inherit' : 'ignore',
        'pipe',
        'pipe',
        'ipc',
      ],
      execArgv: EXTENSION === '.ts' ? ['--import', `data:text/javascript,${encodeURIComponent(LOADER)}`] : [],
    });
    this.inputs = this.child.stdio[INPUTS_FD] as Readable;
    this.outputs = this.child.stdio[OUTPUTS_FD] as Writable;
    // A broken pipe is followed by the exit, which says more.
    for (const pipe of [this.inputs, this.outputs]) pipe.on('error', () => undefined);
    this.inputs.on('data', () => (this.quietMs = 0));
    this.child.on('message', (report: Report) => this.hear(report));
    this.ended = new Promise((resolve) => {
      this.child.on('error', ({ message }) => resolve(message));
      this.child.on('exit', (code, signal) => resolve(signal ?? `code ${code}`));
    }).then((how) =>
      this.stop(
        `The audio process ended (${String(how)}). Set EARBENCH_AUDIO_LOG=1 to see the driver's messages.`,
      ),
    );
  }

  get stopped(): AbortSignal {
    return this.stopping.signal;
  }

  /** One order at a time. */
  async ask<T extends Order>(order: T): Promise<Answers[T['type']]> {
    this.stopped.throwIfAborted();
    const answer = await new Promise((resolve, reject) => {
      this.waiting = { resolve, reject };
      this.child.send(order, () => undefined);
    });
    this.running = true;
    return answer as Answers[T['type']];
  }

  async close(): Promise<void> {
    this.stop('The take was interrupted.');
    await this.ended;
  }

  private hear(report: Report): void {
    this.quietMs = 0;
    if (report.type === 'answer') this.waiting?.resolve(report.value);
    if (report.type === 'failure') this.stop(report.message);
  }

  /** Counts looks rather than time, so that the session's own long computations are not held against the device. */
  private look(): void {
    this.quietMs += PULSE_MS;
    if (this.quietMs < (this.running ? RUNNING_MS : OPENING_MS)) return;
    const what = this.running ? 'The sound device stopped' : 'The sound device does not answer';
    this.stop(`${what}. Check its cable and power, and that its audio server is still running.`);
    this.child.kill('SIGKILL');
  }

  private stop(message: string): void {
    if (this.stopped.aborted) return;
    const error = new UnavailableError(message);
    clearInterval(this.watchdog);
    this.stopping.abort(error);
    this.waiting?.reject(error);
    for (const pipe of [this.inputs, this.outputs]) pipe.destroy();
    if (this.child.connected) this.child.disconnect();
    setTimeout(() => this.child.kill('SIGKILL'), TEARDOWN_MS).unref();
  }
}

/** What PortAudio sees now. */
export async function listDevices(): Promise<AudioDevice[]> {
  const audio = new AudioProcess();
  try {
    return await audio.ask({ type: 'list' });
  } finally {
    await audio.close();
  }
}
