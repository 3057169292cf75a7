import { createHash } from 'node:crypto';
import { existsSync } from 'node:fs';
import { dirname, parse } from 'node:path';
import { readConfig, type Config, type KeyPath } from '../../../formats/config/read.js';
import { decodeText } from '../../../formats/text.js';
import { listeningTestSchema, type ListeningTest } from '../../listening/schema.js';
import type { Design } from '../../listening/trials.js';
import { resolveFrom } from '../load.js';
import { readInputFile } from '../read-file.js';

export interface LoadedTest {
  readonly path: string;
  readonly config: Config<ListeningTest>;
  readonly design: Design;
  /** Changes with the sets and how they are made, but not with the title, comments or layout. */
  readonly fingerprint: string;
  readonly warnings: readonly string[];
  /** Where a file that the test names is. */
  readonly locate: (name: string) => string;
}

function refuseTwins(config: Config<ListeningTest>, named: readonly { name: string }[], at: KeyPath): void {
  const k = named.findIndex(({ name }, k) => named.findIndex((other) => other.name === name) < k);
  if (k >= 0)
    throw config.error([...at, k, 'name'], `"${named[k].name}" is used twice. Give each its own name.`);
}

function checkPairs(config: Config<ListeningTest>): void {
  const test = config.value;
  refuseTwins(config, test.sets, ['sets']);
  for (const [s, set] of test.sets.entries()) {
    refuseTwins(config, set.pairs, ['sets', s, 'pairs']);
    for (const [p, pair] of set.pairs.entries()) {
      const { real, virtual, anchor } = pair;
      const simulates = [pair.scenario, pair.set, pair.trainS, pair.trainWithReal].some(
        (key) => key !== undefined,
      );
      const problem = [
        real &&
          simulates &&
          'a pair is either files or simulated. Remove real, or the keys of the simulation.',
        anchor && virtual && 'an anchor plays the real sound twice. Remove virtual.',
        virtual && !real && 'has a virtual file but no real one. Add real.',
        real && !virtual && !anchor && 'has a real file but no virtual one. Add virtual, or anchor: true.',
        !real &&
          !(pair.scenario ?? set.scenario ?? test.scenario) &&
          'has nothing to play. Give it real and virtual files, or a scenario.',
      ].find(Boolean);
      if (problem) throw config.error(['sets', s, 'pairs', p], problem);
    }
  }
}

/** Reads and checks the test file alone, so that ratings can be analyzed without the stimuli. */
export async function loadTest(path: string): Promise<LoadedTest> {
  const { text, warnings } = decodeText(await readInputFile(path), path);
  const config = readConfig(text, path, listeningTestSchema);
  checkPairs(config);
  const { name = parse(path).name, ...content } = config.value;
  return {
    path,
    config,
    design: { name, sets: content.sets },
    fingerprint: createHash('sha256').update(JSON.stringify(content)).digest('hex'),
    warnings: [...warnings, ...config.warnings],
    locate: (file) => resolveFrom(dirname(path), file),
  };
}

/** A bare word that names no file beside the test is a built-in scenario. */
export function locateScenario({ locate }: LoadedTest, name: string): string {
  return /^[\w-]+$/.test(name) && !existsSync(locate(name)) ? name : locate(name);
}
