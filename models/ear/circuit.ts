import { Complex } from '../../dsp/complex.js';
import { DENSITY_KG_PER_M3, SOUND_SPEED_M_PER_S, VISCOSITY_PA_S } from '../air.js';

/** Acoustic impedance R + sM + 1/(sC) in Pa·s/m³, with M in kg/m⁴ and C in m³/Pa. */
export function series(hz: number, resistance: number, mass = 0, compliance = Infinity): Complex {
  const omega = 2 * Math.PI * hz;
  return new Complex(resistance, omega * mass - 1 / (omega * compliance));
}

export function parallel(a: Complex, b: Complex): Complex {
  return a.times(b).over(a.plus(b));
}

/** A narrow hole: R = 8ηl/(πa⁴) and M = 4ρl/(3πa²). */
export function hole(hz: number, radiusMm: number, lengthMm: number): Complex {
  const [a, l] = [radiusMm * 1e-3, lengthMm * 1e-3];
  return series(
    hz,
    (8 * VISCOSITY_PA_S * l) / (Math.PI * a * a * a * a),
    (4 * DENSITY_KG_PER_M3 * l) / (3 * Math.PI * a * a),
  );
}

/** An unflanged opening, as seen from inside: the mass of 0.6 radii of air, beside a resistance. */
export function opening(hz: number, areaMm2: number): Complex {
  const area = areaMm2 * 1e-6;
  const mass = (0.6 * Math.sqrt(area / Math.PI) * DENSITY_KG_PER_M3) / area;
  return parallel(series(hz, 0, mass), new Complex((1.44 * DENSITY_KG_PER_M3 * SOUND_SPEED_M_PER_S) / area));
}

/**
 * Pressure and inward volume velocity at one plane, for a pressure of 1 at the drum. A model starts at the drum
 * and works outward, one element at a time.
 */
export interface Plane {
  readonly pressure: Complex;
  readonly flow: Complex;
}

export function terminatedBy(admittance: Complex): Plane {
  return { pressure: new Complex(1), flow: admittance };
}

export function withShunt({ pressure, flow }: Plane, admittance: Complex): Plane {
  return { pressure, flow: flow.plus(pressure.times(admittance)) };
}

export function withSeries({ pressure, flow }: Plane, impedance: Complex): Plane {
  return { pressure: pressure.plus(flow.times(impedance)), flow };
}

export interface Tube {
  /** Negative to take a piece away. */
  readonly lengthMm: number;
  readonly areaMm2: number;
}

/**
 * Through a chain of tubes, from its last to its first. A tube of radius a and area S has the chain matrix
 * [cosh Γl, Z sinh Γl; sinh Γl / Z, cosh Γl], with Z = ρc/S and Γ = jω/c + (1 + j)·3e-5·√f/a.
 * That wall loss holds for radii from 1 mm.
 */
export function throughTubes({ pressure, flow }: Plane, tubes: readonly Tube[], hz: number): Plane {
  // In plain numbers, because a fit runs this many thousands of times.
  let { re: pRe, im: pIm } = pressure;
  let { re: uRe, im: uIm } = flow;
  for (let k = tubes.length - 1; k >= 0; k--) {
    const { lengthMm, areaMm2 } = tubes[k];
    const loss = 3e-5 * Math.sqrt((hz * Math.PI) / areaMm2) * lengthMm;
    const phase = (2 * Math.PI * hz * lengthMm * 1e-3) / SOUND_SPEED_M_PER_S + loss;
    const growth = Math.exp(loss);
    const even = (growth + 1 / growth) / 2;
    const odd = growth - even;
    const cos = Math.cos(phase);
    const sin = Math.sin(phase);
    const z = (DENSITY_KG_PER_M3 * SOUND_SPEED_M_PER_S) / (areaMm2 * 1e-6);
    const nextPRe = even * cos * pRe - odd * sin * pIm + z * (odd * cos * uRe - even * sin * uIm);
    const nextPIm = even * cos * pIm + odd * sin * pRe + z * (odd * cos * uIm + even * sin * uRe);
    const nextURe = even * cos * uRe - odd * sin * uIm + (odd * cos * pRe - even * sin * pIm) / z;
    uIm = even * cos * uIm + odd * sin * uRe + (odd * cos * pIm + even * sin * pRe) / z;
    uRe = nextURe;
    pRe = nextPRe;
    pIm = nextPIm;
  }
  return { pressure: new Complex(pRe, pIm), flow: new Complex(uRe, uIm) };
}
