import { unitVector, type Direction } from '../dsp/direction.js';
import { energy, onset } from '../dsp/samples.js';

/** The default of early SOFA writers, which has the sides backwards while the data has the left ear first. */
const BACKWARDS_DEFAULT_M = 0.09;
/** A head shadows the far ear by much more than this, on average. */
const CLEAR_SHADOW_DB = 3;
const DIRECT_SOUND_S = 0.002;

export interface EarEvidence {
  readonly offsetsM: readonly [number, number];
  readonly directions: readonly Direction[];
  readonly sampleRate: number;
  stored(measurement: number, receiver: number): Float32Array;
}

/** Energy at the onset only, since a room's reflections reach both ears alike. */
function directEnergy(ir: Float32Array, sampleRate: number): number {
  const start = onset(ir);
  return energy(ir.subarray(start, start + Math.ceil(DIRECT_SOUND_S * sampleRate)));
}

/** The receiver that is louder for sources on the left, if the responses leave no doubt. */
function leftByShadow(evidence: EarEvidence): 0 | 1 | undefined {
  const differencesDb = evidence.directions.flatMap((direction, m) => {
    const side = unitVector(direction)[1];
    if (Math.abs(side) < 0.5) return [];
    const [first, second] = [0, 1].map((r) => directEnergy(evidence.stored(m, r), evidence.sampleRate));
    return first > 0 && second > 0 ? Math.sign(side) * 10 * Math.log10(first / second) : [];
  });
  const meanDb = differencesDb.reduce((sum, db) => sum + db, 0) / Math.max(1, differencesDb.length);
  if (Math.abs(meanDb) < CLEAR_SHADOW_DB) return undefined;
  return meanDb > 0 ? 0 : 1;
}

/** Decides which of two receivers is the left ear. `ReceiverPosition` alone is wrong in many published files. */
export function findLeftEar(evidence: EarEvidence): { left: 0 | 1; warning?: string } {
  const [first, second] = evidence.offsetsM;
  const heard = leftByShadow(evidence);
  if (first >= second) {
    if (heard !== 1) return { left: 0 };
    const warning =
      'sources on the left are louder in the right ear. Read as labeled, but the ears may be swapped or the azimuths clockwise.';
    return { left: 0, warning };
  }
  const label = 'ReceiverPosition puts the right ear first';
  if (heard === 0) {
    return { left: 0, warning: `${label}, but the responses show that it is the left; read as left, right.` };
  }
  if (heard === undefined && first === -BACKWARDS_DEFAULT_M && second === BACKWARDS_DEFAULT_M) {
    return { left: 0, warning: `${label}, as early SOFA writers did by mistake; read as left, right.` };
  }
  return { left: 1, warning: `${label}; swapped the two, so that the left ear is first.` };
}
