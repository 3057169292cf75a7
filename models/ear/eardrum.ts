import { Complex } from '../../dsp/complex.js';
import { BULK_MODULUS_PA } from '../air.js';
import { parallel, series } from './circuit.js';

/** 1 − (f/f₀)² + jf/f₁. */
function resonance(hz: number, centerHz: number, dampingHz: number): Complex {
  return new Complex(1 - (hz / centerHz) ** 2, hz / dampingHz);
}

/** The tympanic cavity, beside the aditus that leads to the antrum and the mastoid's air cells. */
function middleEarCavities(hz: number): Complex {
  const perVolume = new Complex(0, (2 * Math.PI * hz) / BULK_MODULUS_PA);
  const airCells = perVolume.scaled(8e-6).over(resonance(hz, 3500, 1400));
  const beyondAditus = perVolume.scaled(0.8e-6).plus(airCells).inverse();
  return parallel(series(hz, 2e6, 0, 0.5e-6 / BULK_MODULUS_PA), series(hz, 1.7e6, 880).plus(beyondAditus));
}

function area(hz: number): Complex {
  return resonance(hz, 2200, 2860).inverse().scaled(40e-6).minus(new Complex(2e-6));
}
const PHASE_AT_1500_HZ = area(1500).arg();

/** The drum's effective area in m². Above 1.5 kHz its phase is empirical. */
function effectiveArea(hz: number): Complex {
  return hz <= 1500 ? area(hz) : Complex.polar(area(hz).abs(), PHASE_AT_1500_HZ - 1.2 * Math.log(hz / 1500));
}

/** Mechanical impedance of drum, ossicles and cochlea, in N·s/m. */
function ossicles(hz: number): Complex {
  const drum = series(hz, 0, 7e-6, 3e-3).plus(parallel(series(hz, 0.02, 12e-6), series(hz, 0.08, 0, 0.5e-3)));
  const beyond = drum
    .scaled(1 / 3)
    .plus(series(hz, 0.088, 13e-6, 1.2e-3))
    .plus(series(hz, 0, 0, 11e-3));
  return drum.scaled(2 / 3).plus(parallel(series(hz, 1, 0, 0.04e-3), beyond));
}

/** The empirical phase was fitted to audible sound. Left to grow, it makes the drum give out power above 68 kHz. */
const PHASE_HELD_FROM_HZ = 48000;

/** The eardrum impedance of Hudde and Engel (1998), Z_D = Z_cav + 1/(Y_ac + A²/z_m), in Pa·s/m³. */
export function eardrumImpedance(hz: number): Complex {
  const shunt = series(hz, 4e7, 2400 * (1 + Math.sqrt(hz / 1900)), 5e-12);
  const acoustic = Complex.polar(1, 1.4 * Math.log(1 + Math.min(hz, PHASE_HELD_FROM_HZ) / 8000)).over(shunt);
  const piston = effectiveArea(hz);
  return middleEarCavities(hz).plus(acoustic.plus(piston.times(piston).over(ossicles(hz))).inverse());
}
