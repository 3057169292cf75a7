import { Complex } from '../../dsp/complex.js';
import { SOUND_SPEED_M_PER_S } from '../air.js';
import { terminatedBy, throughTubes, withShunt, type Plane, type Tube } from './circuit.js';
import { eardrumImpedance } from './eardrum.js';

/** An ear from the plane where a headset meets it. */
export interface EarModel {
  /** From that plane to the drum, for the travel time. */
  readonly lengthMm: number;
  readonly mouthAreaMm2: number;
  at(hz: number): Plane;
  /** The same ear from a plane that is `depthMm` further in. */
  deeper(depthMm: number): EarModel;
}

/** Admittance at the end of a canal. */
export type Termination = (hz: number) => Complex;

export const rigidWall: Termination = () => new Complex(0);

/** `scale` multiplies the impedance: above 1 is a stiffer drum. */
export function eardrum(scale = 1): Termination {
  return (hz) => eardrumImpedance(hz).scaled(scale).inverse();
}

/** The shortest canal that an ear tip can leave. */
const MIN_LENGTH_MM = 2;

/** Half-wave resonance of a canal that is closed at both ends: c / 2l. */
export function closedTubeResonanceHz(lengthMm: number): number {
  return SOUND_SPEED_M_PER_S / (2 * lengthMm * 1e-3);
}

/** `tubes` lead from the mouth to the drum, and `stub` from the drum to the canal's closed tip. */
export function canal(tubes: readonly Tube[], drum: Termination, stub: readonly Tube[] = []): EarModel {
  const lengthMm = tubes.reduce((sum, tube) => sum + tube.lengthMm, 0);
  return {
    lengthMm,
    mouthAreaMm2: tubes[0].areaMm2,
    at(hz) {
      let end = terminatedBy(drum(hz));
      if (stub.length > 0) {
        const { pressure, flow } = throughTubes(terminatedBy(rigidWall(hz)), stub, hz);
        end = withShunt(end, flow.over(pressure));
      }
      return throughTubes(end, tubes, hz);
    },
    deeper(depthMm) {
      let toCut = Math.min(depthMm, Math.max(0, lengthMm - MIN_LENGTH_MM));
      const rest = tubes.map((tube) => {
        const cut = Math.min(toCut, tube.lengthMm);
        toCut -= cut;
        return { ...tube, lengthMm: tube.lengthMm - cut };
      });
      return canal(
        rest.filter((tube) => tube.lengthMm > 0),
        drum,
        stub,
      );
    },
  };
}

/** With ξ from −½ at the mouth to ½ at the drum, the area is areaMm2·exp(−taper·ξ + waist·(6ξ² − ½)). */
export interface CanalShape {
  readonly lengthMm: number;
  readonly areaMm2: number;
  readonly taper: number;
  readonly waist: number;
}

/** An adult canal from the first bend to the drum; docs/models.md derives it. */
export const AVERAGE_CANAL: CanalShape = { lengthMm: 22, areaMm2: 44, taper: 0.7, waist: 0 };

export function shapedTubes({ lengthMm, areaMm2, taper, waist }: CanalShape, count = 16): Tube[] {
  if (taper === 0 && waist === 0) return [{ lengthMm, areaMm2 }];
  return Array.from({ length: count }, (_, k) => {
    const xi = (k + 0.5) / count - 0.5;
    return {
      lengthMm: lengthMm / count,
      areaMm2: areaMm2 * Math.exp(-taper * xi + waist * (6 * xi * xi - 0.5)),
    };
  });
}

/** Areas at rising positions. 0 is the reference plane, and the last position is the canal's tip. */
export interface AreaFunction {
  readonly positionMm: readonly number[];
  readonly areaMm2: readonly number[];
}

/** The drum slants, so its middle lies this far before the canal's tip. */
const DRUM_BEFORE_TIP_MM = 3.5;
const TUBE_MM = 1;

/** The canal from position 0 inward. */
export function canalOfAreas({ positionMm, areaMm2 }: AreaFunction, drum: Termination): EarModel {
  const areaAt = (mm: number): number => {
    const above = positionMm.findIndex((position) => position >= mm);
    if (above === 0) return areaMm2[0];
    const share = (mm - positionMm[above - 1]) / (positionMm[above] - positionMm[above - 1]);
    return areaMm2[above - 1] + share * (areaMm2[above] - areaMm2[above - 1]);
  };
  const between = (fromMm: number, toMm: number): Tube[] => {
    const count = Math.ceil((toMm - fromMm) / TUBE_MM);
    const lengthMm = (toMm - fromMm) / count;
    return Array.from({ length: count }, (_, k) => ({
      lengthMm,
      areaMm2: areaAt(fromMm + (k + 0.5) * lengthMm),
    }));
  };
  const tipMm = positionMm.at(-1)!;
  const drumMm = Math.max(tipMm / 2, tipMm - DRUM_BEFORE_TIP_MM);
  return canal(between(0, drumMm), drum, between(drumMm, tipMm));
}

/** An ear that is known only at one plane. Moving the plane adds or removes a piece of uniform tube. */
export function earAtPlane(at: (hz: number) => Plane, lengthMm: number, mouthAreaMm2: number): EarModel {
  return {
    lengthMm,
    mouthAreaMm2,
    at,
    deeper(depthMm) {
      const piece = {
        lengthMm: -Math.min(depthMm, Math.max(0, lengthMm - MIN_LENGTH_MM)),
        areaMm2: mouthAreaMm2,
      };
      return earAtPlane((hz) => throughTubes(at(hz), [piece], hz), lengthMm + piece.lengthMm, mouthAreaMm2);
    },
  };
}
