import * as z from 'zod';
import { NOMINAL_EARPIECE, NOMINAL_LEAK_RADIUS_MM } from '../../models/insert.js';
import { pathFile } from './common.js';

const micNoiseDb = z
  .number()
  .min(-200)
  .max(0)
  .default(-90)
  .describe('White noise of each microphone, in dBFS RMS.');
const saturationDb = z
  .number()
  .min(-60)
  .max(60)
  .describe('Drive level, in dBFS, that the driver cannot exceed. It is linear up to 3 dB below.');
const calibrationPaths = z
  .array(z.strictObject({ toOuter: pathFile, toInner: pathFile }))
  .max(360)
  .optional()
  .describe('More loudspeaker positions from which to calibrate realEstimate: offline.');

function leakDb(byDefault: number): z.ZodDefault<z.ZodNumber> {
  return z
    .number()
    .min(-200)
    .max(0)
    .default(byDefault)
    .describe("The driver's level at the outer microphone, over that at the inner.");
}

const modeled = { micNoiseDb, saturationDb: saturationDb.default(0), calibrationPaths };

export const leakRadiusMm = z
  .number()
  .min(0)
  .max(1.5)
  .describe("The gap in an insert's seal, as the radius of a hole 5 mm long.");

/** An insert's data sheet. */
const earpiece = {
  nozzleRadiusMm: z
    .number()
    .min(1)
    .max(3)
    .default(NOMINAL_EARPIECE.nozzleRadiusMm)
    .describe('On the data sheet.'),
  nozzleLengthMm: z
    .number()
    .min(0)
    .max(15)
    .default(NOMINAL_EARPIECE.nozzleLengthMm)
    .describe('On the data sheet.'),
  frontVolumeCm3: z
    .number()
    .min(0.01)
    .max(1)
    .default(NOMINAL_EARPIECE.frontVolumeCm3)
    .describe('The air behind the nozzle, where the inner microphone sits.'),
};

export const driverFiles = {
  driverToInner: pathFile.describe('From each driver to its inner microphone.'),
  driverToOuter: pathFile
    .optional()
    .describe('From each driver to its outer microphone. Without it there is no leak.'),
  driverToDrum: pathFile.optional().describe('From each driver to its eardrum.'),
};

export const headsetSchema = z.discriminatedUnion('type', [
  z
    .strictObject({ type: z.literal('open').default('open'), leakDb: leakDb(-25), ...modeled })
    .describe('A modeled open cup.'),
  z
    .strictObject({ type: z.literal('closed'), leakDb: leakDb(-45), ...modeled })
    .describe('A modeled closed cup.'),
  z
    .strictObject({
      type: z.literal('insert'),
      ...earpiece,
      nozzleErrorPercent: z
        .number()
        .min(-20)
        .max(20)
        .default(2)
        .describe(
          'How much wider and longer the real nozzle is than its data sheet, which is all that a controller knows.',
        ),
      leakRadiusMm: leakRadiusMm.default(NOMINAL_LEAK_RADIUS_MM),
      leakDb: leakDb(-70),
      ...modeled,
    })
    .describe('A modeled insert with a balanced-armature driver.'),
  z
    .strictObject({
      type: z.literal('measured'),
      ...driverFiles,
      cup: z
        .enum(['open', 'closed', 'none'])
        .default('open')
        .describe('The modeled isolation for sources that have a direction and no paths of their own.'),
      micNoiseDb,
      saturationDb: saturationDb.optional(),
      calibrationPaths,
    })
    .describe('A headset whose driver paths come from files.'),
]);
