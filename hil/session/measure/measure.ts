import { averaged } from '../../../dsp/measure/quality.js';
import type { Card } from '../../card.js';
import type { Rig } from '../../rig.js';
import { outputsOf } from '../channels.js';
import { hasFault, type Finding } from '../finding.js';
import type { Pass, Paths } from '../pass.js';
import { steadyPass } from '../steady-pass.js';
import type { Stimuli } from '../stimuli.js';

export interface MeasurePlan {
  readonly stimuli: Stimuli;
  readonly repeats: number;
  readonly seatings: number;
}

export interface Measurement {
  /** Each seating's good repeats, on one time base. No seating is empty. */
  readonly seatings: Pass[][];
  readonly findings: Finding[];
  spoiledTakes: number;
  /** What ended it early, if something was thrown. */
  error?: Error;
}

export interface Operator {
  /** Resolves once the headset has been put on again. Seatings and repeats count from 1. */
  reseat(seating: number): Promise<void>;
  onRepeat?(seating: number, repeat: number): void;
}

/** Stops at the first fault or error, and returns what was measured until then. */
export async function measure(
  card: Card,
  rig: Rig,
  { stimuli, repeats, seatings }: MeasurePlan,
  operator: Operator,
): Promise<Measurement> {
  const measurement: Measurement = { seatings: [], findings: [], spoiledTakes: 0 };
  try {
    for (let seating = 0; seating < seatings; seating++) {
      if (seating > 0) await operator.reseat(seating + 1);
      for (let repeat = 0; repeat < repeats; repeat++) {
        operator.onRepeat?.(seating + 1, repeat + 1);
        const alignTo = measurement.seatings[0]?.[0].timing;
        const { pass, spoiled, findings } = await steadyPass(card, rig, {
          stimuli,
          outputs: outputsOf(rig),
          alignTo,
        });
        const faulty = hasFault(findings);
        measurement.spoiledTakes += spoiled;
        measurement.findings.push(
          ...findings.filter(
            ({ message }) => !measurement.findings.some((known) => known.message === message),
          ),
        );
        // A faulty rig's first take is kept to be looked at, but never mixed with good ones.
        if (!faulty || (pass.steady && pass.timing && !alignTo))
          (measurement.seatings[seating] ??= []).push(pass);
        if (faulty) return measurement;
      }
    }
  } catch (error) {
    measurement.error = error as Error;
  }
  return measurement;
}

export function meanPaths(repeats: readonly Pass[]): Paths {
  return new Map(
    [...repeats[0].paths].map(([output, row]) => [
      output,
      new Map(
        [...row.keys()].map((input) => [
          input,
          averaged(repeats.map(({ paths }) => paths.get(output)!.get(input)!)),
        ]),
      ),
    ]),
  );
}
