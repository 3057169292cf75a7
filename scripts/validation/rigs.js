import { dataFile } from './lab.js';

// A rig is the acoustic part of a scenario. `place` puts a source at one of its `directions`, which all lie
// on the left or in the median plane, so the left ear is the ipsilateral one.

/** With the head's own 5 ms, the reflections end near tap 1024 at 44.1 kHz. */
export const SHORT_ROOM = { rt60S: 0.08, lengthS: 0.018 };

const byAzimuth = {
  directions: [0, 20, 40, 60, 80, 100, 120, 140, 160, 180],
  median: 0,
  oblique: 40,
  mirrored: -40,
  place: (azimuthDeg) => ({ azimuthDeg }),
  label: (azimuthDeg) => `${azimuthDeg}°`,
};

const k601 = (seating) => ({
  driverToInner: { file: dataFile('headphones/K601', `pass${String(seating).padStart(2, '0')}.wav`) },
});

export const modeled = {
  name: 'Modeled',
  ...byAzimuth,
  scene: { headset: { type: 'open' }, room: SHORT_ROOM },
  reseated: (k, atS) => ({ seed: k, events: [{ atS, reseat: true }] }),
};

export const kemar = {
  name: 'KEMAR + K601',
  ...byAzimuth,
  scene: {
    headset: { type: 'measured', ...k601(1) },
    listener: { head: { sofa: dataFile('hrtf/MIT_KEMAR_normal_pinna.sofa'), measuredAt: 'drum' } },
    room: SHORT_ROOM,
  },
  reseated: (k, atS) => ({ events: [{ atS, reseat: k601(k + 1) }] }),
};

/** Its files count angles from the left ear, and do not say which of 90 and 270 is ahead. */
export const dualMic = {
  name: 'Dual-mic',
  directions: [90, 45, 0, 315, 270],
  median: 90,
  oblique: 45,
  mirrored: 135,
  place(angle) {
    const file = dataFile('dual-mic', `source-${angle}.wav`);
    return { toOuter: { file, channels: [1, 2] }, toInner: { file, channels: [3, 4] } };
  },
  scene: {
    headset: { type: 'measured', driverToInner: { file: dataFile('dual-mic/driver.wav'), channels: [1, 4] } },
  },
};

export const RIGS = [modeled, kemar, dualMic];
