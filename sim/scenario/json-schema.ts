import * as z from 'zod';
import { scenarioSchema } from './schema.js';

/** The text of scenario.schema.json, in draft 7, which every YAML editor reads. */
export function scenarioJsonSchema(): string {
  return `${JSON.stringify(z.toJSONSchema(scenarioSchema, { io: 'input', target: 'draft-7' }), null, 2)}\n`;
}
