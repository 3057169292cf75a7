import { Random } from '../../../dsp/random.js';
import { EAR_NAMES, perEar } from '../../../dsp/stereo.js';
import { cupIsolation, seatCup, type CupType } from '../../../models/cup.js';
import type { Scenario } from '../../scenario/schema.js';
import { through, type Fitting, type Headset } from './headset.js';

/** `canal` leads from the entrance to the drum. It is absent if the head's responses were measured at the drum. */
export function wearingCup(
  cup: CupType | 'none',
  canal: Float32Array | undefined,
  sampleRate: number,
): Fitting['wear'] {
  const isolation = cup === 'none' ? undefined : cupIsolation(cup, sampleRate);
  return ({ openEar, outer }) => {
    const toInner = through(openEar, isolation);
    return {
      toInner,
      toOuter: outer,
      toDrum: through(toInner, canal),
      toOpenEar: openEar,
      toOpenDrum: through(openEar, canal),
    };
  };
}

export function modeledCups(
  type: CupType,
  leakDb: number,
  canal: Float32Array | undefined,
  { seed, sampleRate }: Scenario,
): Headset {
  const wear = wearingCup(type, canal, sampleRate);
  let seating = 0;
  return () => {
    const ears = perEar((ear) =>
      seatCup(type, leakDb, new Random(seed, `seating/${seating}/${EAR_NAMES[ear]}`), sampleRate),
    );
    seating++;
    const toInner = perEar((ear) => ears[ear].toInner);
    return {
      driver: { toInner, toOuter: perEar((ear) => ears[ear].toOuter), toDrum: through(toInner, canal) },
      wear,
    };
  };
}
