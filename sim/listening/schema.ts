import * as z from 'zod';

const name = z.string().min(1).max(100);
const file = z.string().min(1).describe('An audio file, relative to the test file.');

/** How stimuli are simulated. A pair inherits these from its set, and a set from the test. */
const simulation = {
  scenario: z
    .union([z.string().min(1), z.record(z.string(), z.unknown())])
    .optional()
    .describe('A scenario file, a built-in name, or the scenario itself.'),
  set: z
    .record(z.string(), z.unknown())
    .optional()
    .describe('Overrides of the scenario, such as sources.0.azimuthDeg: 30.'),
  trainS: z.number().min(0).max(60).optional().describe('How long the controller learns from white noise.'),
  trainWithReal: z.boolean().optional().describe('Whether the real sources sound while it learns.'),
};

const pair = z.strictObject({
  name,
  anchor: z.boolean().default(false).describe('Plays the real sound twice, to screen listeners.'),
  real: z
    .strictObject({
      file,
      azimuthDeg: z.number().min(-360).max(360).default(0).describe("Chooses the rig's loudspeaker."),
      elevationDeg: z.number().min(-90).max(90).default(0),
    })
    .optional(),
  virtual: z.strictObject({ file }).optional(),
  ...simulation,
});

export const listeningTestSchema = z.strictObject({
  version: z.literal(1).default(1),
  name: name.optional().describe('Title of the report. Listeners do not see it.'),
  ...simulation,
  sets: z
    .array(z.strictObject({ name, ...simulation, pairs: z.array(pair).min(1).max(100) }))
    .min(1)
    .max(20),
});

export type ListeningTest = z.output<typeof listeningTestSchema>;
export type TestPair = z.output<typeof pair>;
