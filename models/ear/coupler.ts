import { earAtPlane, type EarModel } from './canal.js';
import { series, terminatedBy, withSeries, withShunt, type Plane } from './circuit.js';

/** The main bore. */
const LENGTH_MM = 12.6;
const AREA_MM2 = 44;

/** The lumped ladder of the occluded-ear simulator, from its microphone outward. */
function ladder(hz: number): Plane {
  const air = (compliance: number): ReturnType<typeof series> => series(hz, 0, 0, compliance).inverse();
  let plane = withSeries(terminatedBy(air(1.517e-12)), series(hz, 0, 133.4));
  plane = withShunt(plane, air(1.5e-12).plus(series(hz, 27.99e6, 983.8, 2.73e-12).inverse()));
  plane = withSeries(plane, series(hz, 0, 130.3));
  plane = withShunt(plane, air(0.7e-12).plus(series(hz, 55.66e6, 9400, 2.34e-12).inverse()));
  return withSeries(plane, series(hz, 0, 82.9));
}

/** The IEC 60318-4 coupler. It stands for the inner canal and the drum together, and its microphone for the drum. */
export const COUPLER: EarModel = earAtPlane(ladder, LENGTH_MM, AREA_MM2);
