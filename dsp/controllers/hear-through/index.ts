import * as z from 'zod';
import { Convolver } from '../../kernels/convolver.js';
import { copy, energy } from '../../samples.js';
import { EARS, perEar, silence } from '../../stereo.js';
import type { Controller, ControllerInput, Device } from '../controller.js';
import { commonOptions, defineController } from '../definition.js';
import { DriveEcho } from '../drive-echo.js';
import { designHearThrough } from './design.js';
import { howlCause } from './howl.js';

const MAX_BOOST_DB = 30;
const MAX_FRAMES = 512;

/**
 * Plays the outer microphone so that the ear hears what it would with nothing on, and adds the drive of `player`, if
 * there is one. Each hears microphones from which the other's sound has been taken, by the calibrated paths; the same
 * subtraction keeps the driver's leak to the outer microphone from feeding back.
 */
export function withHearThrough(device: Device, player?: Controller, maxBoostDb = MAX_BOOST_DB): Controller {
  const { sampleRate, latencySamples, calibration } = device;
  const maxFrames = Math.min(MAX_FRAMES, latencySamples);
  const hearing = perEar((ear) => device.hearing!(ear));
  const design = (ear: 0 | 1, latency: number): Float32Array =>
    designHearThrough(hearing[ear], latency, maxBoostDb, sampleRate);
  const echoes = (paths: typeof calibration.driverToInner): readonly DriveEcho[] =>
    perEar((ear) => new DriveEcho(paths[ear], latencySamples, maxFrames));

  const responses = perEar((ear) => design(ear, latencySamples));
  const filters = responses.map((response) => new Convolver(response));
  const ownLeak = echoes(calibration.driverToOuter);
  const beside = player && {
    player,
    ownSound: echoes(calibration.driverToInner),
    playerLeak: echoes(calibration.driverToOuter),
  };
  const [inner, outer, stereo, played, passed] = [0, 1, 2, 3, 4].map(() => silence(maxFrames));
  const program: Float32Array[] = [];
  const piece = { frames: 0, inner, outer, stereo, program };
  const share = { drive: silence(0) };

  const playBeside = (input: ControllerInput, at: number, count: number): void => {
    const { player, ownSound, playerLeak } = beside!;
    piece.frames = count;
    input.program.forEach((signal, s) =>
      copy(signal, at, (program[s] ??= new Float32Array(maxFrames)), 0, count),
    );
    for (const ear of EARS) {
      copy(input.stereo[ear], at, stereo[ear], 0, count);
      copy(input.inner[ear], at, inner[ear], 0, count);
      ownSound[ear].removeFrom(inner[ear], inner[ear], count);
      playerLeak[ear].removeFrom(outer[ear], passed[ear], count);
    }
    player.process(piece, played);
    for (const ear of EARS) playerLeak[ear].play(played[ear], count);
  };

  return {
    ...player,
    hearThrough: {
      share,
      filter: (ear, latency) => (latency === latencySamples ? responses[ear] : design(ear, latency)),
    },
    divergenceCause() {
      const playerIsLouder = !(
        energy(played[0]) + energy(played[1]) <=
        energy(passed[0]) + energy(passed[1])
      );
      if (player && playerIsLouder) return player.divergenceCause?.() ?? '';
      return howlCause(responses, calibration.driverToOuter, sampleRate);
    },
    process(input, drive) {
      if (share.drive[0].length < input.frames) share.drive = silence(input.frames);
      for (let at = 0; at < input.frames; at += maxFrames) {
        const count = Math.min(maxFrames, input.frames - at);
        for (const ear of EARS) {
          copy(input.outer[ear], at, outer[ear], 0, count);
          ownLeak[ear].removeFrom(outer[ear], outer[ear], count);
        }
        if (beside) playBeside(input, at, count);
        for (const ear of EARS) {
          filters[ear].process(beside ? passed[ear] : outer[ear], passed[ear], count);
          ownLeak[ear].play(passed[ear], count);
          beside?.ownSound[ear].play(passed[ear], count);
          copy(passed[ear], 0, share.drive[ear], at, count);
          for (let n = 0; n < count; n++) drive[ear][at + n] = passed[ear][n] + played[ear][n];
        }
      }
    },
  };
}

export const hearThrough = defineController({
  options: z
    .strictObject({
      type: z.literal('hear-through'),
      ...commonOptions,
      maxBoostDb: z
        .number()
        .min(0)
        .max(60)
        .default(MAX_BOOST_DB)
        .describe(
          "How far it lifts a band where the driver is weak, above the inverse of the driver's mean gain.",
        ),
    })
    .describe('Restores the open ear from the outer microphone.'),
  needs: () => ({ outerToInner: true }),
  create: ({ maxBoostDb }, device) => withHearThrough(device, undefined, maxBoostDb),
});
