import * as z from 'zod';
import { levelAt } from '../../bands.js';
import { dbToGain } from '../../decibels.js';
import { GraphicFilter } from '../../equalizer/graphic-filter.js';
import { copy } from '../../samples.js';
import { EARS, perEar, silence } from '../../stereo.js';
import { TARGETS } from '../../targets.js';
import { playerOptions, defineController } from '../definition.js';
import { EQUALIZED_HZ, zeroedAt1kHz } from './commands.js';
import { ANALYSIS_HZ, EarEqualizer } from './ear-equalizer.js';
import { ResponseEstimator } from './estimator.js';

/** The paper's 128 taps, as a time. */
const FILTER_S = 128 / 48000;

const options = z
  .strictObject({
    type: z.literal('in-ear'),
    ...playerOptions,
    target: z
      .union([
        z.enum(Object.keys(TARGETS) as (keyof typeof TARGETS)[]),
        z.strictObject({
          file: z.string().min(1).describe('A response curve, relative to the scenario file.'),
        }),
      ])
      .default('flat')
      .describe('The response to produce at the eardrum.'),
    drumModel: z
      .enum(['fitted', 'paper'])
      .default('fitted')
      .describe(
        "From microphone to eardrum: by a canal fitted to this ear, or by the paper's default shape and peak.",
      ),
    maxBoostDb: z
      .number()
      .min(0)
      .max(24)
      .default(12)
      .describe('The most that any band is raised above 1 kHz.'),
    preampDb: z.number().min(-60).max(0).default(-12).describe('Fixed gain that leaves room for the boost.'),
    taps: z
      .int()
      .min(32)
      .max(2048)
      .optional()
      .describe('Length of the estimate. By default 128, and more above 48 kHz.'),
    memoryFactor: z.number().min(1).max(100).default(6).describe("κ: how slowly RVSS-NLMS's step shrinks."),
    whiteningOrder: z
      .int()
      .min(0)
      .max(32)
      .default(8)
      .describe('Order of the linear predictor. The paper uses 1.'),
    dcAlignment: z
      .enum(['matched', 'paper'])
      .default('matched')
      .describe("The playback gets the microphone's DC blocker, or the paper's two all-passes."),
    averagingS: z.number().min(0).max(60).default(0.2).describe('Time constant of the averaged estimate.'),
  })
  .describe(
    'Equalizes an insert headset at the eardrum, from its inner microphone and the music that it plays.',
  );

export const inEar = defineController({
  options,
  needs: ({ target }) => ({
    virtualSource: true,
    stereo: true,
    earpiece: true,
    curveFile: typeof target === 'string' ? undefined : target.file,
  }),
  create(settings, device) {
    const { sampleRate, drumMappings, curve } = device;
    const {
      target,
      drumModel,
      maxBoostDb,
      taps = Math.max(128, Math.round(FILTER_S * sampleRate)),
    } = settings;
    const table = typeof target === 'string' ? TARGETS[target] : curve!;
    const targetDb = zeroedAt1kHz(EQUALIZED_HZ.map((hz) => levelAt(table, hz)));
    const estimators = perEar((ear) => new ResponseEstimator({ ...settings, taps }, device, ear));
    const filter = new GraphicFilter(sampleRate);
    const equalizers = perEar((ear) => {
      const mapping = drumMappings!(drumModel, ANALYSIS_HZ);
      return new EarEqualizer(
        estimators[ear],
        { mapping, targetDb, maxBoostDb, refines: drumModel === 'fitted' },
        sampleRate,
        (gainsDb, glideSamples) => filter.setGains(ear, gainsDb, glideSamples),
      );
    });

    const preamp = dbToGain(settings.preampDb);
    const { cycleSamples } = estimators[0];
    const [played, heard] = [silence(cycleSamples), new Float32Array(cycleSamples)];
    let filled = 0;
    return {
      equalization: (ear) => equalizers[ear].latest,
      process({ frames, inner, stereo }, drive) {
        for (let at = 0; at < frames;) {
          const count = Math.min(frames - at, cycleSamples - filled);
          filled = (filled + count) % cycleSamples;
          for (const ear of EARS)
            for (let n = 0, from = stereo[ear], to = played[ear]; n < count; n++)
              to[n] = preamp * from[at + n];
          filter.process(played, played, count);
          for (const ear of EARS) {
            copy(played[ear], 0, drive[ear], at, count);
            copy(inner[ear], at, heard, 0, count);
            estimators[ear].listen(played[ear], heard, count);
            if (filled === 0) equalizers[ear].step();
          }
          at += count;
        }
      },
    };
  },
});
