import * as z from 'zod';
import { checkConfig, readConfig } from '../../formats/config/read.js';
import { InputError } from '../../formats/input-error.js';

const file = z.strictObject({
  file: z.string(),
  channels: z.tuple([z.int().min(1), z.int().min(1)]).optional(),
});
const id = z
  .string()
  .regex(/^[a-z-]+$/, 'use small letters and hyphens')
  .optional();

/** Small, but with every construct that the reader must understand. */
export const schema = z
  .strictObject({
    version: z.literal(1).default(1),
    name: z.string().optional(),
    sampleRate: z.int().min(8000).max(192000).default(48000),
    durationS: z.number().positive().max(3600).default(2),
    latencySamples: z.int().min(1).optional(),
    headset: z
      .discriminatedUnion('type', [
        z.strictObject({ type: z.literal('open').default('open'), micNoiseDb: z.number().default(-90) }),
        z.strictObject({
          type: z.literal('closed'),
          micNoiseDb: z.number().default(-90),
          leakMm: z.number().optional(),
        }),
      ])
      .prefault({}),
    head: z
      .union([z.strictObject({ radiusMm: z.number() }), z.strictObject({ sofa: z.string() })])
      .default({ radiusMm: 87.5 }),
    room: z.strictObject({ rt60S: z.number().min(0), sizeM: z.array(z.number()).optional() }).optional(),
    sources: z
      .array(
        z.strictObject({
          name: z.string().optional(),
          signal: z.union([z.enum(['white', 'speech-like']), file]),
          levelDb: z.number().max(0).optional(),
          loop: z.boolean().optional(),
        }),
      )
      .min(1)
      .describe('What plays'),
    controllers: z
      .array(
        z.union([
          z.discriminatedUnion('type', [
            z.strictObject({ type: z.literal('passive'), id }),
            z.strictObject({ type: z.literal('hybrid'), id, stepSize: z.number().gt(0).lt(2).default(0.1) }),
          ]),
          z.strictObject({ module: z.string(), id, options: z.record(z.string(), z.unknown()).optional() }),
        ]),
      )
      .prefault([{ type: 'hybrid' }]),
    reseat: z.union([z.literal(true), z.strictObject({ atS: z.number() })]).optional(),
    expect: z
      .record(
        z.string(),
        z
          .strictObject({ min: z.number().optional(), max: z.number().optional() })
          .refine(({ min = -Infinity, max = Infinity }) => min <= max, 'min is above max'),
      )
      .optional(),
  })
  .superRefine(({ reseat, durationS }, context) => {
    if (typeof reseat === 'object' && reseat.atS > durationS) {
      context.addIssue({ code: 'custom', path: ['reseat', 'atS'], message: 'comes after the end' });
    }
  });

export const SOURCES = 'sources: [{ signal: white }]';

/** Reads `text`, with the one required key added at the end unless it is there. */
export function read(text: string, ...overrides: string[]) {
  return readConfig(text.includes('sources') ? text : `${text}\n${SOURCES}`, 's.yaml', schema, overrides);
}

export function check(data: unknown, ...overrides: string[]) {
  return checkConfig(data, 'scenario', schema, overrides);
}

export function messageOf(action: () => unknown): string {
  try {
    action();
  } catch (error) {
    if (error instanceof InputError) return error.message;
    throw error;
  }
  throw new Error('The input was accepted.');
}

/** The error without its quoted source lines. */
export function problemsOf(text: string, ...overrides: string[]): string {
  return messageOf(() => read(text, ...overrides)).replace(/\n {4}\d+ \| .*/g, '');
}
