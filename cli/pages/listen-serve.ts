import { join } from 'node:path';
import type { Stage } from '../../sim/listening/sound.js';
import type { LoadedTest } from '../../sim/node/listening/load-test.js';
import { claimFolder, openRatings, RATINGS, readRatings } from '../../sim/node/listening/ratings-file.js';
import { SoundCache } from '../../sim/node/listening/sound-cache.js';
import { renderStimuli } from '../../sim/node/listening/stimuli.js';
import type { Outcome } from '../command.js';
import { withProgress } from '../progress.js';
import { listenRoutes } from './listen-routes.js';
import { serve } from './server.js';

/** The headroom is for the browser's resampling. */
const HEADPHONES: Stage = { sampleRate: 48000, peakDb: -3 };

interface Options {
  readonly out: string;
  readonly port?: number;
  readonly rig?: string;
  readonly levelDb?: number;
}

export async function serveTest(
  test: LoadedTest,
  { out, port, rig: rigPath, levelDb }: Options,
): Promise<Outcome> {
  // A changed test is refused before the wait for its sounds.
  readRatings(out, test);
  const rig =
    rigPath === undefined
      ? undefined
      : await (await import('./listen-rig.js')).listeningRig(rigPath, levelDb);
  const stage = rig?.stage ?? HEADPHONES;
  claimFolder(out);
  const cache = new SoundCache(out);
  const stimuli = await withProgress('Preparing the sounds', (onProgress) =>
    renderStimuli(test, stage, cache, onProgress),
  );
  const file = openRatings(out, test, stimuli.fingerprint);
  cache.prune();
  const player = await rig?.open();
  try {
    const { sounds } = stimuli;
    const { url } = await serve(
      listenRoutes({ design: test.design, file, sounds, sampleRate: stage.sampleRate, play: player?.play }),
      port,
    );
    const [ratingsFile, ratings] = [join(out, RATINGS), file.ratings.length];
    const warnings = [...test.warnings, ...(rig?.warnings ?? []), ...stimuli.warnings];
    return {
      json: { url, ratingsFile, ratings, warnings },
      text: `The listening test is at ${url}, until Ctrl-C.\nRatings go to ${ratingsFile} (${ratings} so far). Add --analyze for the results.`,
      warnings,
    };
  } catch (error) {
    await player?.close();
    throw error;
  }
}
