import * as z from 'zod';
import type { Controller, Device, Needs } from './controller.js';
import type { ControllerDefinition } from './definition.js';
import { fixed } from './fixed.js';
import { conventional, hybrid, modified } from './fxnlms.js';
import { hearThrough, withHearThrough } from './hear-through/index.js';
import { inEar } from './in-ear/index.js';
import { kalman } from './kalman/index.js';
import { passive } from './passive.js';
import { createUserController, userOptions, type UserFactory } from './user.js';

const CONTROLLERS = [passive, fixed, conventional, modified, hybrid, kalman, hearThrough, inEar] as const;

type OptionsOf<List extends readonly ControllerDefinition[]> = { [K in keyof List]: List[K]['options'] };

const builtIn = z.discriminatedUnion(
  'type',
  CONTROLLERS.map(({ options }) => options) as unknown as OptionsOf<typeof CONTROLLERS>,
);
export const controllerSchema = z.union([builtIn, userOptions]);
export type ControllerOptions = z.output<typeof controllerSchema>;

function definitionOf({ type }: z.output<typeof builtIn>): ControllerDefinition {
  return CONTROLLERS.find(({ options }) => options.shape.type.value === type)!;
}

export function typeOf(options: ControllerOptions): string {
  return 'type' in options ? options.type : 'module';
}

const addsHearThrough = (options: ControllerOptions): boolean =>
  'hearThrough' in options && options.hearThrough;

export function needsOf(options: ControllerOptions): Needs {
  const own = 'type' in options ? definitionOf(options).needs(options) : { targets: true, stereo: true };
  return addsHearThrough(options) ? { ...own, outerToInner: true } : own;
}

/** `factory` is the default export of a user's `module`. */
export function createController(
  options: ControllerOptions,
  device: Device,
  factory?: UserFactory,
): Controller {
  const own =
    'type' in options
      ? definitionOf(options).create(options, device)
      : createUserController(factory!, options, device);
  return addsHearThrough(options) ? withHearThrough(device, own) : own;
}
