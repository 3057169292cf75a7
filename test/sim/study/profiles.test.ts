import { describe, expect, it } from 'vitest';
import { bandCentersHz } from '../../../dsp/bands.js';
import type { FrequencyCurve } from '../../../sim/curves.js';
import { profilesOf } from '../../../sim/study/profiles.js';

function curve(frequencyHz: number[], db: (hz: number) => number | null): FrequencyCurve {
  return { frequencyHz, db: [frequencyHz.map(db), frequencyHz.map(() => null)] };
}

describe("a trial's profiles", () => {
  it('hold the differences at the eardrum, rounded, and survive JSON', () => {
    const at = (db: number) => curve([800, 1000, 1250], () => db);
    const profiles = profilesOf({
      eardrum: { unequalized: at(4), estimate: at(3.999), equalized: at(1.2345), target: at(2) },
    });
    const flat = (db: number) => ({ firstBand: -1, db: [Array(3).fill(db), Array(3).fill(null)] });
    expect(profiles).toEqual({ targetError: flat(-0.77), estimateError: flat(0), unequalized: flat(4) });
    expect(JSON.parse(JSON.stringify(profiles))).toStrictEqual(profiles);
  });

  it('compare the power in each third octave, where the program has any', () => {
    const hz = bandCentersHz(24, 20, 20000);
    const { reproduced, error } = profilesOf({
      spectra: {
        desired: curve(hz, (f) => (f > 7000 ? -170 : -60)),
        reproduced: curve(hz, (f) => (f > 7000 ? -150 : -63)),
        // One of a band's eight points holds all its error: 9 dB down, where a mean of levels gives 87.
        error: curve(hz, (f) => (f === 1000 ? -60 : -160)),
      },
    });
    expect(reproduced!.firstBand).toBe(-10);
    expect(reproduced!.db[0]).toEqual([...Array(19).fill(-3), null, null, null, null]);
    expect(error!.db[0][10]).toBeCloseTo(-9.04, 1);
  });

  it('are absent for curves that the run lacks', () => {
    expect(profilesOf({})).toStrictEqual({});
  });
});
