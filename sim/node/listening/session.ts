import { InputError } from '../../../formats/input-error.js';
import { trialsFor, type Answer, type Design, type Progress, type Trial } from '../../listening/trials.js';
import type { RatingsFile } from './ratings-file.js';

const MAX_NAME = 60;

function cleanName(typed: string): string {
  const name = typed.normalize('NFC').trim().replace(/\s+/g, ' ');
  if (name === '' || name.length > MAX_NAME || /\p{Cc}/u.test(name))
    throw new InputError(`Give a name or code of 1 to ${MAX_NAME} characters.`);
  return name;
}

/** One listener's place in the test. It follows from the ratings on disk alone, so any request can resume it. */
export class Session {
  readonly listener: string;
  private readonly trials: readonly Trial[];

  constructor(
    private readonly design: Design,
    private readonly file: RatingsFile,
    typed: string,
  ) {
    const name = cleanName(typed);
    const key = name.toLowerCase();
    this.listener = file.ratings.find(({ listener }) => listener.toLowerCase() === key)?.listener ?? name;
    this.trials = trialsFor(design, file.secret, key);
  }

  progress(): Progress {
    const { listener, trials, design, file } = this;
    const rated = file.ratings.filter((rating) => rating.listener === listener).length;
    const part = (trials[rated] ?? trials[rated - 1]).set + 1;
    return { listener, trial: rated + 1, trials: trials.length, part, parts: design.sets.length };
  }

  /** Throws unless `number`, from 1, is the trial that is due. */
  due(number: number): Trial {
    if (number === this.progress().trial && number <= this.trials.length) return this.trials[number - 1];
    throw new InputError(`Pair ${number} is not the one that is due. Reload the page.`);
  }

  /** A repeat of an earlier trial changes nothing: its sender only missed the reply. */
  rate(trial: number, answer: Answer): void {
    if (trial < this.progress().trial) return;
    this.file.add({
      listener: this.listener,
      trial,
      ...this.due(trial),
      ...answer,
      at: new Date().toISOString(),
    });
  }
}
