import * as z from 'zod';

export const fileName = z.string().min(1).describe('Relative to the scenario file.');

const channel = z.int().min(1);

/** A pair of impulse responses in a file. */
export const pathFile = z.strictObject({
  file: fileName.describe('A WAV or SOFA file, relative to the scenario file.'),
  channels: z
    .tuple([channel, channel])
    .optional()
    .describe(
      'Left and right, counted from 1. Needed if there are more than two; one channel serves both ears.',
    ),
  measurement: z
    .int()
    .min(1)
    .optional()
    .describe("Which measurement of a SOFA file, from 1. By default the source's direction, or the first."),
});
export type PathFile = z.output<typeof pathFile>;

export const turnRate = z.number().min(-3600).max(3600);
export const waypointS = z.number().min(0).describe('When this place is reached.');
