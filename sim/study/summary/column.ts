/** One number for each trial, 8 bytes each. NaN marks a trial without one. */
export class Column {
  private values = new Float64Array(0);

  set(row: number, value: number): void {
    this.reserve(row + 1);
    this.values[row] = value;
  }

  read(rows: number): Float64Array {
    this.reserve(rows);
    return this.values.subarray(0, rows);
  }

  private reserve(rows: number): void {
    if (rows <= this.values.length) return;
    const grown = new Float64Array(Math.max(rows, 2 * this.values.length)).fill(NaN);
    grown.set(this.values);
    this.values = grown;
  }
}

export function present(column: Float64Array): Float64Array {
  return column.filter((value) => !Number.isNaN(value));
}
