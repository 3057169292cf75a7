import type { Calibration } from '../dsp/controllers/controller.js';
import { powerToDb } from '../dsp/decibels.js';
import { energy, onset } from '../dsp/samples.js';
import { EAR_NAMES, EARS } from '../dsp/stereo.js';
import { LINEAR_SHARE } from './acoustics/operators.js';
import type { RunResult } from './result.js';
import type { Scenario } from './scenario/schema.js';

/** A driver is centimeters from its microphone; a later onset is a sound card's delay, left in the file. */
const LATE_ONSET_S = 0.002;

export function calibrationWarnings({ driverToInner }: Calibration, sampleRate: number): string[] {
  return EARS.flatMap((ear) => {
    const start = onset(driverToInner[ear]);
    const driver = `the ${EAR_NAMES[ear]} driver`;
    if (energy(driverToInner[ear]) === 0) {
      return [
        `The calibration could not hear ${driver} above the noise. Check the path, micNoiseDb and calibration.levelDb.`,
      ];
    }
    if (start <= LATE_ONSET_S * sampleRate) return [];
    return [
      `The response of ${driver} starts ${start} samples late. Trim it and add that to latencySamples, or raise modelingDelaySamples.`,
    ];
  });
}

export function runWarnings(run: RunResult, { headset, sources, controllers }: Scenario): string[] {
  const { id, divergence, failure, left, right } = run;
  if (failure) return [`${id} failed at ${failure.atS.toFixed(3)} s and was muted. ${failure.cause}`];
  if (divergence) {
    return [
      `${id} diverged at ${divergence.atS.toFixed(3)} s (${divergence.ear} ear) and was muted. ${divergence.cause}`,
    ];
  }
  const warnings: string[] = [];
  const options = controllers.find((controller) => controller.id === id)!;
  const hearsThrough = run.type === 'hear-through' || ('hearThrough' in options && options.hearThrough);
  if (hearsThrough && !sources.some(({ role }) => role === 'real'))
    warnings.push(`${id}: there is no real source to hear through. Add one with role: real.`);
  const peakDb = Math.max(left.drivePeakDb ?? -Infinity, right.drivePeakDb ?? -Infinity);
  const peak = `the drive peaks at ${peakDb.toFixed(1)} dBFS`;
  if (headset.saturationDb === undefined) {
    if (peakDb > 0)
      warnings.push(
        `${id}: ${peak}, which a sound card would clip. Lower levelDb, or model it with headset.saturationDb.`,
      );
  } else if (peakDb > headset.saturationDb + powerToDb(LINEAR_SHARE ** 2)) {
    warnings.push(
      `${id}: ${peak}, where the driver saturates. Lower levelDb, or raise headset.saturationDb.`,
    );
  }
  if (
    run.targetDelaySamples !== undefined &&
    left.attenuationDb === undefined &&
    right.attenuationDb === undefined
  ) {
    warnings.push(
      `${id}: the desired signal is silent in the last quarter of the run, so there are no steady-state figures.`,
    );
  }
  if (Math.min(left.attenuationDb ?? 0, right.attenuationDb ?? 0) < -0.1) {
    warnings.push(
      `${id}: the error is louder than the desired signal, so silence would do better. It may be diverging slowly.`,
    );
  }
  return warnings;
}
