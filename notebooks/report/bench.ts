import type { RunCurves } from '../../sim/curves.js';
import type { Bench, BenchTarget, RunResult } from '../../sim/result.js';
import type { Scenario } from '../../sim/scenario/schema.js';
import { html, type Html } from '../page/html.js';
import type { RunView } from './view.js';

/** A take's simulation as a run of its own, in the take's colour. It leaves out the spectra, which would double the page. */
export function simulationOf(
  { id, type, simulated, targetDelaySamples, pen, hearsThrough }: RunView,
  curves?: ReadonlyMap<string, RunCurves>,
): RunView[] {
  if (!simulated) return [];
  const { learning, spectralDistortion, estimateError, targetError } = curves?.get(id) ?? {};
  const run: RunResult = { id: `${id}, simulated`, type, targetDelaySamples, ...simulated };
  return [
    {
      ...run,
      hearsThrough,
      pen: { ...pen, dash: 'dotted' },
      curves: { learning, spectralDistortion, estimateError, targetError },
    },
  ];
}

function targetText({ source, from, channel }: BenchTarget, { sources }: Scenario): string {
  const origin = {
    files: 'the scenario’s files',
    loudspeaker: `the loudspeaker on output ${channel}`,
    head: 'the head model',
  }[from];
  return `The target of ${sources[source].name ?? `source ${source + 1}`} comes from ${origin}.`;
}

export function benchNote(
  { latencySamples, blockSamples, maxLevelDb, targets }: Bench,
  scenario: Scenario,
): Html {
  return html`<p class="note">
    The figures of a take come from its microphones alone. Each simulated row is the same controller on the
    paths that were measured before it. The round trip was ${latencySamples} samples, in blocks of
    ${blockSamples}, under a ceiling of ${maxLevelDb} dBFS.
    ${targets.map((target) => targetText(target, scenario)).join(' ')}
  </p>`;
}
