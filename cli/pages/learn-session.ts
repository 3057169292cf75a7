import { createHash } from 'node:crypto';
import * as z from 'zod';
import type { BandValues } from '../../dsp/descriptor/bands.js';
import { findingsOf } from '../../dsp/descriptor/findings.js';
import { METHODS } from '../../dsp/descriptor/index.js';
import { InputError } from '../../formats/input-error.js';
import { MIN_TO_FINISH, type SessionState } from '../../sim/descriptor/state.js';
import { type Header, type Journal, sliderSchema } from './learn-journal.js';

const answerSchema = z.union([
  z.strictObject({ id: z.string(), trial: z.int(), rating: sliderSchema }),
  z.strictObject({ id: z.string(), finished: z.boolean() }),
  z.strictObject({ id: z.string(), verdict: sliderSchema }),
]);

/** One listener, one word and one sound. All that it knows is in the journal. */
export class Session {
  private readonly id: string;
  private readonly probes: BandValues[];

  constructor(
    readonly header: Header,
    private readonly journal: Journal,
  ) {
    const { word, method, seed, audio } = header;
    this.id = createHash('sha256')
      .update(JSON.stringify([word, method, seed, audio.digest]))
      .digest('base64url');
    this.probes = METHODS[method].probes(seed);
  }

  state(): SessionState {
    const { entries } = this.journal;
    const ratings = entries
      .filter((entry) => 'rating' in entry)
      .map(({ gainsDb, rating }) => ({ gainsDb: Float64Array.from(gainsDb), rating }));
    const findings = findingsOf(METHODS[this.header.method], ratings);
    // A listener who has asked for more probes is not stopped again by the learner.
    const finished = entries.findLast((entry) => 'finished' in entry)?.finished ?? findings.sure;
    const probe = finished ? undefined : this.probes.at(ratings.length);
    const last = entries.findLast((entry) => !('finished' in entry));
    return {
      id: this.id,
      word: this.header.word,
      rated: ratings.length,
      most: this.probes.length,
      findings,
      probe: probe && [...probe],
      verdict: last && 'verdict' in last ? last.verdict : undefined,
    };
  }

  /** Records what the page posted. A repeated answer, or one from a tab that has fallen behind, changes nothing. */
  answer(body: unknown): SessionState {
    const answer = answerSchema.safeParse(body).data;
    if (!answer)
      throw new InputError(
        'The answer is not understood; expected an id, a trial and a rating from -1 to 1.',
      );
    if (answer.id !== this.id) throw new InputError('This page belongs to another session. Reload it.');
    const { probe, rated, verdict } = this.state();
    if ('rating' in answer) {
      const { trial, rating } = answer;
      if (probe && trial === rated + 1)
        this.journal.append(this.header, { trial, rating, gainsDb: [...probe] });
    } else if ('finished' in answer) {
      if (rated < MIN_TO_FINISH) throw new InputError(`Rate at least ${MIN_TO_FINISH} sounds first.`);
      if (answer.finished === Boolean(probe)) this.journal.append(this.header, { finished: answer.finished });
    } else if (!probe && answer.verdict !== verdict)
      this.journal.append(this.header, { verdict: answer.verdict });
    return this.state();
  }
}

export function learnedWeights({ word, rated, findings }: SessionState): number[] {
  if (rated >= MIN_TO_FINISH && findings.weights) return findings.weights;
  const why =
    rated < MIN_TO_FINISH
      ? `it has ${rated} ratings, and needs ${MIN_TO_FINISH}`
      : 'all its ratings are alike';
  throw new InputError(`Nothing is learned about "${word}" yet: ${why}.`);
}
