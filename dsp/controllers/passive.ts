import * as z from 'zod';
import { commonOptions, defineController } from './definition.js';

export const passive = defineController({
  options: z
    .strictObject({ type: z.literal('passive'), ...commonOptions })
    .describe('Drives nothing: Case I.'),
  needs: () => ({}),
  create: () => ({
    process({ frames }, drive) {
      for (const ear of drive) ear.fill(0, 0, frames);
    },
  }),
});
