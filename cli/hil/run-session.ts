import { join } from 'node:path';
import { readRig } from '../../hil/rig.js';
import { onBench } from '../../hil/session/run/desk-copy.js';
import { prepare, recordSession, sceneOn } from '../../hil/session/run/index.js';
import type { Session } from '../../hil/session/run/session.js';
import { loadScenario } from '../../sim/node/load.js';
import type { Result } from '../../sim/result.js';
import { EXIT, type Outcome } from '../command.js';
import { openRunFolder } from '../run-folder.js';
import { runSummary } from '../run-summary.js';
import { withCard } from './with-card.js';
import { writeTakes } from './write-takes.js';

/** Says which take is playing, and when the listener should move the headset. */
function announcer(reseatsS: readonly number[]): Session['onTime'] {
  let current: { id?: string; due: number[] } | undefined;
  return (id, timeS) => {
    if (!current || current.id !== id) {
      current = { id, due: id === undefined ? [] : reseatsS.toSorted((a, b) => a - b) };
      console.error(id === undefined ? 'Recording the real sources alone' : `Running ${id}`);
    }
    if (timeS >= current.due[0]) console.error(`Reseat the headset now (${current.due.shift()} s)`);
  };
}

function summary(result: Result, out: string): string {
  const runs = result.runs.flatMap((run) => [
    run,
    ...(run.simulated ? [{ ...run, id: '  simulated', failure: undefined, ...run.simulated }] : []),
  ]);
  const { device, latencySamples, targets } = result.bench!;
  const from = { files: "the scenario's files", loudspeaker: 'a loudspeaker', head: 'the head model' };
  return [
    `${runSummary({ ...result, runs })}\n`,
    `Recorded through ${device}, with a round trip of ${latencySamples} samples.`,
    ...targets.map((target) => `The target of sources.${target.source} comes from ${from[target.from]}.`),
    `Report: ${join(out, 'report.html')}`,
  ].join('\n');
}

export async function runSession(args: {
  scenario: string;
  set: string[];
  rig: string;
  out?: string;
}): Promise<Outcome> {
  const { rig, warnings: rigWarnings } = await readRig(args.rig);
  let reseatsS: number[] = [];
  const loaded = await loadScenario(args.scenario, args.set, (scenario) => {
    reseatsS = scenario.events.filter((event) => 'reseat' in event).map(({ atS }) => atS);
    return onBench(scenario, rig);
  });
  const prepared = prepare(loaded, rig);
  // Every file is read, and the folder claimed, before anything is played.
  const rehearsal = await sceneOn(prepared);
  const out = args.out ?? join('results', `${loaded.stem}.hil`);
  const folder = openRunFolder(
    out,
    rehearsal.scene.scenario,
    [...loaded.inputs, args.rig],
    rehearsal.files.keys(),
  );
  try {
    const recorded = await withCard(rig, async (card) => {
      console.error(`Calibrating through ${card.name}`);
      const session = await recordSession(card, prepared, announcer(reseatsS));
      const stopped = 'takes' in session && session.takes.at(-1)!.take.error;
      if (!stopped) return session;
      writeTakes(folder, session);
      console.error(`What was recorded so far is in ${out}.`);
      throw stopped;
    });
    if ('faults' in recorded) {
      const lines = recorded.faults.map(({ message, advice }) => `${message} ${advice}`);
      return {
        json: recorded,
        text: 'No controller was run. Mend the wiring, and try earbench hil check.',
        warnings: lines,
        exitCode: EXIT.failed,
      };
    }
    const unmoved =
      reseatsS.length > 0
        ? ['The simulation beside each take has no reseat: only the first seating was measured.']
        : [];
    const warnings = [...rigWarnings, ...recorded.warnings, ...unmoved];
    const result = writeTakes(folder, { ...recorded, warnings });
    const good =
      result.expectations.every(({ passed }) => passed) &&
      result.runs.every(({ status }) => status !== 'invalid');
    return {
      json: result,
      text: summary(result, out),
      warnings: result.warnings,
      exitCode: good ? EXIT.done : EXIT.failed,
    };
  } finally {
    folder.discard();
  }
}
