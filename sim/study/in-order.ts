/** How many rounds of work may finish while one slow item holds up the line. It bounds the memory. */
const ROUNDS_AHEAD = 64;

export interface OrderedWork<T> {
  /** How many items may be under way. It may change as the work goes on. */
  capacity(): number;
  start(item: number): Promise<T>;
  keep(result: T): void;
}

/** Works on items `first` to `last`, several at a time, and keeps the results in order. An error ends it. */
export async function inOrder<T>(first: number, last: number, work: OrderedWork<T>): Promise<void> {
  const early = new Map<number, T>();
  let [next, kept] = [first, first];
  let failure: { error: unknown } | undefined;
  let wake = (): void => undefined;

  while (kept <= last) {
    const capacity = work.capacity();
    while (next <= last && next - kept - early.size < capacity && early.size < ROUNDS_AHEAD * capacity) {
      const item = next++;
      void work
        .start(item)
        .then(
          (result) => early.set(item, result),
          (error: unknown) => (failure ??= { error }),
        )
        .then(() => wake());
    }
    await new Promise<void>((resolve) => (wake = resolve));
    for (; early.has(kept); early.delete(kept++)) work.keep(early.get(kept)!);
    if (failure) throw failure.error;
  }
}
