import { statSync } from 'node:fs';
import { extname } from 'node:path';
import { CENTERS_HZ } from '../../dsp/descriptor/bands.js';
import { InputError } from '../../formats/input-error.js';
import { exportWord, WORD_FORMATS } from '../../sim/descriptor/export.js';
import { DEFAULT_AMOUNT_DB } from '../../sim/descriptor/state.js';
import { writeOutputFile } from '../../sim/node/write-file.js';
import { writing } from '../../sim/node/write-error.js';
import type { Outcome } from '../command.js';
import { readExcerpt } from './learn-audio.js';
import { checkSameSession, defaultFolder } from './learn-folder.js';
import { Journal } from './learn-journal.js';
import { learnedWeights, Session } from './learn-session.js';
import type { LearnArgs } from './learn.js';

function formatOf(file: string): string {
  const name = file.toLowerCase().replace(/\.yaml$/, '.yml');
  const format =
    WORD_FORMATS.findLast(({ suffix }) => name.endsWith(suffix)) ??
    WORD_FORMATS.find(({ suffix }) => extname(suffix) === extname(name));
  return format?.name ?? 'apo';
}

/** `input` is a session's folder, or the audio that it was started with. Its server may still be running. */
export async function exportSession(input: string, file: string, args: LearnArgs): Promise<Outcome> {
  const isFolder = writing(input, () => statSync(input, { throwIfNoEntry: false }))?.isDirectory();
  const folder = isFolder ? input : (args.out ?? (args.word ? defaultFolder(input, args.word) : input));
  const journal = await Journal.read(folder);
  const { header } = journal;
  if (!header)
    throw new InputError(`${folder}: found no ratings; expected the folder of an earbench learn session.`);
  const heard = isFolder ? undefined : await readExcerpt(input, args.start ?? header.audio.startS);
  checkSameSession(folder, header, { ...args, digest: heard?.digest });

  const state = new Session(header, journal).state();
  const { word, rated, verdict, findings } = state;
  const { amount: amountDb = DEFAULT_AMOUNT_DB, sampleRate = 48000, target = 'flat' } = args;
  const format = args.format?.toLowerCase() ?? formatOf(file);
  if (args.target !== undefined && format !== 'target')
    throw new InputError('--target: goes with --format target.');
  const contents = exportWord(word, learnedWeights(state), { format, amountDb, sampleRate, target });
  writeOutputFile(file, contents, [input, journal.path, header.audio.path]);
  const warnings = state.probe
    ? [`${folder}: the session is unfinished, so the curve may still change.`]
    : [];
  return {
    json: {
      file,
      format,
      amountDb,
      word,
      method: header.method,
      rated,
      verdict,
      frequencyHz: CENTERS_HZ,
      ...findings,
      warnings,
    },
    text: `Wrote ${file} (${format}): "${word}" at ${amountDb} dB, from ${rated} ratings.`,
    warnings,
  };
}
