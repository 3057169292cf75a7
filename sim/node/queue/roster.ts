// Who is on the queue. Every version of earbench must read and write these two sets alike, to know of the others.
import { randomUUID } from 'node:crypto';
import { hostname } from 'node:os';
import type { Redis } from 'ioredis';
import * as z from 'zod';
import { VERSION } from '../../version.generated.js';

export const PREFIX = 'earbench';

const memberSchema = z.object({
  id: z.uuid(),
  name: z.string(),
  version: z.string(),
  /** How many trials it runs at once. */
  threads: z.int().min(0),
});
export type Member = z.output<typeof memberSchema>;

/** How long a member stays listed after its last word. A study gets longer, since its trials go with it. */
const LEASE_MS = { workers: 5000, studies: 60_000 };
type Roll = keyof typeof LEASE_MS;

const keyOf = (roll: Roll): string => `${PREFIX}:${roll}`;

export function newMember(threads: number): Member {
  return { id: randomUUID(), name: `${hostname()}:${process.pid}`, version: VERSION, threads };
}

/** The server's clock, since the machines' own may disagree. */
async function nowMs(redis: Redis): Promise<number> {
  const [seconds, microseconds] = await redis.time();
  return 1000 * Number(seconds) + Math.floor(Number(microseconds) / 1000);
}

/** Lists a member, or renews its lease. Returns whether it was listed already. */
export async function announce(redis: Redis, roll: Roll, member: Member): Promise<boolean> {
  const added = await redis.zadd(keyOf(roll), (await nowMs(redis)) + LEASE_MS[roll], JSON.stringify(member));
  // A dead study must stay listed until someone has removed its keys. Dead workers leave none.
  if (roll === 'workers') await redis.pexpire(keyOf(roll), LEASE_MS[roll]);
  return added === 0;
}

export async function withdraw(redis: Redis, roll: Roll, member: Member): Promise<void> {
  await redis.zrem(keyOf(roll), JSON.stringify(member));
}

function membersIn(texts: readonly string[]): Member[] {
  return texts.flatMap((text) => {
    try {
      return [memberSchema.parse(JSON.parse(text))];
    } catch {
      return [];
    }
  });
}

/** The living members. Those whose lease has run out are handed to `bury`, and struck off. */
export async function rollCall(
  redis: Redis,
  roll: Roll,
  bury?: (member: Member) => Promise<void>,
): Promise<Member[]> {
  const [key, now] = [keyOf(roll), await nowMs(redis)];
  for (const text of await redis.zrangebyscore(key, '-inf', now)) {
    for (const member of membersIn([text])) await bury?.(member);
    await redis.zrem(key, text);
  }
  return membersIn(await redis.zrangebyscore(key, `(${now}`, '+inf'));
}
