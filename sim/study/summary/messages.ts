/** A number that stands alone, and so is no part of a name such as step-0.5 or ear2.txt. */
const FIGURE = /(?<![\w./-])-?\d+(\.\d+)?(e[+-]?\d+)?(?!\w|\.\w)/g;
const MAX_KINDS = 20;

export interface Message {
  /** As `firstTrial` put it. */
  text: string;
  firstTrial: number;
  /** Trials that said it. */
  count: number;
}

/** Counts the trials that gave each message, in bounded memory. Messages that differ only in figures are one. */
export class Messages {
  private readonly kinds = new Map<string, Message & { lastTrial: number }>();

  /** `rest` stands for all kinds beyond the first few. */
  constructor(private readonly rest: string) {}

  add(text: string, trial: number): void {
    const key = text.replace(FIGURE, '#');
    const kind = this.kinds.get(key);
    if (kind) {
      if (kind.lastTrial !== trial) kind.count++;
      kind.lastTrial = trial;
    } else if (this.kinds.size < MAX_KINDS || text === this.rest) {
      this.kinds.set(key, { text, firstTrial: trial, count: 1, lastTrial: trial });
    } else this.add(this.rest, trial);
  }

  /** The most frequent first. */
  list(): Message[] {
    return [...this.kinds.values()].sort((a, b) => b.count - a.count);
  }
}
