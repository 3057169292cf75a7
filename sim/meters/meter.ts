import { bandCentersHz, bandPowers } from '../../dsp/bands.js';
import { powerToDb } from '../../dsp/decibels.js';
import type { Pair, Stereo } from '../../dsp/stereo.js';
import type { LevelsDb, RunCurves } from '../curves.js';
import type { Truth } from '../plant.js';
import type { EarMetrics } from '../result.js';

/** One block of everything in a run, on one clock. The first `frames` samples are valid until the next block. */
export interface RunBlock extends Truth {
  readonly start: number;
  readonly frames: number;
  readonly drive: Stereo;
  readonly inner: Stereo;
  readonly outer: Stereo;
  readonly desired?: Stereo;
  /** The program as a music player would get it, for controllers that play it so. */
  readonly dry?: Stereo;
  /** The controller both plays and hears through: `reproduced` then holds only the one, and `worn` only the other. */
  readonly separated?: boolean;
}

export interface Reading {
  readonly metrics: Pair<EarMetrics>;
  readonly curves: RunCurves;
}

/** Watches a run in constant memory. */
export interface Meter {
  add(block: RunBlock): void;
  read(): Reading;
}

const PLOT_POINTS_PER_OCTAVE = 24;
const PLOT_SMOOTHING_OCTAVES = 1 / 12;

export function plotFrequenciesHz(sampleRate: number): number[] {
  return bandCentersHz(PLOT_POINTS_PER_OCTAVE, 20, 20000).filter((hz) => hz < sampleRate / 2);
}

/** A power spectrum (bins 0 to Nyquist) at `plotFrequenciesHz`, in dB. */
export function plotLevelsDb(power: Float64Array, sampleRate: number): LevelsDb {
  const bands = bandPowers(power, sampleRate, plotFrequenciesHz(sampleRate), PLOT_SMOOTHING_OCTAVES);
  return bands.map((band) => (band > 0 ? powerToDb(band) : null));
}
