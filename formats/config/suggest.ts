import { distance } from 'fastest-levenshtein';

/** A word without its case, separators and typographic quotes: `Speech_Like` and `speech-like` fold alike. */
export function fold(word: string): string {
  return word
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[\s\p{Cf}_“”„‘’]|(?<=\p{L})[\p{Pd}−]/gu, '');
}

/** The candidate that `word` was most likely meant to be, if any is close. */
export function didYouMean(word: string, candidates: readonly string[]): string | undefined {
  let best: string | undefined;
  let lowest = Infinity;
  for (const candidate of candidates) {
    const cost = costOfMistake(word, candidate);
    if (cost < lowest) [best, lowest] = [candidate, cost];
  }
  return best;
}

/** In typing errors. A missing or different unit, or half a name, ranks between whole numbers of them. */
function costOfMistake(word: string, candidate: string): number {
  const [typed, meant, stem] = [fold(word), fold(candidate), fold(withoutLastWord(candidate))];
  if (typed === meant) return 0;
  if (typed === stem) return 0.5;
  const edits = distance(typed, meant);
  const typos = edits === 2 && [...typed].sort().join() === [...meant].sort().join() ? 1 : edits;
  if (typos <= Math.min(2, Math.max(typed.length, meant.length) / 3)) return typos;
  const [short, long] = typed.length < meant.length ? [typed, meant] : [meant, typed];
  if (short.length >= 3 && long.startsWith(short)) return 2.2;
  if (stem.length >= 4 && (fold(withoutLastWord(word)) === stem || distance(typed, stem) === 1)) return 2.4;
  return short.length >= 4 && long.includes(short) ? 2.6 : Infinity;
}

function withoutLastWord(name: string): string {
  return name.replace(/(?<=[a-z\d])(?:[A-Z][a-z]*|_[a-zA-Z]+)$/, '');
}
