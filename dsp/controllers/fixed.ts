import * as z from 'zod';
import { dbToPower } from '../decibels.js';
import { Convolver } from '../kernels/convolver.js';
import { weightedInverse } from '../least-squares-filter.js';
import { EARS, perEar } from '../stereo.js';
import { playerOptions, defineController, modelingDelayOption, tapsOption } from './definition.js';

const options = z
  .strictObject({
    type: z.literal('fixed'),
    ...playerOptions,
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

/** Plays each target through one least-squares inverse of the calibrated driver, and never listens. */
export const fixed = defineController({
  options,
  needs: () => ({ virtualSource: true, targets: true }),
  create({ taps, modelingDelaySamples, regularizationDb }, { calibration, targets, latencySamples }) {
    const design = { taps, delaySamples: modelingDelaySamples, regularization: dbToPower(regularizationDb) };
    const ears = perEar((ear) => {
      const responses = targets.map(({ toInner }) => toInner[ear]);
      const inverse = new Convolver(weightedInverse(calibration.driverToInner[ear], responses, design));
      return { sources: targets.map((target) => target.filter('toInner', ear)), inverse };
    });
    return {
      targetDelaySamples: latencySamples + modelingDelaySamples,
      process({ frames, program }, drive) {
        for (const ear of EARS) {
          drive[ear].fill(0, 0, frames);
          for (let s = 0; s < program.length; s++) ears[ear].sources[s].addTo(program[s], drive[ear], frames);
          ears[ear].inverse.process(drive[ear], drive[ear], frames);
        }
      },
    };
  },
});
