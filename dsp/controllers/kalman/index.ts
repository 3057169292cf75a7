import * as z from 'zod';
import { perEar } from '../../stereo.js';
import { defineController, modelingDelayOption, playerOptions } from '../definition.js';
import { processPerEar } from '../per-ear.js';
import { blockSamplesAt, KalmanEar } from './kalman-ear.js';

/** The filter may reopen several times for one move of the headset. */
const ONE_RESEAT_S = 0.5;

const options = z
  .strictObject({
    type: z.literal('kalman'),
    ...playerOptions,
    tailTaps: z
      .int()
      .min(0)
      .max(32768)
      .optional()
      .describe('How much longer than its target each filter is. By default 3072, and more above 48 kHz.'),
    modelingDelaySamples: modelingDelayOption(256),
    maxBoostDb: z
      .number()
      .min(0)
      .max(60)
      .default(35)
      .describe("The inverse's largest gain, above the inverse of the driver's mean gain."),
  })
  .describe('Tracks the headphone with a Kalman filter, and solves for its inverse.');

export const kalman = defineController({
  options,
  needs: () => ({ virtualSource: true, targets: true }),
  create(settings, device) {
    const { sampleRate, latencySamples, targets } = device;
    const ears = perEar((ear) => new KalmanEar(settings, device, ear));
    return {
      targetDelaySamples: latencySamples + settings.modelingDelaySamples,
      process: processPerEar(ears, targets.length, blockSamplesAt(sampleRate)),
      reseatsNoticedS() {
        const timesS = ears
          .flatMap(({ reseats }) => reseats.map((sample) => sample / sampleRate))
          .sort((a, b) => a - b);
        return timesS.filter((atS, k) => k === 0 || atS - timesS[k - 1] > ONE_RESEAT_S);
      },
    };
  },
});
