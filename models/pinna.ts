import type { Vector } from '../dsp/direction.js';
import { bell, cascade, highShelf, type Response } from './sections.js';

/**
 * Synthetic pinna, at the blocked entrance of the canal: a concha resonance, two notches that rise with
 * elevation and fade overhead, and shadow from behind. It changes smoothly with direction.
 * `toSource` is a unit vector whose second part points out of this ear.
 */
export function pinna([ahead, outward, up]: Vector): Response {
  const firstNotchHz = 7800 * 2 ** (0.45 * up + 0.12 * outward - 0.06 * (ahead - 1));
  const depth = 1 - Math.max(0, up) ** 2;
  return cascade(
    bell(4400, 7 + 2 * outward + ahead, 1.2),
    bell(firstNotchHz, -16 * depth, 2),
    bell(1.55 * firstNotchHz, -10 * depth, 2.5),
    highShelf(4000, 3 * (ahead - 1) + 2 * outward ** 2),
  );
}
