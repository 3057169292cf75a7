import type { Answer, Request } from './protocol.js';

/** A worker that takes one request at a time. Of those that wait, only the newest is kept. */
export class Lane {
  private worker?: Worker;
  private free = false;
  private running?: Request;
  private waiting?: Request;

  constructor(private readonly onAnswer: (answer: Answer, request: Request) => void) {}

  ask(request: Request): void {
    this.waiting = request;
    this.warmUp();
    this.next();
  }

  /** A simulation never yields, so the only way to stop one is to end its worker. */
  cancel(): void {
    this.waiting = undefined;
    if (this.running) this.end();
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
      if (data !== 'ready' && request) this.onAnswer(data, request);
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
