import type { Controller, Equalization } from '../../dsp/controllers/controller.js';
import {
  BAND_POINTS_HZ,
  EQUALIZED_HZ,
  equalizedDb,
  thirdOctavesDb,
} from '../../dsp/controllers/in-ear/commands.js';
import { bandPowers, levelAt } from '../../dsp/bands.js';
import { graphicPowerAt } from '../../dsp/equalizer/graphic.js';
import { type Coloration, colorationOfPower } from '../../dsp/metrics/coloration.js';
import { meanPower, nextPowerOfTwo, peak } from '../../dsp/samples.js';
import { powerOf, spectrumOf } from '../../dsp/spectrum.js';
import { EARS, perEar, type Ear, type Pair } from '../../dsp/stereo.js';
import type { FrequencyCurve, TimeCurve } from '../curves.js';
import type { EarMetrics } from '../result.js';
import type { DriverPaths, Stages } from '../scene/scene.js';
import type { Meter } from './meter.js';

const STEP_S = 0.1;
const MAX_POINTS = 500;

interface Judgement {
  readonly unequalized: readonly number[];
  readonly estimate: readonly number[];
  readonly equalized: readonly number[];
  readonly target: readonly number[];
  readonly metrics: EarMetrics;
}

function judge(
  { estimateDb, targetDb, bandGainsDb }: Equalization,
  drumPowers: readonly number[],
  sampleRate: number,
): Judgement {
  const unequalized = thirdOctavesDb(drumPowers);
  const equalized = equalizedDb(drumPowers, bandGainsDb, sampleRate);
  const estimateError = estimateDb.map((db, k) => db - unequalized[k]);
  const targetError = equalized.map((db, k) => db - targetDb[k]);
  const metrics = {
    estimateRmsDb: Math.sqrt(meanPower(estimateError)),
    estimateMaxDb: peak(estimateError),
    targetRmsDb: Math.sqrt(meanPower(targetError)),
    targetMaxDb: peak(targetError),
  };
  return { unequalized, estimate: estimateDb, equalized, target: targetDb, metrics };
}

/** Of the true path (bins 0 to Nyquist) through the equalizer, against the target, where that is equalized. */
function equalizedColoration(
  { targetDb, bandGainsDb }: Equalization,
  drumPower: Float64Array,
  sampleRate: number,
): Coloration | undefined {
  if (peak(drumPower) === 0) return undefined;
  const range = [EQUALIZED_HZ[0], Math.min(EQUALIZED_HZ.at(-1)!, 0.4 * sampleRate)] as const;
  const equalizer = graphicPowerAt(bandGainsDb, sampleRate);
  const target = EQUALIZED_HZ.map((hz, k) => [hz, targetDb[k]] as const);
  const binHz = sampleRate / (2 * (drumPower.length - 1));
  const error = drumPower.map((power, k) => {
    const hz = k * binHz;
    return hz > range[1] + binHz ? 0 : (power * equalizer(hz)) / 10 ** (levelAt(target, hz) / 10);
  });
  return colorationOfPower(error, sampleRate, range, range);
}

/** Holds an in-ear equalizer's estimate and its gains against the true path to the eardrum, where there is one. */
export function eardrumMeter(
  equalization: NonNullable<Controller['equalization']>,
  seatings: Stages<DriverPaths>,
  totalFrames: number,
  sampleRate: number,
): Meter {
  const truths = seatings.map(({ startSample, toDrum }) => {
    const spectra = toDrum?.map((response) =>
      powerOf(spectrumOf(response, nextPowerOfTwo(Math.max(response.length, sampleRate / 6)))),
    );
    const powers = spectra?.map((power) => bandPowers(power, sampleRate, BAND_POINTS_HZ, 0));
    return { startSample, spectra, powers };
  });
  const truthAt = (sample: number): (typeof truths)[number] =>
    truths.findLast(({ startSample }) => startSample < sample)!;
  const finalColoration = (ear: Ear): Coloration | undefined => {
    const [design, power] = [equalization(ear), truthAt(totalFrames).spectra?.[ear]];
    return design && power && equalizedColoration(design, power, sampleRate);
  };
  const last: { design?: Equalization; truth?: unknown; judgement?: Judgement }[] = [{}, {}];
  const judgeAt = (sample: number, ear: Ear): Judgement | undefined => {
    const [design, truth] = [equalization(ear), truthAt(sample).powers?.[ear]];
    if (design !== last[ear].design || truth !== last[ear].truth) {
      last[ear] = { design, truth, judgement: design && truth && judge(design, truth, sampleRate) };
    }
    return last[ear].judgement;
  };

  const stepSamples = Math.max(STEP_S * sampleRate, totalFrames / MAX_POINTS);
  const timeS: number[] = [];
  const history: Pair<(EarMetrics | undefined)[]> = [[], []];
  return {
    add({ start, frames }) {
      if (start + frames < (timeS.length + 1) * stepSamples) return;
      timeS.push((start + frames) / sampleRate);
      for (const ear of EARS) history[ear].push(judgeAt(start + frames, ear)?.metrics);
    },
    read() {
      const final = perEar((ear) => judgeAt(totalFrames, ear));
      const metrics = perEar((ear) => ({
        ...final[ear]?.metrics,
        ...finalColoration(ear),
        canalLengthMm: equalization(ear)?.canalLengthMm,
      }));
      if (!final[0] && !final[1]) return { metrics, curves: {} };
      const overTime = (name: keyof EarMetrics): TimeCurve => ({
        timeS,
        db: perEar((ear) => history[ear].map((point) => point?.[name] ?? null)),
      });
      const curve = (name: Exclude<keyof Judgement, 'metrics'>): FrequencyCurve => ({
        frequencyHz: EQUALIZED_HZ,
        db: perEar((ear) => final[ear]?.[name] ?? EQUALIZED_HZ.map(() => null)),
      });
      return {
        metrics,
        curves: {
          eardrum: {
            unequalized: curve('unequalized'),
            estimate: curve('estimate'),
            equalized: curve('equalized'),
            target: curve('target'),
          },
          estimateError: overTime('estimateRmsDb'),
          targetError: overTime('targetRmsDb'),
        },
      };
    },
  };
}
