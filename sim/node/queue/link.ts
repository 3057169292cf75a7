import { setMaxListeners } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Redis, RedisOptions } from 'ioredis';
import { UnavailableError } from '../../unavailable-error.js';
import type { QueueAddress } from './address.js';

type BullMq = typeof import('bullmq');

const CONNECT_MS = 5000;
/** A server that says nothing for this long is as good as gone. */
const SILENCE_MS = 10_000;
const FAREWELL_MS = 1000;
const POLL_MS = 500;

async function loadPackages(): Promise<[BullMq, { Redis: typeof Redis }]> {
  try {
    return await Promise.all([import('bullmq'), import('ioredis')]);
  } catch (error) {
    if (!/MODULE_NOT_FOUND/.test((error as NodeJS.ErrnoException).code ?? '')) throw error;
    throw new UnavailableError(
      '--queue needs the optional packages bullmq and ioredis, which are not installed. ' +
        'Install earbench again without --omit=optional, or run beside it: npm install bullmq@6 ioredis',
    );
  }
}

/** One process's connections to Redis. They never reconnect: the first trouble rejects `lost`. */
export class Link {
  /** For our own short commands. BullMQ gets others, since it blocks on them. */
  readonly redis: Redis;
  readonly lost: Promise<never>;
  private reject!: (error: Error) => void;
  private state: 'connecting' | 'open' | 'lost' | 'closed' = 'connecting';
  private readonly clients = new Set<Redis>();
  private readonly stopped = new AbortController();

  static async open(address: QueueAddress): Promise<Link> {
    const [bullmq, { Redis }] = await loadPackages();
    const link = new Link(address, bullmq, (options) => new Redis({ ...options, replyMapping: undefined }));
    try {
      await link.guard(link.redis.ping());
    } catch (error) {
      await link.close();
      throw error;
    }
    link.state = 'open';
    return link;
  }

  private constructor(
    private readonly address: QueueAddress,
    readonly bullmq: BullMq,
    private readonly create: (options: RedisOptions) => Redis,
  ) {
    this.lost = new Promise((_, reject) => (this.reject = reject));
    this.lost.catch(() => undefined);
    setMaxListeners(0, this.stopped.signal);
    this.redis = this.connect({ commandTimeout: SILENCE_MS });
    // Only ours is watched for its end: BullMQ closes its own when it is done with them.
    this.redis.on('end', () => this.fail(new Error('the connection was closed')));
  }

  get isOpen(): boolean {
    return this.state === 'open';
  }

  connect(more?: RedisOptions): Redis {
    const client = this.create({
      ...this.address.options,
      connectTimeout: CONNECT_MS,
      disconnectTimeout: 0,
      retryStrategy: null,
      maxRetriesPerRequest: null,
      ...more,
    });
    // BullMQ makes copies, which `close` must reach too.
    client.duplicate = (options?: RedisOptions) => this.connect(options);
    client.on('error', this.fail).on('end', () => this.clients.delete(client));
    this.clients.add(client);
    return client;
  }

  readonly fail = (error: unknown): void => {
    if (this.state === 'lost' || this.state === 'closed') return;
    const { shown, options } = this.address;
    // Only the words are passed on: the error itself may hold the command that sent the password.
    const { message, code } = error as NodeJS.ErrnoException;
    const cause = (message || code || 'no answer').replace(/\.$/, '');
    // A server that does not know a command quotes its arguments.
    const safe = options.password && cause.includes("'") ? cause.replaceAll(options.password, '***') : cause;
    const what = this.state === 'open' ? 'lost the queue' : 'cannot reach the queue';
    this.state = 'lost';
    this.stopped.abort();
    this.reject(new UnavailableError(`${shown}: ${what}: ${safe}.`));
  };

  /** Awaits work on Redis. If it fails, or the link does first, rejects with an UnavailableError. */
  guard<T>(work: Promise<T>): Promise<T> {
    const { signal } = this.stopped;
    // Not a race with `lost`, which would hold on to every result for as long as the link lives.
    return new Promise((resolve, reject) => {
      const stop = (): void => void this.lost.catch(reject);
      if (signal.aborted) stop();
      else signal.addEventListener('abort', stop, { once: true });
      void work.then(resolve, this.fail).finally(() => signal.removeEventListener('abort', stop));
    });
  }

  /** Calls `look` twice a second while the link is open. It is also how a silent server is noticed. */
  poll(look: () => Promise<void>): void {
    const loop = async (): Promise<void> => {
      while (this.isOpen) {
        await look();
        await sleep(POLL_MS, undefined, { signal: this.stopped.signal });
      }
    };
    loop().catch(this.fail);
  }

  /** Gives `farewell` a moment to tidy up, then drops every connection. */
  async close(farewell?: () => Promise<unknown>): Promise<void> {
    if (this.state === 'closed') return;
    this.state = 'closed';
    this.stopped.abort();
    await Promise.race([farewell?.().catch(() => undefined), sleep(FAREWELL_MS, undefined, { ref: false })]);
    for (const client of this.clients) client.disconnect();
  }
}
