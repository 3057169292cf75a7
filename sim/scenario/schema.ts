import * as z from 'zod';
import { controllerSchema, type ControllerOptions } from '../../dsp/controllers/index.js';
import { varySchema } from '../study/vary.js';
import { fileName } from './common.js';
import { eventSchema } from './event.js';
import { headsetSchema } from './headset.js';
import { listenerSchema } from './listener.js';
import { sourceSchema } from './source.js';

const side = z.number().min(2).max(50);
const room = z.union([
  z.strictObject({
    rt60S: z.number().min(0).max(3).describe('Reverberation time. 0 is anechoic.'),
    sizeM: z.tuple([side, side, side]).default([4.6, 3.7, 2.8]).describe('Length, width and height.'),
    lengthS: z
      .number()
      .min(0)
      .max(3)
      .optional()
      .describe('Cut the reflections off after this time. By default rt60S.'),
  }),
  z.strictObject({
    sofa: fileName.describe('Binaural room responses. They include a head, and replace the modeled one.'),
  }),
]);

const limits = z.strictObject({ min: z.number().optional(), max: z.number().optional() });

/** A scenario as users write it. complete.ts fills in the defaults that depend on other keys. */
export const scenarioSchema = z
  .strictObject({
    version: z.literal(1).default(1).describe('Version of this file format.'),
    name: z.string().max(300).optional().describe('Title of the report.'),
    sampleRate: z
      .int()
      .min(8000)
      .max(192000)
      .default(48000)
      .describe('In hertz. Files at other rates are resampled.'),
    durationS: z.number().min(0.05).max(86400).default(2).describe('Length of the program.'),
    seed: z
      .int()
      .min(0)
      .default(1)
      .describe('Seeds every random stream. The same scenario gives the same bytes.'),
    latencySamples: z
      .int()
      .min(1)
      .max(48000)
      .default(512)
      .describe('From writing a drive sample to its reaching the driver.'),
    headset: headsetSchema.prefault({ type: 'open' }),
    listener: listenerSchema.prefault({}),
    room: room.optional().describe('Without a room, sources are anechoic.'),
    calibration: z
      .strictObject({
        sweepS: z.number().min(0.1).max(30).default(0.4).describe('About how long each sweep lasts.'),
        levelDb: z.number().min(-80).max(-3).default(-26).describe('RMS level of the sweeps, in dBFS.'),
      })
      .prefault({})
      .describe('The sweeps that measure the headset before the run, with the sources silent.'),
    sources: z.array(sourceSchema).min(1).max(64),
    controllers: z
      .array(controllerSchema)
      .min(1)
      .max(64)
      .optional()
      .meta({ default: [{ type: 'kalman' }] })
      .describe('Each runs on the same scene. By default kalman, or passive if no source is virtual.'),
    events: z.array(eventSchema).max(1000).default([]),
    expect: z
      .record(z.string(), limits)
      .default({})
      .describe(
        'Limits on metrics, such as hybrid.left.attenuationDb: { min: 15 }. A miss gives exit code 3.',
      ),
    population: z
      .literal('adult')
      .optional()
      .describe('For montecarlo: varies head, canal, drum and seal as adults do.'),
    vary: varySchema
      .optional()
      .describe('For montecarlo: a distribution for each key that changes from trial to trial.'),
  })
  .meta({ title: 'earbench scenario' });

export type ScenarioInput = z.input<typeof scenarioSchema>;
export type ParsedScenario = z.output<typeof scenarioSchema>;

/** A valid scenario with every default filled in. It can be run again as it is. */
export interface Scenario extends ParsedScenario {
  name: string;
  controllers: (ControllerOptions & { id: string })[];
}
