import { randomUUID } from 'node:crypto';
import * as z from 'zod';
import { Random } from '../../dsp/random.js';
import { encodeWav } from '../../formats/wav-writer.js';
import { InputError } from '../../formats/input-error.js';
import { listeningPage } from '../../notebooks/listening/page.js';
import type { Sound } from '../../sim/listening/sound.js';
import { answerSchema, sideSchema, type Design } from '../../sim/listening/trials.js';
import type { RatingsFile } from '../../sim/node/listening/ratings-file.js';
import { Session } from '../../sim/node/listening/session.js';
import type { Stimuli } from '../../sim/node/listening/stimuli.js';
import { htmlReply, jsonReply, type Routes } from './server.js';

/** At −120 dBFS, and new each time, so that not even an anchor's two sounds have the same bytes. */
const DITHER = 1e-6;

const who = z.object({ listener: z.string() });
const when = who.extend({ trial: z.int().min(1) });
const playRequest = when.extend({ side: sideSchema });
const rateRequest = when.extend(answerSchema.shape);

function read<T>(schema: z.ZodType<T>, body: unknown): T {
  const { data, error } = schema.safeParse(body);
  if (error)
    throw new InputError(`${error.issues[0].path.join('.') || 'The request'}: ${error.issues[0].message}.`);
  return data;
}

function wavOf(sound: Sound, sampleRate: number): Uint8Array {
  const channels = sound.map(({ samples }) => samples.slice());
  const random = new Random(0, randomUUID());
  for (const samples of channels) random.addNoise(samples, DITHER);
  return encodeWav({ sampleRate, channels });
}

interface Served {
  readonly design: Design;
  readonly file: RatingsFile;
  readonly sounds: Stimuli['sounds'];
  readonly sampleRate: number;
  /** Plays to the end on a rig. With it, no sound is sent to the browser. */
  readonly play?: (sound: Sound) => Promise<void>;
}

/** The page knows a sound only as A or B of its nth trial. What that is stays here. */
export function listenRoutes({ design, file, sounds, sampleRate, play }: Served): Routes {
  const sessionOf = (listener: string): Session => new Session(design, file, listener);
  const heard = new Set<string>();
  return {
    'GET /': () => htmlReply(listeningPage(!!play)),
    'POST /progress': ({ body }) => jsonReply(sessionOf(read(who, body).listener).progress()),
    async 'POST /sound'({ body }) {
      const { listener, trial, side } = read(playRequest, body);
      const session = sessionOf(listener);
      const { set, pair, realIs } = session.due(trial);
      const sound = sounds[set][pair][side === realIs ? 'real' : 'virtual'];
      if (!play) return { type: 'audio/wav', body: wavOf(sound, sampleRate) };
      await play(sound);
      heard.add(`${trial}/${side}/${session.listener}`);
      return jsonReply({});
    },
    'POST /rating'({ body }) {
      const { listener, trial, ...answer } = read(rateRequest, body);
      const session = sessionOf(listener);
      // Only the page knows whether a browser has played a sound to its end.
      const unheard = sideSchema.options.some((side) => !heard.has(`${trial}/${side}/${session.listener}`));
      if (play && unheard && trial === session.progress().trial)
        throw new InputError('Play both sounds, then answer.');
      session.rate(trial, answer);
      return jsonReply(session.progress());
    },
  };
}
