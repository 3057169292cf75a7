import { readDescriptors } from '../../formats/descriptors.js';
import { simulateListeners, syntheticCurves } from '../../sim/descriptor/simulate.js';
import { readInputFile } from '../../sim/node/read-file.js';
import type { Outcome } from '../command.js';
import { table } from '../table.js';

const SYNTHETIC_LISTENERS = 400;

export async function simulate(file: string | undefined, seed: number): Promise<Outcome> {
  const curves =
    file === undefined
      ? syntheticCurves(SYNTHETIC_LISTENERS, seed)
      : readDescriptors(await readInputFile(file), file);
  const simulation = simulateListeners(curves, seed);
  const { listeners, testRetest, methods } = simulation;
  const { medianRatings, median, sureShare } = methods.bayesian.atStop;
  return {
    json: { ...simulation, curves: file ?? 'synthetic', seed },
    text: [
      `Simulated listeners: ${listeners}, with ${file ? `the curves of ${file}` : 'synthetic curves'}; test-retest r ${testRetest.toFixed(2)}.`,
      'Median correlation between predicted and noise-free ratings:\n',
      table(
        [
          ['Simulated ratings', ...methods.slopes.byRatings.map(({ ratings }) => String(ratings))],
          ...Object.entries(methods).map(([name, { byRatings }]) => [
            name,
            ...byRatings.map((at) => at.median.toFixed(3)),
          ]),
        ],
        1,
      ),
      `\nbayesian stops after a median of ${medianRatings} ratings, at ${median.toFixed(3)}, and is sure of ${Math.round(100 * sureShare)} % of them.`,
      'Simulated listeners are linear by construction. These figures say nothing about people.',
    ].join('\n'),
  };
}
