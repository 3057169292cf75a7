import * as z from 'zod';
import { AVERAGE_CANAL } from '../../models/ear/canal.js';
import { fileName, turnRate, waypointS } from './common.js';

const head = z.union([
  z.strictObject({
    radiusMm: z.number().min(50).max(120).default(87.5).describe('Radius of the modeled head.'),
  }),
  z.strictObject({
    sofa: fileName.describe('A SOFA file of head-related or binaural room responses.'),
    measuredAt: z
      .enum(['entrance', 'drum'])
      .default('entrance')
      .describe('drum if the responses include the ear canal, as MIT KEMAR does.'),
  }),
]);

/** From an insert's tip, and from the entrance under a cup. */
export const DEFAULT_CANAL_MM = { insert: AVERAGE_CANAL.lengthMm, cup: 27 };

const drum = {
  drum: z.enum(['hudde-engel', 'rigid']).default('hudde-engel').describe('What ends the canal.'),
  drumScale: z
    .number()
    .min(0.1)
    .max(10)
    .default(1)
    .describe("Multiplies the eardrum's impedance: above 1 is stiffer."),
};

const ear = z.union([
  z.strictObject({
    lengthMm: z
      .number()
      .min(5)
      .max(50)
      .optional()
      .describe(
        `To the drum: from an insert's tip (by default ${DEFAULT_CANAL_MM.insert}), or from the entrance under a cup (${DEFAULT_CANAL_MM.cup}).`,
      ),
    areaMm2: z
      .number()
      .min(10)
      .max(150)
      .default(AVERAGE_CANAL.areaMm2)
      .describe("The canal's geometric mean cross-section."),
    taper: z
      .number()
      .min(-1.5)
      .max(1.5)
      .default(0)
      .describe('Natural log of the area at the mouth over that at the drum.'),
    waist: z
      .number()
      .min(-0.7)
      .max(0.7)
      .default(0)
      .describe('Above 0 the canal narrows in the middle; below, it bulges.'),
    ...drum,
  }),
  z.strictObject({
    areaFunction: fileName.describe("A table of the canal's area along its length."),
    ...drum,
  }),
  z.strictObject({ impedance: fileName.describe("A table of the ear's input and transfer impedances.") }),
  z.strictObject({
    coupler: z.literal('iec-60318-4').describe('The occluded-ear simulator in place of an ear.'),
  }),
]);

export const listenerSchema = z
  .strictObject({
    head: head.prefault({}),
    ear: ear.prefault({}).describe('Both ears.'),
    yawDegPerS: turnRate.optional().describe('Turns the head at this speed; above 0 is to the left.'),
    rotation: z
      .array(
        z.strictObject({ atS: waypointS, yawDeg: z.number().describe('0 is ahead, and 90 is to the left.') }),
      )
      .max(100_000)
      .optional()
      .describe('Waypoints of the head, in order of time.'),
  })
  .describe('Who wears the headset.');
