import { EXIT, type Outcome } from '../command.js';
import { say } from '../progress.js';
import { table } from '../table.js';
import type { Applied } from './apply-batch.js';

/** Reports each file that failed on standard error, and the rest as a table. */
export function applyOutcome(applied: Applied): Outcome {
  const { gainDb, files, failed, warnings } = applied;
  for (const { error } of failed) say(`error: ${error}`);
  const rows = files.map(({ output, sampleRate, channels, frames, peakDb }) => [
    output,
    `${sampleRate}`,
    `${channels}`,
    (frames / sampleRate).toFixed(2),
    peakDb?.toFixed(1) ?? 'silent',
  ]);
  const header = ['File', 'Rate, Hz', 'Channels', 'Length, s', 'Peak, dBFS'];
  const total = files.length + failed.length;
  const count = `Filtered ${files.length} of ${total} ${total === 1 ? 'file' : 'files'}`;
  return {
    json: applied,
    text:
      files.length > 0
        ? `${table([header, ...rows], 1)}\n\n${count}, with a gain of ${gainDb} dB.`
        : `${count}.`,
    warnings,
    exitCode: failed.length > 0 ? EXIT.badInput : EXIT.done,
  };
}
