import { basename, resolve } from 'node:path';
import { EXCERPT_RATE } from '../../dsp/descriptor/excerpt.js';
import { encodeWav } from '../../formats/wav-writer.js';
import { learnPage } from '../../notebooks/apps/learn/page.js';
import { exportWord } from '../../sim/descriptor/export.js';
import { DEFAULT_AMOUNT_DB } from '../../sim/descriptor/state.js';
import type { Outcome } from '../command.js';
import { readExcerpt } from './learn-audio.js';
import { checkSameSession, claimFolder, defaultFolder } from './learn-folder.js';
import { Journal } from './learn-journal.js';
import { learnedWeights, Session } from './learn-session.js';
import type { LearnArgs } from './learn.js';
import { htmlReply, jsonReply, type Routes, serve } from './server.js';

const BYTES = 'application/octet-stream';

function routesOf(session: Session, channels: readonly Float32Array[]): Routes {
  const { word, method, audio } = session.header;
  const page = htmlReply(learnPage({ word, method, audioName: basename(audio.path) }));
  const excerpt = { type: 'audio/wav', body: encodeWav({ sampleRate: EXCERPT_RATE, channels }) };
  return {
    'GET /': () => page,
    'GET /excerpt.wav': () => excerpt,
    'GET /state': () => jsonReply(session.state()),
    'POST /answer': ({ body }) => jsonReply(session.answer(body)),
    'GET /export': ({ query }) => ({
      type: BYTES,
      body: exportWord(word, learnedWeights(session.state()), {
        format: query.get('format') ?? 'apo',
        amountDb: Number(query.get('amount') ?? DEFAULT_AMOUNT_DB),
        sampleRate: Number(query.get('sample-rate') ?? EXCERPT_RATE),
        target: query.get('target') ?? 'flat',
      }),
    }),
  };
}

export async function serveSession(path: string, word: string, args: LearnArgs): Promise<Outcome> {
  const folder = args.out ?? defaultFolder(path, word);
  claimFolder(folder);
  const journal = await Journal.read(folder);
  const startS = args.start ?? journal.header?.audio.startS ?? 0;
  const { channels, digest, warnings } = await readExcerpt(path, startS);
  if (journal.header) checkSameSession(folder, journal.header, { ...args, word, digest });
  const { method = 'bayesian', seed = 1 } = journal.header ?? args;
  const session = new Session(
    { word, method, seed, audio: { path: resolve(path), startS, digest } },
    journal,
  );
  const { url } = await serve(routesOf(session, channels), args.port);
  const { rated } = session.state();
  return {
    json: { url, folder, word, method, seed, rated, warnings },
    text: [
      `Open ${url} to teach the equalizer "${word}".`,
      `${rated > 0 ? `Resuming after rating ${rated}. ` : ''}Each rating is saved in ${journal.path}.`,
      'Ctrl-C stops the server, and the same command resumes.',
    ].join('\n'),
    warnings,
  };
}
