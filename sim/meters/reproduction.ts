import { lastQuarter, LearningCurve } from '../../dsp/metrics/learning-curve.js';
import { MeanSpectra, Periodograms } from '../../dsp/metrics/periodograms.js';
import {
  HIGH_BAND,
  LOW_BAND,
  spectralDistortionDb,
  WHOLE_BAND,
  type BandHz,
} from '../../dsp/metrics/spectral-distortion.js';
import { EARS, perEar } from '../../dsp/stereo.js';
import type { FrequencyCurve } from '../curves.js';
import type { EarMetrics } from '../result.js';
import { plotFrequenciesHz, plotLevelsDb, type Meter } from './meter.js';

/** Each point of the distortion curve averages at least this many frames: 85 ms at 48 kHz. */
const FRAMES_PER_POINT = 4;
const MAX_POINTS = 500;
const [DESIRED, REPRODUCED, ERROR] = [0, 1, 2];

class EarReproduction {
  readonly learning: LearningCurve;
  readonly steady: MeanSpectra;
  readonly distortion = { timeS: [] as number[], db: [] as (number | null)[] };
  private readonly periodograms: Periodograms;
  private error = new Float32Array(0);

  constructor(
    totalFrames: number,
    private readonly sampleRate: number,
  ) {
    this.learning = new LearningCurve(totalFrames, sampleRate);
    this.periodograms = new Periodograms(3, sampleRate, (powers, centerSample) => {
      if (centerSample >= lastQuarter(totalFrames)) this.steady.add(powers);
      recent.add(powers);
      if (recent.count < framesPerPoint) return;
      this.distortion.timeS.push((centerSample - ((framesPerPoint - 1) * hop) / 2) / sampleRate);
      this.distortion.db.push(this.distortionDb(recent, WHOLE_BAND) ?? null);
      recent.reset();
    });
    const hop = this.periodograms.size / 2;
    const framesPerPoint = Math.max(FRAMES_PER_POINT, Math.ceil(totalFrames / hop / MAX_POINTS));
    const recent = new MeanSpectra(2, this.periodograms.bins);
    this.steady = new MeanSpectra(3, this.periodograms.bins);
  }

  add(desired: Float32Array, reproduced: Float32Array, frames: number): void {
    if (this.error.length < frames) this.error = new Float32Array(frames);
    const { error } = this;
    for (let n = 0; n < frames; n++) error[n] = desired[n] - reproduced[n];
    this.learning.add(desired, error, frames);
    this.periodograms.add([desired, reproduced, error], frames);
  }

  metrics(): EarMetrics {
    const attenuationDb = this.learning.attenuationDb();
    if (attenuationDb === undefined) return {};
    return {
      attenuationDb,
      convergenceS: this.learning.convergenceS(),
      spectralDistortionDb: this.distortionDb(this.steady, WHOLE_BAND),
      spectralDistortionLowDb: this.distortionDb(this.steady, LOW_BAND),
      spectralDistortionHighDb: this.distortionDb(this.steady, HIGH_BAND),
    };
  }

  private distortionDb({ powers }: MeanSpectra, band: BandHz): number | undefined {
    return spectralDistortionDb(powers[DESIRED], powers[REPRODUCED], this.sampleRate, band);
  }
}

/** How closely the driver reproduces the desired signal at the inner microphone. */
export function reproductionMeter(totalFrames: number, sampleRate: number): Meter {
  const ears = perEar(() => new EarReproduction(totalFrames, sampleRate));
  const spectrum = (signal: number): FrequencyCurve => ({
    frequencyHz: plotFrequenciesHz(sampleRate),
    db: perEar((ear) => plotLevelsDb(ears[ear].steady.powers[signal], sampleRate)),
  });
  return {
    add({ desired, reproduced, frames }) {
      for (const ear of EARS) ears[ear].add(desired![ear], reproduced[ear], frames);
    },
    read() {
      const metrics = perEar((ear) => ears[ear].metrics());
      const hasSpectra = metrics.some(({ spectralDistortionDb }) => spectralDistortionDb !== undefined);
      return {
        metrics,
        curves: {
          learning: { timeS: ears[0].learning.timeS(), db: perEar((ear) => ears[ear].learning.levelsDb()) },
          spectralDistortion: {
            timeS: ears[0].distortion.timeS,
            db: perEar((ear) => ears[ear].distortion.db),
          },
          spectra: hasSpectra
            ? { desired: spectrum(DESIRED), reproduced: spectrum(REPRODUCED), error: spectrum(ERROR) }
            : undefined,
        },
      };
    },
  };
}
