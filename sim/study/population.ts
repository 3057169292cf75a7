import type { Scenario } from '../scenario/schema.js';

const around = (mean: number, sd: number, min: number, max: number): object => ({
  normal: { mean, sd },
  min,
  max,
});

/**
 * The `vary` entries that `population: adult` stands for, less those that the scenario's files replace.
 * docs/models.md gives their sources.
 */
export function adultPopulation({ headset, listener, room }: Scenario): Record<string, object> {
  const insert = headset.type === 'insert';
  const modeledHead = 'radiusMm' in listener.head && !(room && 'sofa' in room);
  return {
    ...(modeledHead && { 'listener.head.radiusMm': around(87.5, 4, 75, 100) }),
    ...('taper' in listener.ear && {
      'listener.ear.lengthMm': insert ? around(22, 2.4, 14, 30) : around(27, 2.4, 19, 35),
      'listener.ear.areaMm2': around(44, 12, 20, 85),
      'listener.ear.taper': around(0.7, 0.3, -0.2, 1.5),
      'listener.ear.waist': around(0, 0.12, -0.35, 0.35),
      'listener.ear.drumScale': { logUniform: { min: 0.6, max: 1.7 } },
    }),
    ...(insert && { 'headset.leakRadiusMm': { logUniform: { min: 0.07, max: 0.22 } } }),
  };
}
