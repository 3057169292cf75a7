import { z } from 'zod';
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
