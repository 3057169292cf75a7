import { Column } from './column.js';
import type { Effect } from './study-charts.js';

/** What was drawn for one key. */
export interface KeyColumn {
  key: string;
  kind: Effect['kind'];
  /** For each trial, the number drawn, or the place of the choice among `labels`, from 1. */
  x: Float64Array;
  labels?: string[];
}

/** A drawn value as it reads in a table. */
export function valueText(value: unknown): string {
  return typeof value === 'string' ? value : (JSON.stringify(value) ?? '–');
}

/** Collects the draws of one key: numbers as they are, and anything else by its place in a list. */
export class KeyValues {
  private readonly numbers = new Column();
  private readonly codes = new Column();
  private readonly labels = new Map<string, number>();

  /** `distribution` is the key's entry in `vary`, if it has one. */
  constructor(
    readonly key: string,
    private readonly distribution: unknown,
  ) {}

  set(row: number, value: unknown): void {
    if (typeof value === 'number') this.numbers.set(row, value);
    else this.codes.set(row, this.codeOf(valueText(value)));
  }

  read(rows: number): KeyColumn {
    const { key } = this;
    const numbers = this.numbers.read(rows);
    if (this.labels.size === 0 && !this.is('choice')) {
      return { key, kind: this.is('grid') ? 'grid' : 'scatter', x: numbers };
    }
    const codes = this.codes
      .read(rows)
      .map((code, row) => (Number.isNaN(code) ? this.codeOf(String(numbers[row])) : code));
    const drawn = [...this.labels.keys()];
    const collator = new Intl.Collator('en', { numeric: true });
    const labels = drawn.toSorted((a, b) => Number(a) - Number(b) || collator.compare(a, b));
    const places = new Map(labels.map((label, i) => [label, i + 1]));
    return { key, kind: 'choice', x: codes.map((code) => places.get(drawn[code])!), labels };
  }

  private is(kind: 'choice' | 'grid'): boolean {
    return typeof this.distribution === 'object' && this.distribution !== null && kind in this.distribution;
  }

  private codeOf(label: string): number {
    if (!this.labels.has(label)) this.labels.set(label, this.labels.size);
    return this.labels.get(label)!;
  }
}
