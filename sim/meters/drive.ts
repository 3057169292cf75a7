import { powerToDb } from '../../dsp/decibels.js';
import { peak } from '../../dsp/samples.js';
import { EARS, perEar } from '../../dsp/stereo.js';
import type { Meter } from './meter.js';

export function driveMeter(): Meter {
  const peaks = new Float64Array(2);
  return {
    add({ drive, frames }) {
      for (const ear of EARS) peaks[ear] = Math.max(peaks[ear], peak(drive[ear].subarray(0, frames)));
    },
    read: () => ({
      metrics: perEar((ear) => ({ drivePeakDb: peaks[ear] > 0 ? powerToDb(peaks[ear] ** 2) : undefined })),
      curves: {},
    }),
  };
}
