import { z } from 'zod';
import { copy } from '../samples.js';
import { EARS, silence } from '../stereo.js';
import type { Controller, Device } from './controller.js';
import { playerOptions } from './definition.js';

export const userOptions = z
  .strictObject({
    module: z
      .string()
      .min(1)
      .describe('Your own controller: a TypeScript or JavaScript file, relative to the scenario file.'),
    ...playerOptions,
    options: z.record(z.string(), z.json()).default({}).describe("Handed to the module's function as it is."),
  })
  .describe("The user's own controller.");

/** What a user's module exports by default. It is called once for each run. */
export type UserFactory = (device: Device, options: Record<string, unknown>) => Controller;

/** A user's code has failed. The run stops, and the others go on. */
export class ControllerFailure extends Error {}

const MAX_DELAY_SAMPLES = 1 << 20;

/** The message, with the innermost place in the stack that is not in a package. */
function failure(doing: string, error: unknown, file: string): ControllerFailure {
  const name = file.replace(/^.*[/\\]/, '');
  const line =
    error instanceof Error
      ? error.stack?.split('\n').find((frame) => /^\s+at /.test(frame) && decodeURI(frame).includes(name))
      : undefined;
  const place = /:(\d+):\d+\)?$/.exec(line ?? '')?.[1];
  const what = error instanceof Error ? `${error.name}: ${error.message}` : String(error);
  return new ControllerFailure(`${file}${place ? `:${place}` : ''} threw ${doing}: ${what}`);
}

function checked(made: unknown, file: string, latencySamples: number): Controller {
  const { process, targetDelaySamples: delay } = Object(made) as Partial<Controller>;
  if (typeof process !== 'function') {
    const hint = made instanceof Promise ? ' It must not be async.' : '';
    throw new ControllerFailure(`${file} must return an object with a process(input, drive) method.${hint}`);
  }
  if (delay !== undefined && !(Number.isInteger(delay) && delay >= 0 && delay <= MAX_DELAY_SAMPLES)) {
    throw new ControllerFailure(
      `${file} has targetDelaySamples ${String(delay)}; expected a whole number, usually from the latency of ${latencySamples} up.`,
    );
  }
  return made as Controller;
}

/** Starts a user's controller on copies of everything, so that nothing it does can reach the recordings or another run. */
export function createUserController(
  factory: UserFactory,
  { module: file, options }: z.output<typeof userOptions>,
  device: Device,
): Controller {
  const { sampleRate, latencySamples } = device;
  const calibration = structuredClone(device.calibration);
  const targets = device.targets.map(({ filter, ...responses }) => ({
    ...structuredClone(responses),
    filter,
  }));
  let made: unknown;
  try {
    made = factory({ sampleRate, latencySamples, calibration, targets }, structuredClone(options));
  } catch (error) {
    throw failure('while starting', error, file);
  }
  const controller = checked(made, file, latencySamples);

  let own = {
    frames: 0,
    inner: silence(0),
    outer: silence(0),
    stereo: silence(0),
    program: [] as Float32Array[],
  };
  let ownDrive = silence(0);
  return {
    targetDelaySamples: controller.targetDelaySamples,
    process(input, drive) {
      const { frames } = input;
      if (own.frames !== frames) {
        const program = input.program.map(() => new Float32Array(frames));
        own = { frames, inner: silence(frames), outer: silence(frames), stereo: silence(frames), program };
        ownDrive = silence(frames);
      }
      try {
        input.program.forEach((signal, s) => copy(signal, 0, own.program[s], 0, frames));
        for (const ear of EARS) {
          for (const name of ['inner', 'outer', 'stereo'] as const)
            copy(input[name][ear], 0, own[name][ear], 0, frames);
          ownDrive[ear].fill(0);
        }
        const returned: unknown = controller.process(own, ownDrive);
        if (returned instanceof Promise) {
          returned.catch(() => undefined);
          throw new TypeError('process must not be async');
        }
        for (const ear of EARS) copy(ownDrive[ear], 0, drive[ear], 0, frames);
      } catch (error) {
        throw failure('in process', error, file);
      }
    },
    divergenceCause: () =>
      `Look in ${file} for a division by zero, a read past the end of an array, or too large a step.`,
  };
}
