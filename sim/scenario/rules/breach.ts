import type { KeyPath } from '../../../formats/config/read.js';

/** The key that breaks a rule, and a message without its final full stop. */
export type Breach = readonly [path: KeyPath, message: string];
