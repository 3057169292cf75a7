import { z } from 'zod';

export const varySchema = z.record(z.string(), z.unknown());
