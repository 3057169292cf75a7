import { expect, it } from 'vitest';
import { CONTROLS } from '../../notebooks/apps/notebook/controls.js';
import { setNumber } from '../../notebooks/apps/notebook/set-number.js';
import { builtInScenarios } from '../../sim/node/built-in.js';
import { readScenario } from '../../sim/scenario/read.js';

it.each([
  ['a:\n  b:   1   # one\n', 'a:\n  b:   7   # one\n'],
  ['a:\n  c: 1 # one\n\n# next\nd: 2', 'a:\n  c: 1 # one\n  b: 7\n\n# next\nd: 2'],
  ['a: { c: 1 } # one', 'a: { c: 1, b: 7 } # one'],
  ['a: {}', 'a: { b: 7 }'],
  ['a: {\n  c: 1 # one\n  }', 'a: { b: 7,\n  c: 1 # one\n  }'],
  ['a:\nc: 1', 'a: { b: 7 }\nc: 1'],
  ['a: open # a type', 'a: { type: open, b: 7 } # a type'],
  ['c: 1', 'c: 1\na: { b: 7 }'],
  ['c: &c { b: 1 }\na: *c', undefined],
  ['a: [', undefined],
])('sets a.b in %j, and touches nothing else', (before, after) => {
  expect(setNumber(before, ['a', 'b'], 7)).toBe(after);
});

it.each(builtInScenarios())('moves each slider that applies to $name, and keeps the comments', ({ text }) => {
  const bound = (control, yaml) => control.bind(readScenario(yaml, 'a').value);
  const controls = Object.values(CONTROLS).filter((control) => typeof bound(control, text) !== 'string');
  expect(controls.length).toBeGreaterThan(2);
  for (const control of controls) {
    const { paths, stops, value } = bound(control, text);
    const stop = stops.find((one) => one > value);
    const edited = paths.reduce((yaml, path) => setNumber(yaml, path, stop), text);
    expect(bound(control, edited).value).toBe(stop);
    expect(edited.match(/#.*/g)).toEqual(text.match(/#.*/g));
  }
});
