import * as z from 'zod';
import { SIGNALS, type SignalName } from '../../dsp/signals/index.js';
import { fileName, pathFile, turnRate, waypointS } from './common.js';

export const DEFAULT_LEVEL_DB = -26;
/** The loudspeaker distance of Ranjan and Gan's listening test. */
export const DEFAULT_DISTANCE_M = 1.2;

/** A diffuse field is this many unrelated plane waves. */
export const DIFFUSE_WAVES = 24;

export const sourceSchema = z.strictObject({
  name: z
    .string()
    .min(1)
    .max(100)
    .optional()
    .describe('Shown in the report. It also names the random stream.'),
  role: z
    .enum(['virtual', 'real'])
    .default('virtual')
    .describe('A virtual source is played by the headset; a real one sounds in the room.'),
  signal: z
    .union([
      z.enum(Object.keys(SIGNALS) as SignalName[]),
      z.strictObject({
        file: fileName,
        channel: z.int().min(1).optional().describe('Use this channel, from 1, instead of mixing all down.'),
      }),
    ])
    .default('white')
    .describe('A synthetic signal, or an audio file, which loops.'),
  levelDb: z
    .number()
    .min(-200)
    .max(20)
    .optional()
    .describe(
      `RMS level in dBFS, before any path. By default ${DEFAULT_LEVEL_DB}, and a file plays as it is.`,
    ),
  azimuthDeg: z
    .number()
    .min(-360)
    .max(360)
    .optional()
    .describe('0 is ahead, the default, and 90 is to the left.'),
  elevationDeg: z
    .number()
    .min(-90)
    .max(90)
    .optional()
    .describe('0 is level, the default, and 90 is overhead.'),
  azimuthDegPerS: turnRate.optional().describe('Circles the listener at this speed; above 0 is to the left.'),
  trajectory: z
    .array(
      z.strictObject({
        atS: waypointS,
        azimuthDeg: z.number().optional().describe('Not wrapped: from 0 to 720 is two turns.'),
        elevationDeg: z.number().min(-90).max(90).optional(),
      }),
    )
    .max(100_000)
    .optional()
    .describe('Waypoints, in order of time. The source moves evenly from each to the next.'),
  diffuse: z.boolean().optional().describe('A real source that comes from all directions at once.'),
  distanceM: z
    .number()
    .min(0.2)
    .max(50)
    .optional()
    .describe(`In a modeled room, sets the share of reflected sound. By default ${DEFAULT_DISTANCE_M}.`),
  toInner: pathFile
    .optional()
    .describe('Measured path to the inner microphones. It replaces head, room and cup.'),
  toOuter: pathFile.optional().describe('Measured path to the outer microphones.'),
  toDrum: pathFile.optional().describe('Measured path to the eardrums, with the headset on.'),
  toOpenEar: pathFile.optional().describe('The toInner measurement without the headset, for insertion loss.'),
});
export type Source = z.output<typeof sourceSchema>;
