import { powerToDb } from '../../dsp/decibels.js';
import { EARS, perEar } from '../../dsp/stereo.js';
import type { Meter } from './meter.js';

export function driveMeter(): Meter {
  const peaks = new Float64Array(2);
  return {
    add({ drive, frames }) {
      for (const ear of EARS)
        for (let n = 0; n < frames; n++) peaks[ear] = Math.max(peaks[ear], Math.abs(drive[ear][n]));
    },
    read: () => ({
      metrics: perEar((ear) => ({ drivePeakDb: peaks[ear] > 0 ? powerToDb(peaks[ear] ** 2) : undefined })),
      curves: {},
    }),
  };
}
