import { z } from 'zod';
import type { Controller, Device, Needs } from './controller.js';
import type { ControllerDefinition } from './definition.js';
import { fixed } from './fixed.js';
import { conventional, hybrid, modified } from './fxnlms.js';
import { inEar } from './in-ear/index.js';
import { passive } from './passive.js';

const CONTROLLERS = [passive, fixed, conventional, modified, hybrid, inEar] as const;

type OptionsOf<List extends readonly ControllerDefinition[]> = { [K in keyof List]: List[K]['options'] };

export const controllerSchema = z.discriminatedUnion(
  'type',
  CONTROLLERS.map(({ options }) => options) as unknown as OptionsOf<typeof CONTROLLERS>,
);
export type ControllerOptions = z.output<typeof controllerSchema>;

function definitionOf({ type }: ControllerOptions): ControllerDefinition {
  return CONTROLLERS.find(({ options }) => options.shape.type.value === type)!;
}

export function needsOf(options: ControllerOptions): Needs {
  return definitionOf(options).needs(options);
}

export function createController(options: ControllerOptions, device: Device): Controller {
  return definitionOf(options).create(options, device);
}
