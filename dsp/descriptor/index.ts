import { bayesian } from './bayesian.js';
import { slopes } from './slopes.js';

export const METHODS = { bayesian, slopes } as const;
export type MethodName = keyof typeof METHODS;
