import * as z from 'zod';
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

const atS = z.number().min(0).describe('Time from the start of the program.');
const reseat = z
  .union([z.literal(true), z.strictObject(driverFiles), insertFit])
  .describe(
    'true draws a new seating of a modeled headset. An insert also takes a depth and a leak, and a measured headset takes files.',
  );
export type Reseat = z.output<typeof reseat>;

const source = z.union([z.int().min(0), z.string()]);

export const eventSchema = z.union([
  z.strictObject({ atS, reseat }),
  z.strictObject({
    atS,
    start: source.describe('The name of a source, or its index from 0. It is silent until its first start.'),
  }),
  z.strictObject({ atS, stop: source.describe('The name of a source, or its index from 0.') }),
]);

/** The source that an event starts or stops, if it does. The index is −1 if there is no such source. */
export function switchOf(
  event: z.output<typeof eventSchema>,
  sources: readonly { name?: string }[],
): { index: number; on: boolean } | undefined {
  if ('reseat' in event) return undefined;
  const which = 'start' in event ? event.start : event.stop;
  const named = sources.findIndex(({ name }) => name === String(which));
  return {
    index: named < 0 && typeof which === 'number' && which < sources.length ? which : named,
    on: 'start' in event,
  };
}
