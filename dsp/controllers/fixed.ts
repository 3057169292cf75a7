import { z } from 'zod';
import { dbToPower } from '../decibels.js';
import { Convolver } from '../kernels/convolver.js';
import { leastSquaresFilter } from '../least-squares-filter.js';
import { shifted } from '../samples.js';
import { convolve } from '../spectrum.js';
import { EARS, perEar } from '../stereo.js';
import { commonOptions, defineController, modelingDelayOption, tapsOption } from './definition.js';

const options = z
  .strictObject({
    type: z.literal('fixed'),
    ...commonOptions,
    taps: tapsOption(2048, 'Length of the inverse filter.'),
    modelingDelaySamples: modelingDelayOption(256),
    regularizationDb: z
      .number()
      .min(-80)
      .max(0)
      .default(-40)
      .describe('The inverse gives up where the driver is this far below its mean power.'),
  })
  .describe('One inverse filter from the calibration: the baseline.');

/** Plays each target through the least-squares inverse of the calibrated driver, and never listens. */
export const fixed = defineController({
  options,
  needs: () => ({ virtualSource: true }),
  create({ taps, modelingDelaySamples, regularizationDb }, { calibration, targets, latencySamples }) {
    const impulse = shifted(Float32Array.of(1), modelingDelaySamples);
    const filters = perEar((ear) => {
      const inverse = leastSquaresFilter(
        calibration.driverToInner[ear],
        impulse,
        taps,
        dbToPower(regularizationDb),
      );
      return targets.map(({ toInner }) => new Convolver(convolve(toInner[ear], inverse)));
    });
    return {
      targetDelaySamples: latencySamples + modelingDelaySamples,
      process({ frames, program }, drive) {
        for (const ear of EARS) {
          drive[ear].fill(0, 0, frames);
          for (let s = 0; s < program.length; s++) filters[ear][s].addTo(program[s], drive[ear], frames);
        }
      },
    };
  },
});
