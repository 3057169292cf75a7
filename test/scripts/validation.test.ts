import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { attenuationCell, decimal, median } from '../../scripts/validation/cells.js';
import { markersOf, rewriteTables } from '../../scripts/validation/page.js';
import { TABLES } from '../../scripts/validation/papers.js';

const ROOT = join(import.meta.dirname, '../..');
const readPage = () => readFileSync(join(ROOT, 'docs/validation.md'), 'utf8');

const block = (name: string, body = '') => `<!-- table: ${name} -->\n${body}<!-- /table -->`;
const tables = (entries: Record<string, unknown[][]>) => new Map(Object.entries(entries));
const SMALL = [['x'], [1]];

describe('rewriting tables', () => {
  it('replaces what is between the markers, and nothing else', () => {
    const page = `Before\n${block('a', '| old |\n')}\nBetween\n${block('b')}\nAfter\n`;
    const fresh = tables({ b: [['y'], ['$& |H|']], a: SMALL });
    const expected = [
      'Before',
      block('a', '\n| x |\n| --- |\n| 1 |\n\n'),
      'Between',
      block('b', '\n| y |\n| --- |\n| $& \\|H\\| |\n\n'),
      'After\n',
    ].join('\n');
    expect(rewriteTables(page, fresh)).toBe(expected);
    expect(rewriteTables(expected, fresh)).toBe(expected);
  });

  it.each([
    ['a table with no marker', 'Prose', 'no marker for a'],
    ['a marker with no table', block('a') + block('old'), 'No script makes the table old'],
    ['a repeated marker', block('a') + block('a'), 'a is marked twice'],
    ['an unclosed marker', `<!-- table: b -->\nProse\n${block('a')}`, 'no partner'],
  ])('refuses %s', (_, page, message) => {
    expect(() => rewriteTables(page, tables({ a: SMALL }))).toThrow(message);
  });

  it.each([[[NaN]], [['3.0 / NaN']], [[undefined]], [[1, 2]]])('refuses the row %j', (row) => {
    expect(() => rewriteTables(block('a'), tables({ a: [['x'], row] }))).toThrow('a has a broken row');
  });
});

describe('cells', () => {
  const ok = (left: number, right: number) => ({
    status: 'ok',
    left: { attenuationDb: left },
    right: { attenuationDb: right },
  });
  const diverged = { status: 'diverged', divergence: { atS: 0.25 }, left: {}, right: {} };

  it('counts diverged runs beside the mean of the rest', () => {
    expect(attenuationCell(ok(10, -1), diverged, ok(20, -2))).toBe('15.0 / −1.5 (1 of 3 diverged)');
    expect(attenuationCell(diverged)).toBe('diverged at 0.25 s');
    expect(attenuationCell(diverged, diverged)).toBe('all 2 diverged');
  });

  it('takes medians of times that may never come, and prints no negative zero', () => {
    expect(median([10, Infinity, 2, 4])).toBe(7);
    expect(median([Infinity, 1, Infinity])).toBe(Infinity);
    expect(decimal(-0.01)).toBe('0.0');
  });
});

describe('docs/validation.md', () => {
  it('has one marker for each table of the script', () => {
    expect(markersOf(readPage()).toSorted()).toEqual([...TABLES.keys()].toSorted());
  });

  it('has a table at every marker', () => {
    expect(readPage().match(/<!-- table: \S+ -->\s+\|/g)).toHaveLength(TABLES.size);
  });

  it('is left alone when the measurements are missing', () => {
    const before = readPage();
    const { status, stderr } = spawnSync(process.execPath, [join(ROOT, 'scripts/validation/main.js')], {
      env: { ...process.env, EARBENCH_DATA: join(ROOT, 'no-such-folder') },
      encoding: 'utf8',
    });
    expect(stderr).toContain('Set EARBENCH_DATA');
    expect(status).toBe(2);
    expect(readPage()).toBe(before);
  });
});
