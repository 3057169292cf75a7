import { existsSync } from 'node:fs';
import { posix } from 'node:path';
import { expect, it } from 'vitest';
import { parse } from 'yaml';
import { checkConfig } from '../../formats/config/read.js';
import { rigSchema } from '../../hil/rig.js';
import { listeningTestSchema } from '../../sim/listening/schema.js';
import { readScenario } from '../../sim/scenario/read.js';
import { ROOT } from '../support/cli.js';
import { blocksOf, PAGES, textOf } from './blocks.js';

const YAML_BLOCKS = PAGES.flatMap((page) => blocksOf(page, 'yaml').map((block, k) => [page, k + 1, block]));

it.each(YAML_BLOCKS)('shows valid YAML in %s, block %i', (page, _, block) => {
  const keys = parse(block);
  const schema = (keys.device && rigSchema) ?? (keys.sets && listeningTestSchema);
  // What a fragment of a scenario takes for granted.
  const around = {
    sources: [{ name: 'talker' }],
    ...(block.includes('in-ear') && { headset: { type: 'insert' } }),
  };
  const config = schema ? checkConfig(keys, page, schema) : readScenario({ ...around, ...keys }, page);
  expect(config.warnings).toEqual([]);
});

const anchorsOf = (page) =>
  [...textOf(page).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );

it.each(PAGES)('links from %s only to what exists', (page) => {
  const broken = [...textOf(page).matchAll(/\]\((?!https?:)([^)# ]*)#?([^) ]*)\)/g)].filter(
    ([, file, anchor]) => {
      const target = file ? posix.join(posix.dirname(page), file) : page;
      return !existsSync(posix.join(ROOT, target)) || (anchor && !anchorsOf(target).includes(anchor));
    },
  );
  expect(broken.map(([link]) => link)).toEqual([]);
});

it('lists every page in the README', () => {
  expect(PAGES.slice(1).filter((page) => !textOf('README.md').includes(`(${page})`))).toEqual([]);
});
