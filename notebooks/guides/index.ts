import { canalResonances } from './canal-resonances.js';
import { cases } from './cases.js';
import { earsDiffer } from './ears-differ.js';
import type { Guide } from './guide.js';

export const GUIDES: readonly Guide[] = [canalResonances, cases, earsDiffer];
