import * as z from 'zod';
import type { Controller, Device, Needs } from './controller.js';

/** A controller type: its scenario options, and how to start it. */
export interface ControllerDefinition<Schema extends z.ZodObject = z.ZodObject> {
  readonly options: Schema;
  needs(options: z.output<Schema>): Needs;
  create(options: z.output<Schema>, device: Device): Controller;
}

export function defineController<Schema extends z.ZodObject>(
  definition: ControllerDefinition<Schema>,
): ControllerDefinition<Schema> {
  return definition;
}

/** Options that every controller has. */
export const commonOptions = {
  id: z
    .string()
    .min(1)
    .max(100)
    .optional()
    .describe('Names the run and its folder. Defaults to the type, or the module file.'),
};

/** Options of every controller that plays the program. */
export const playerOptions = {
  ...commonOptions,
  hearThrough: z.boolean().default(false).describe('Also restore the open ear from the outer microphone.'),
};

export function tapsOption(byDefault: number, description: string): z.ZodDefault<z.ZodInt> {
  return z.int().min(1).max(16384).default(byDefault).describe(description);
}

export function modelingDelayOption(byDefault: number): z.ZodDefault<z.ZodInt> {
  return z
    .int()
    .min(0)
    .max(8192)
    .default(byDefault)
    .describe(
      'Delay of the desired signal beyond the latency, which lets a causal filter invert the driver.',
    );
}
