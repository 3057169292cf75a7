import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { scenarioKeysPage } from '../../scripts/scenario-keys.js';
import { scenarioJsonSchema } from '../../sim/scenario/json-schema.js';
import { ROOT } from '../support/cli.js';

it('has docs/scenario-keys.md in step with the schema: run "npm run docs" if not', async () => {
  const page = await scenarioKeysPage(JSON.parse(scenarioJsonSchema()));
  expect(page).toMatch(/`latencySamples` +\| whole, 1 to 48000 +\| `512`/);
  expect(readFileSync(join(ROOT, 'docs/scenario-keys.md'), 'utf8')).toBe(page);
});
