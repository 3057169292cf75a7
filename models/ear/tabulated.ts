import { Complex } from '../../dsp/complex.js';
import { earAtPlane, type EarModel } from './canal.js';

/** Pressure at the ear tip's plane and at the drum, per volume velocity into the canal, in Pa·s/m³. */
export interface EarImpedance {
  readonly frequencyHz: readonly number[];
  readonly input: readonly Complex[];
  readonly transfer: readonly Complex[];
}

/** A table says nothing of size. These serve only for the travel time and for moving the ear tip. */
const ASSUMED_LENGTH_MM = 22;
const ASSUMED_AREA_MM2 = 50;
/** This far above the last row, the drum pressure is down by 6 dB. */
const FADE_HZ = 2000;

/** Below the first row the ear continues as a compliance; above the last, the drum pressure fades out. */
export function tabulatedEar({ frequencyHz, input, transfer }: EarImpedance): EarModel {
  // Unlike the impedances, these have no poles to interpolate across. Flow is per hertz, which is level for a compliance.
  const rows = frequencyHz.map((hz, k) => ({
    pressure: input[k].over(transfer[k]),
    flow: transfer[k].inverse().scaled(1 / hz),
  }));
  const lastHz = frequencyHz.at(-1)!;
  return earAtPlane(
    (hz) => {
      const above = hz >= lastHz ? rows.length - 1 : frequencyHz.findIndex((rowHz) => rowHz >= hz);
      const below = hz >= lastHz ? above : Math.max(0, above - 1);
      const share =
        above === below ? 0 : (hz - frequencyHz[below]) / (frequencyHz[above] - frequencyHz[below]);
      const fade = 1 + (Math.max(0, hz - lastHz) / FADE_HZ) ** 2;
      const between = (low: Complex, high: Complex): Complex =>
        low.plus(high.minus(low).scaled(share)).scaled(fade);
      return {
        pressure: between(rows[below].pressure, rows[above].pressure),
        flow: between(rows[below].flow, rows[above].flow).scaled(Math.min(hz, lastHz)),
      };
    },
    ASSUMED_LENGTH_MM,
    ASSUMED_AREA_MM2,
  );
}
