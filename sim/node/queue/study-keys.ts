// What a study keeps in Redis: a BullMQ queue named by its id, and its files. All keys share one prefix.
import type { Redis } from 'ioredis';
import { PREFIX, rollCall, type Member } from './roster.js';

/** A file goes in pieces, so that no command is slow enough to look like a dead server. */
const PIECE_BYTES = 1 << 20;

const filesKey = (study: Member): string => `${PREFIX}:${study.id}:files`;

export async function uploadFile(
  redis: Redis,
  study: Member,
  name: string,
  bytes: Uint8Array,
): Promise<void> {
  for (let at = 0; at < bytes.length; at += PIECE_BYTES) {
    await redis.hset(filesKey(study), `${at}/${name}`, Buffer.from(bytes.subarray(at, at + PIECE_BYTES)));
  }
  await redis.hset(filesKey(study), `size/${name}`, bytes.length);
}

/** Undefined if the study has no such file. */
export async function downloadFile(
  redis: Redis,
  study: Member,
  name: string,
): Promise<SharedArrayBuffer | undefined> {
  const size = await redis.hget(filesKey(study), `size/${name}`);
  if (size === null) return undefined;
  const bytes = new Uint8Array(new SharedArrayBuffer(Number(size)));
  for (let at = 0; at < bytes.length; at += PIECE_BYTES) {
    const piece = await redis.hgetBuffer(filesKey(study), `${at}/${name}`);
    if (!piece) return undefined;
    bytes.set(piece, at);
  }
  return bytes.buffer;
}

export async function removeStudyKeys(redis: Redis, study: Member): Promise<void> {
  for await (const keys of redis.scanStream({ match: `${PREFIX}:${study.id}:*`, count: 1000 })) {
    if ((keys as string[]).length > 0) await redis.unlink(keys as string[]);
  }
}

/** The studies under way. Whoever asks also clears away those whose submitter was killed. */
export function liveStudies(redis: Redis): Promise<Member[]> {
  return rollCall(redis, 'studies', (study) => removeStudyKeys(redis, study));
}
