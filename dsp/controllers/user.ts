import * as z from 'zod';
import { copy } from '../samples.js';
import { EARS, perEar, silence, type Stereo } from '../stereo.js';
import type { Controller, Device } from './controller.js';
import { playerOptions } from './definition.js';
import type { ControllerFactory, Device as PublicDevice } from './user-types.js';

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

/** A loaded module. `placeOf` gives "file:line" for an error that its code threw. */
export type UserFactory = ControllerFactory & { readonly placeOf?: (error: unknown) => string | undefined };

/** A user's code has failed. The run stops, and the others go on. */
export class ControllerFailure extends Error {}

const MAX_DELAY_SAMPLES = 1 << 20;

/** Words for whatever a user's code threw, which need not be an Error. */
export function thrownText(error: unknown): string {
  try {
    if (error instanceof Error) return `${error.name}: ${error.message}`;
    return typeof error === 'string' ? error : String(JSON.stringify(error));
  } catch {
    return 'an object';
  }
}

/** Nothing waits for a promise, and its rejection would end the process. */
function refusePromise(returned: unknown, message: string): void {
  if (!(returned instanceof Promise)) return;
  returned.catch(() => undefined);
  throw new ControllerFailure(message);
}

function checked(made: unknown, file: string, latencySamples: number): Controller {
  const mustReturn = `${file} must return an object with a process(input, drive) method.`;
  refusePromise(made, `${mustReturn} It must not be async.`);
  const { process, targetDelaySamples: delay } = Object(made) as Partial<Controller>;
  if (typeof process !== 'function') throw new ControllerFailure(mustReturn);
  if (delay !== undefined && !(Number.isInteger(delay) && delay >= 0 && delay <= MAX_DELAY_SAMPLES)) {
    throw new ControllerFailure(
      `${file} has targetDelaySamples ${String(delay)}; expected a whole number, usually from the latency of ${latencySamples} up.`,
    );
  }
  return { targetDelaySamples: delay, process: process.bind(made) };
}

function publicCopy({ sampleRate, latencySamples, calibration, targets }: Device): PublicDevice {
  const { driverToInner, driverToOuter, noisePower } = calibration;
  // Array by array: cloning a view would copy all of the buffer behind it.
  const copied = (responses: Stereo): Stereo => perEar((ear) => responses[ear].slice());
  return {
    sampleRate,
    latencySamples,
    calibration: {
      driverToInner: copied(driverToInner),
      driverToOuter: copied(driverToOuter),
      noisePower: structuredClone(noisePower),
    },
    targets: targets.map(({ toInner, toOuter, filter }) => ({
      toInner: copied(toInner),
      toOuter: toOuter && copied(toOuter),
      filter,
    })),
  };
}

/** Starts a user's controller on copies of everything, so that nothing it does can reach the recordings or another run. */
export function createUserController(
  factory: UserFactory,
  { module: file, options }: z.output<typeof userOptions>,
  device: Device,
): Controller {
  const failure = (doing: string, error: unknown): ControllerFailure =>
    error instanceof ControllerFailure
      ? error
      : new ControllerFailure(`${factory.placeOf?.(error) ?? file} threw ${doing}: ${thrownText(error)}`);
  const notAsync = `${file}: process must not be async.`;
  let controller: Controller;
  try {
    controller = checked(factory(publicCopy(device), structuredClone(options)), file, device.latencySamples);
  } catch (error) {
    throw failure('while starting', error);
  }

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
        refusePromise(controller.process(own, ownDrive), notAsync);
        for (const ear of EARS) copy(ownDrive[ear], 0, drive[ear], 0, frames);
      } catch (error) {
        throw failure('in process', error);
      }
    },
    divergenceCause: () =>
      `Look in ${file} for a division by zero, a read past the end of an array, or too large a step.`,
  };
}
