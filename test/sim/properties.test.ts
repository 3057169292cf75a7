import fc from 'fast-check';
import { expect, it } from 'vitest';
import { InputError } from '../../formats/input-error.js';
import { readScenario } from '../../sim/scenario/read.js';
import { allowedBy, between, notFinite, SCHEMA, seeded } from '../support/arbitrary.js';
import { powerDb } from '../support/signals.js';
import { simulated } from '../support/simulate.js';

/** Keys that only cost time are kept small; all others span their whole ranges. */
const OWN = {
  ...{ name: null, id: null, expect: null, vary: null, population: null },
  durationS: between(0.05, 0.25),
  sweepS: between(0.1, 0.2),
  lengthS: between(0, 0.1),
  atS: between(0, 0.2),
  start: fc.constant(0),
  stop: fc.constant(0),
  sampleRate: fc.oneof(between(8000, 32000, true), fc.constantFrom(8000, 16000, 44100, 48000, 192000)),
};

const valid = (arbitrary) =>
  arbitrary.filter((scenario) => {
    try {
      return !!readScenario(scenario, 'test.yaml');
    } catch (error) {
      if (error instanceof InputError) return false;
      throw error;
    }
  });

it('runs every valid scenario to finite numbers', async () => {
  const scenarios = allowedBy(SCHEMA, OWN).map(({ room, ...rest }) => ({
    durationS: 0.1,
    ...rest,
    ...(room && { room: { lengthS: 0.05, ...room } }),
  }));
  const property = fc.asyncProperty(valid(scenarios), async (scenario) => {
    const { result, curves, signals } = await simulated(scenario, {}, { forReport: true });
    expect(notFinite({ result, curves, signals })).toEqual([]);
    // The scenario that a result carries can be run again as it is.
    expect(readScenario(JSON.stringify(result.scenario), 'again.json').value).toEqual(result.scenario);
  });
  await fc.assert(property, { ...seeded(16), endOnFailure: true });
});

it('gives the same sound for any block size, to within rounding', async () => {
  const types = [
    'passive',
    'fixed',
    'conventional',
    'modified',
    'hybrid',
    'kalman',
    'hear-through',
    'in-ear',
  ];
  const source = { signal: fc.constantFrom('white', 'pink', 'music-like'), azimuthDeg: between(-180, 180) };
  const scenarios = fc.record({
    seed: fc.nat(),
    latencySamples: between(16, 1000, true),
    sources: fc.tuple(
      fc.record({ ...source, azimuthDegPerS: fc.constantFrom(0, 90) }),
      fc.record({ ...source, role: fc.constant('real'), levelDb: between(-60, -30) }),
    ),
    events: fc.tuple(fc.record({ atS: between(0, 0.3), reseat: fc.constant(true) })),
    headset: fc.record({ type: fc.constantFrom('open', 'closed', 'insert') }),
  });
  for (const [k, type] of types.entries()) {
    const property = fc.asyncProperty(scenarios, between(1, 500, true), async (drawn, maxBlockSamples) => {
      const scenario = { ...drawn, sampleRate: 16000, durationS: 0.3, controllers: [{ type }] };
      if (type === 'in-ear') Object.assign(scenario, { headset: { type: 'insert' }, sampleRate: 32000 });
      const innerOf = async (options) => (await simulated(scenario, {}, options)).signals[type].inner[0];
      const [usual, other] = [await innerOf({}), await innerOf({ maxBlockSamples })];
      // Rounding is at −140 dB. kalman's solver magnifies it: a source that is 10⁻⁶ dB louder moves its sound as far.
      const marginDb = type === 'kalman' ? 25 : 80;
      expect(powerDb(other.map((value, n) => value - usual[n]))).toBeLessThan(powerDb(usual) - marginDb);
    });
    const { seed, numRuns } = seeded(2);
    await fc.assert(property, { seed: 100 * seed + k, numRuns, endOnFailure: true });
  }
});
