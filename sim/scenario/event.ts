import { z } from 'zod';
import { driverFiles, leakRadiusMm } from './headset.js';

const insertFit = z.strictObject({
  depthMm: z
    .number()
    .min(-10)
    .max(10)
    .optional()
    .describe("How much deeper than at the start an insert's tip sits; negative is further out."),
  leakRadiusMm: leakRadiusMm.optional(),
});
export type InsertFit = z.output<typeof insertFit>;

export const eventSchema = z.strictObject({
  atS: z.number().min(0).describe('Time from the start of the program.'),
  reseat: z
    .union([z.literal(true), z.strictObject(driverFiles), insertFit])
    .describe(
      'true draws a new seating of a modeled headset. An insert also takes a depth and a leak, and a measured headset takes files.',
    ),
});
export type Reseat = z.output<typeof eventSchema>['reseat'];
