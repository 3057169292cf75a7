import { lastOf } from '../options.js';

export const portOption = {
  type: 'number',
  requiresArg: true,
  coerce: lastOf<number>,
  describe: 'Port on 127.0.0.1; by default any free one',
} as const;
