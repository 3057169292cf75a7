import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { deserialize, serialize } from 'node:v8';
import type { SoundPair } from '../../listening/sound.js';
import { writeOutputFile } from '../write-file.js';

function read(path: string): SoundPair | undefined {
  try {
    return deserialize(readFileSync(path)) as SoundPair;
  } catch {
    return undefined;
  }
}

/** Keeps simulated pairs beside the ratings, so that a restart is quick, and an upgrade does not change a test that is under way. */
export class SoundCache {
  private readonly folder: string;
  private readonly used = new Set<string>();

  constructor(out: string) {
    this.folder = join(out, '.sounds');
  }

  /** `settings` and the contents of `files` must be all that `render` depends on. */
  async get(
    settings: unknown,
    files: Iterable<string>,
    render: () => Promise<SoundPair>,
  ): Promise<SoundPair> {
    const hash = createHash('sha256').update(JSON.stringify(settings));
    for (const file of [...files].sort()) hash.update(readFileSync(file));
    const name = hash.digest('hex');
    this.used.add(name);
    const kept = read(join(this.folder, name));
    if (kept) return kept;
    const pair = await render();
    writeOutputFile(join(this.folder, name), serialize(pair), []);
    return pair;
  }

  /** Removes what earlier forms of the test left. */
  prune(): void {
    for (const name of existsSync(this.folder) ? readdirSync(this.folder) : [])
      if (/^[\da-f]{64}$/.test(name) && !this.used.has(name)) rmSync(join(this.folder, name));
  }
}
