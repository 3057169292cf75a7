import { writeFileSync } from 'node:fs';
import { scenarioJsonSchema } from '../dist/sim/scenario/json-schema.js';
import { scenarioKeysPage } from './scenario-keys.js';

const page = await scenarioKeysPage(JSON.parse(scenarioJsonSchema()));
writeFileSync(new URL('../docs/scenario-keys.md', import.meta.url), page);
