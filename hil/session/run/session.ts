import type { Calibration } from '../../../dsp/controllers/controller.js';
import { needsOf, typeOf } from '../../../dsp/controllers/index.js';
import { dbToGain } from '../../../dsp/decibels.js';
import type { Stereo } from '../../../dsp/stereo.js';
import { averageOuterToInner } from '../../../sim/calibrate.js';
import type { RunCurves } from '../../../sim/curves.js';
import type { RunResult } from '../../../sim/result.js';
import { startController } from '../../../sim/run-controller.js';
import type { Scenario } from '../../../sim/scenario/schema.js';
import type { Scene } from '../../../sim/scene/scene.js';
import { FADE_IN_S, type Card } from '../../card.js';
import type { Rig } from '../../rig.js';
import { measureLatency } from '../survey.js';
import { cardPlant } from './card-plant.js';
import type { Measured } from './desk-copy.js';
import { driverSound, isSeamless, judge, reproducedOf } from './judge.js';
import type { Placement } from './placement.js';
import { record, type Cues, type Take } from './take.js';

/** A re-measured latency may differ by this much before a take counts as shifted. */
const ALIGNED_SAMPLES = 1;
const AMBIENT_TRIES = 3;

export interface Session {
  readonly card: Card;
  readonly rig: Rig;
  readonly survey: Measured;
  readonly placement: Placement;
  /** The scenario on the measured paths. */
  readonly scene: Scene;
  /** Every source is this much quieter than the scenario says. */
  readonly trimDb: number;
  /** Called for each block of a take, with its seconds of program so far. `id` is absent for the take of the real sources alone. */
  readonly onTime: (id: string | undefined, timeS: number) => void;
}

export interface JudgedTake {
  readonly run: RunResult;
  readonly curves: RunCurves;
  readonly take: Take;
  readonly reproduced: Stereo;
  readonly warnings: string[];
}

export function calibrationOf({ survey, scene }: Session): Calibration {
  const { drivers, loudspeakers, noisePower } = survey;
  const wanted = scene.scenario.controllers.some((options) => needsOf(options).outerToInner);
  const outerToInner = wanted ? averageOuterToInner(loudspeakers, scene.scenario.sampleRate) : undefined;
  return { driverToInner: drivers.toInner, driverToOuter: drivers.toOuter, outerToInner, noisePower };
}

function cuesOf({ card, scene, placement, trimDb, onTime }: Session, id?: string): Cues {
  const { sampleRate } = scene.scenario;
  return {
    leadFrames: card.blockSamples * Math.ceil((FADE_IN_S * sampleRate) / card.blockSamples),
    gain: dbToGain(-trimDb),
    loudspeakers: placement.realLoudspeakers,
    onFrames: (frames) => onTime(id, frames / sampleRate),
  };
}

/** Why a take cannot be trusted, if so. A device that stops during the check spoils it too, and ends the session. */
async function spoilage(
  take: Take,
  dropouts: number,
  seamless: () => boolean,
  { card, rig, survey }: Session,
): Promise<RunResult['failure']> {
  const { health } = take;
  if (take.error || !health)
    return { atS: take.frames / card.sampleRate, cause: take.error?.message ?? 'The take was cut short.' };
  if (health.muted)
    return {
      atS: Math.max(0, health.muted.atS - FADE_IN_S),
      cause: `The safety mute stepped in: ${health.muted.reason}.`,
    };

  const atS = Math.max(0, (health.firstDropoutS ?? 0) - FADE_IN_S);
  const advice = 'Raise blockSamples, or close other programs, and take it again.';
  const stalled = `The audio stream stalled: ${dropouts} dropout${dropouts === 1 ? '' : 's'}`;
  if (dropouts > 0 && !seamless())
    return { atS, cause: `${stalled}, and the microphones did not hear what was played. ${advice}` };
  try {
    const latency = await measureLatency(card, rig);
    if (latency === undefined)
      return {
        atS,
        cause: 'The drivers could not be heard after the take. Check the wiring with earbench hil check.',
      };
    if (Math.abs(latency - survey.latencySamples) <= ALIGNED_SAMPLES) return undefined;
    return {
      atS,
      cause: `The latency moved from ${survey.latencySamples} to ${latency} samples, after a stall or through clock drift. ${advice}`,
    };
  } catch (error) {
    take.error = error as Error;
    return { atS, cause: `The alignment could not be checked. ${take.error.message}` };
  }
}

/**
 * The real sources with the drivers silent. Taken from a run's inner microphones, it leaves the driver's sound.
 * Every run depends on it, so after a dropout it is taken again.
 */
export async function ambientTake(session: Session): Promise<Take> {
  const { card, rig, scene } = session;
  for (let tries = 1; ; tries++) {
    const take = await record(cardPlant(card, rig, scene.scenario.latencySamples), scene, cuesOf(session));
    if (take.error) throw take.error;
    if (take.health!.dropouts === 0 || tries === AMBIENT_TRIES) return take;
  }
}

function healthWarnings(id: string, { health }: Take, nearNoise: boolean, rig: Rig): string[] {
  const limited = `${id}: the limiter held ${health?.limitedSamples} samples to ${rig.maxLevelDb} dBFS, which distorts them. Lower the sources' levelDb.`;
  return [
    health?.limitedSamples ? limited : [],
    health?.clippedInputs.length
      ? `${id}: input ${health.clippedInputs.join(', ')} clipped. Lower the microphone gain.`
      : [],
    nearNoise
      ? `${id}: the error is below the microphones' noise, so the attenuation is only a lower bound.`
      : [],
  ].flat();
}

/** Runs one controller on the rig, and judges it by the microphones. */
export async function runTake(
  options: Scenario['controllers'][number],
  session: Session,
  calibration: Calibration,
  ambient?: Take,
): Promise<JudgedTake> {
  const { card, rig, scene, survey } = session;
  const { id } = options;
  const cues = cuesOf(session, id);
  const supervisor = startController(options, scene, calibration, card.blockSamples);
  const take = await record(cardPlant(card, rig, scene.scenario.latencySamples), scene, cues, supervisor);

  const sound = driverSound(take, ambient);
  const dropouts = (take.health?.dropouts ?? 0) + (ambient?.health?.dropouts ?? 0);
  const failure = await spoilage(take, dropouts, () => isSeamless(take, sound, scene), session);
  const outcome = supervisor.outcome(cues.leadFrames + take.frames, [], cues.leadFrames);
  const mutedAtS = (outcome.divergence ?? outcome.failure ?? failure)?.atS;
  const reproduced = reproducedOf(take, sound, scene);
  const noisePower = survey.noisePower.inner.map((power) => (ambient ? 2 : 1) * power);
  const { metrics, curves, nearNoise } = judge(take, reproduced, scene, noisePower, mutedAtS);
  const run: RunResult = {
    id,
    type: typeOf(options),
    ...outcome,
    ...(failure && { status: 'invalid', failure }),
    ...(take.health && { dropouts }),
    left: metrics[0],
    right: metrics[1],
  };
  const harmless =
    !failure && run.dropouts
      ? [
          `${id}: the card flagged ${run.dropouts} late blocks, but the microphones show that nothing was lost.`,
        ]
      : [];
  return {
    run,
    curves,
    take,
    reproduced,
    warnings: [...harmless, ...healthWarnings(id, take, nearNoise, rig)],
  };
}
