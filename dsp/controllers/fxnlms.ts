import * as z from 'zod';
import { perEar } from '../stereo.js';
import type { Controller, Device, Needs } from './controller.js';
import { playerOptions, defineController, modelingDelayOption, tapsOption } from './definition.js';
import { FxnlmsEar, pieceSamplesAt, type FxnlmsSettings } from './fxnlms-ear.js';
import { processPerEar } from './per-ear.js';

const conventionalTaps = tapsOption(1024, 'Length of w₁, which filters the program.');
const modifiedTaps = tapsOption(
  256,
  'Length of w₂, which filters the program as the outer microphone would hear it.',
);

const sharedOptions = {
  ...playerOptions,
  stepSize: z.number().min(0).max(10).default(0.1).describe('NLMS step μ of each equalizer filter.'),
  pathTaps: z
    .int()
    .min(1)
    .max(16384)
    .optional()
    .describe(
      'Use only this much of the calibrated driver response ĥ. The paper uses 256; the default is all.',
    ),
  modelingDelaySamples: modelingDelayOption(32),
  update: z
    .enum(['compensated', 'direct'])
    .default('compensated')
    .describe('direct is the update as printed, which diverges with latency; compensated does not.'),
  realEstimate: z
    .enum(['none', 'offline', 'online'])
    .default('online')
    .describe('How real sound is kept out of the error: not at all, by one average filter, or adaptively.'),
  realTaps: tapsOption(256, 'Length of the online estimator of real sound.'),
  realStepSize: z.number().min(0).max(10).default(0.05).describe('NLMS step of the online estimator.'),
};

function needs({ modifiedTaps, realEstimate }: FxnlmsSettings): Needs {
  return {
    virtualSource: true,
    targets: true,
    targetToOuter: modifiedTaps !== undefined,
    outerToInner: realEstimate === 'offline',
  };
}

function divergenceCause(settings: FxnlmsSettings, latencySamples: number): string {
  const equalizers = settings.conventionalTaps && settings.modifiedTaps ? 2 : 1;
  const totalStep =
    equalizers * settings.stepSize + (settings.realEstimate === 'online' ? settings.realStepSize : 0);
  if (totalStep >= 1) {
    return `The filters' steps add up to ${+totalStep.toFixed(3)}. NLMS is unstable from 2, and sooner in a loop: lower stepSize.`;
  }
  if (settings.update === 'direct') {
    return (
      `With update: direct the filters keep correcting an error that the latency (${latencySamples} samples) ` +
      'and the driver have delayed, and overshoot. Use update: compensated, or a lower stepSize.'
    );
  }
  const remedy = settings.pathTaps
    ? 'Raise pathTaps, or lower stepSize.'
    : 'Lower stepSize, or calibrate again.';
  return `The calibrated driver response probably does not match the headset as it sits. ${remedy}`;
}

function create(settings: FxnlmsSettings, device: Device): Controller {
  const { latencySamples, targets } = device;
  const ears = perEar((ear) => new FxnlmsEar(settings, device, ear));
  return {
    targetDelaySamples: latencySamples + settings.modelingDelaySamples,
    process: processPerEar(ears, targets.length, pieceSamplesAt(latencySamples)),
    divergenceCause: () => divergenceCause(settings, latencySamples),
  };
}

export const conventional = defineController({
  options: z
    .strictObject({ type: z.literal('conventional'), conventionalTaps, ...sharedOptions })
    .describe('FxNLMS on the dry program (Ranjan and Gan, figure 7).'),
  needs,
  create,
});

export const modified = defineController({
  options: z
    .strictObject({ type: z.literal('modified'), modifiedTaps, ...sharedOptions })
    .describe('FxNLMS on the program filtered by the outer path (Ranjan and Gan, figure 8).'),
  needs,
  create,
});

export const hybrid = defineController({
  options: z
    .strictObject({ type: z.literal('hybrid'), conventionalTaps, modifiedTaps, ...sharedOptions })
    .describe('Conventional and modified FxNLMS on one error (Ranjan and Gan, figures 11 and 17).'),
  needs,
  create,
});
