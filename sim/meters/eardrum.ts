import type { Controller, Equalization } from '../../dsp/controllers/controller.js';
import {
  BAND_POINTS_HZ,
  EQUALIZED_HZ,
  equalizedDb,
  thirdOctavesDb,
} from '../../dsp/controllers/in-ear/commands.js';
import { bandPowers } from '../../dsp/bands.js';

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

/** Holds an in-ear equalizer's estimate and its gains against the true path to the eardrum, where there is one. */
export function eardrumMeter(
  equalization: NonNullable<Controller['equalization']>,
  seatings: Stages<DriverPaths>,
  totalFrames: number,
  sampleRate: number,
): Meter {
  const truths = seatings.map(({ startSample, toDrum }) => {
    const powersOf = (response: Float32Array): number[] =>
      bandPowers(
        powerOf(spectrumOf(response, nextPowerOfTwo(Math.max(response.length, sampleRate / 6)))),
        sampleRate,
        BAND_POINTS_HZ,
        0,
      );
    return { startSample, powers: toDrum && perEar((ear) => powersOf(toDrum[ear])) };
  });
  const last: { design?: Equalization; truth?: unknown; judgement?: Judgement }[] = [{}, {}];
  const judgeAt = (sample: number, ear: Ear): Judgement | undefined => {
    const [design, truth] = [
      equalization(ear),
      truths.findLast(({ startSample }) => startSample < sample)!.powers?.[ear],
    ];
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
