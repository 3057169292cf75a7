import type { Card } from '../card.js';
import type { Rig } from '../rig.js';
import { fault, warning, type Finding } from './finding.js';
import { levelFindings } from './levels.js';
import { playPass, STEADY_SAMPLES, type Pass, type PassPlan } from './pass.js';
import { wiringFindings } from './wiring.js';

const ATTEMPTS = 3;
const AGAINST_DROPOUTS =
  'Raise blockSamples, close other programs, and keep the room quiet and the headset still.';

export interface JudgedPass {
  readonly pass: Pass;
  /** Takes that were played and thrown away. */
  readonly spoiled: number;
  readonly findings: Finding[];
}

/** Why none of these takes can be used. Drift slips every take alike, and a dropout does not. */
function unsteadiness(passes: readonly Pass[]): Finding {
  const { muted, slipSamples, driftPpm } = passes.at(-1)!;
  if (muted)
    return fault(
      `The outputs were muted: ${muted}.`,
      'Lower the gains, and move the microphones away from the loudspeakers.',
    );
  const alike = passes.every(
    (pass) => Math.abs(pass.slipSamples - slipSamples) < 0.2 * Math.abs(slipSamples),
  );
  if (alike && Math.abs(slipSamples) >= STEADY_SAMPLES && Math.abs(driftPpm) < 500) {
    return fault(
      `The input clock drifts by ${driftPpm.toFixed(1)} ppm against the output clock.`,
      'Use one interface for all inputs and outputs, or lock both to one word clock.',
    );
  }
  const slip = Math.round(Math.max(...passes.map((pass) => Math.abs(pass.slipSamples))));
  const moved = slip > 0 ? `, and the latency moved by up to ${slip} samples` : '';
  return fault(`Dropouts or outside noise spoiled all ${passes.length} takes${moved}.`, AGAINST_DROPOUTS);
}

/** Plays a pass, again if it was spoiled, and says what is wrong with the rig. */
export async function steadyPass(card: Card, rig: Rig, plan: PassPlan): Promise<JudgedPass> {
  const passes: Pass[] = [];
  let pass: Pass;
  do {
    pass = await playPass(card, rig, plan);
    passes.push(pass);
  } while (!pass.steady && !pass.muted && passes.length < ATTEMPTS);

  if (!pass.steady)
    return { pass, spoiled: passes.length, findings: [unsteadiness(passes), ...levelFindings(pass, rig)] };
  const spoiled = passes.length - 1;
  const findings = [...wiringFindings(pass, rig), ...levelFindings(pass, rig)];
  if (spoiled > 0) {
    const takes = spoiled === 1 ? 'one take, which was' : `${spoiled} takes, which were`;
    findings.push(warning(`A dropout or outside noise spoiled ${takes} played again.`, AGAINST_DROPOUTS));
  }
  return { pass, spoiled, findings };
}
