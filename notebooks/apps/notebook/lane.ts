import type { Answer, Request } from './protocol.js';

/** A run looks for messages often, but not while it reads files or calibrates. */
const PATIENCE_MS = 1500;

/** A worker that takes one request at a time. Of those that wait, only the newest is kept. */
export class Lane {
  private worker?: Worker;
  private free = false;
  private running?: Request;
  private waiting?: Request;
  private dropped?: Request;

  constructor(private readonly onAnswer: (answer: Answer, request: Request) => void) {}

  ask(request: Request): void {
    this.waiting = request;
    this.warmUp();
    this.next();
  }

  /** Nothing more is heard of what was asked. The worker lives on if it can, with the files that it has decoded. */
  cancel(): void {
    this.waiting = undefined;
    const { running } = this;
    if (!running || running === this.dropped) return;
    this.dropped = running;
    this.worker!.postMessage('cancel');
    setTimeout(() => {
      if (this.running !== running) return;
      this.end();
      this.warmUp();
    }, PATIENCE_MS);
  }

  warmUp(): void {
    if (this.worker) return;
    const worker = (this.worker = new Worker('/worker.js', { type: 'module' }));
    worker.onmessage = ({ data }: MessageEvent<Answer | 'ready'>) => {
      if (worker !== this.worker) return;
      const request = this.running;
      if (data === 'ready' || data.kind !== 'progress') {
        [this.free, this.running] = [true, undefined];
        this.next();
      }
      if (data !== 'ready' && request && request !== this.dropped) this.onAnswer(data, request);
    };
    worker.onerror = () => {
      if (worker !== this.worker) return;
      const request = this.waiting ?? this.running;
      this.waiting = undefined;
      this.end();
      const message = 'The simulator could not start. Is earbench notebook still running?';
      if (request) this.onAnswer({ kind: 'problem', message }, request);
    };
  }

  private next(): void {
    if (!this.free || !this.waiting) return;
    [this.free, this.running, this.waiting] = [false, this.waiting, undefined];
    this.worker!.postMessage(this.running);
  }

  private end(): void {
    this.worker?.terminate();
    [this.free, this.running, this.worker] = [false, undefined, undefined];
  }
}
