import { writeFileSync } from 'node:fs';
import { scenarioJsonSchema } from '../dist/sim/scenario/json-schema.js';

writeFileSync(new URL('../dist/scenario.schema.json', import.meta.url), scenarioJsonSchema());
