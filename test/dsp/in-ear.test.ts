import { expect, it } from 'vitest';
import { commandGainsDb } from '../../dsp/controllers/in-ear/commands.js';
import { allPassPair, dcBlocker } from '../../dsp/controllers/in-ear/dc-blocker.js';
import { firstGuess } from '../../dsp/controllers/in-ear/estimator.js';
import { levenbergMarquardt } from '../../dsp/levenberg-marquardt.js';
import { gainDb, matchDb, responseAt } from '../support/signals.js';

it("follows the paper's rules below 100 Hz and above 10 kHz, and limits the boost", () => {
  const estimateDb = Array(21).fill(0).with(0, -7).with(5, -30).with(20, 4);
  const commands = commandGainsDb(estimateDb, Array(21).fill(0), 12);
  expect(commands.slice(0, 8)).toEqual([0, 1, 2, 3, 4, 5, 6, 7]);
  expect(commands[12]).toBe(12);
  expect(commands.slice(27)).toEqual([-4, 0, 0, 0]);
});

it('splits the starting response into a delay and a minimum-phase filter, whatever its polarity', () => {
  const response = new Float32Array(512);
  response.set([-1, -0.5, 0.2], 37);
  const { delaySamples, filter } = firstGuess(response, 16);
  expect(delaySamples).toBe(37);
  expect(matchDb(filter, [-1, -0.5, 0.2, 0, 0])).toBeGreaterThan(100);
});

it("blocks DC, and the paper's two all-passes have four times that blocker's group delay", () => {
  const [blocker, allPasses] = [dcBlocker, allPassPair].map((make) => {
    const response = new Float32Array(8192).with(0, 1);
    make(48000)(response, response.length);
    return response;
  });
  expect(gainDb(blocker, 0)).toBeLessThan(-80);
  expect(gainDb(blocker, 100)).toBeCloseTo(-0.5, 1);
  expect(gainDb(allPasses, 50)).toBeCloseTo(0, 3);
  const delay = (h) => responseAt(h, 100, 48000).phase - responseAt(h, 101, 48000).phase;
  expect(delay(allPasses) / delay(blocker)).toBeCloseTo(4, 2);
});

it("finds the bottom of Rosenbrock's valley, or the best point on a bound", () => {
  const solve = (upper) => {
    const residuals = ([x, y]) => Float64Array.of(10 * (y - x * x), 1 - x);
    const steps = levenbergMarquardt({ residuals, lower: [-2, -2], upper }, [-1.2, 1], 100);
    for (let step = steps.next(); ; step = steps.next()) if (step.done) return step.value.parameters;
  };
  expect(matchDb(solve([2, 2]), [1, 1])).toBeGreaterThan(80);
  expect(matchDb(solve([0.5, 2]), [0.5, 0.25])).toBeGreaterThan(60);
});
