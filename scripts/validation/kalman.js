// earbench's own controller, beside the paper's hybrid on the same scenes.
import { mean } from '../../dist/dsp/samples.js';
import { decimal, median } from './cells.js';
import { dataFile, each, runs } from './lab.js';

const TYPES = ['hybrid', 'kalman'];
const controllers = TYPES.map((type) => ({ type }));
const HEADER = TYPES.map((type) => `\`${type}\``);
const MUSIC = { signal: { file: dataFile('audio/music-vibe-ace.wav') }, levelDb: -26 };

function loudspeaker(role, azimuth, rest) {
  const file = dataFile(`dual-mic/source-${azimuth}.wav`);
  return { role, toOuter: { file, channels: [1, 2] }, toInner: { file, channels: [3, 4] }, ...rest };
}

/** Diverged runs count as 0 dB, which is what the mute leaves. */
const reachedDb = (run) => run.left.attenuationDb ?? 0;

async function dualMic() {
  const headset = {
    type: 'measured',
    driverToInner: { file: dataFile('dual-mic/driver.wav'), channels: [1, 4] },
  };
  const line = async (label, scenes, rest) => {
    const all = await each(scenes, (sources) => runs({ headset, sources, controllers, ...rest }));
    return [label, ...TYPES.map((type) => decimal(mean(all.map((byId) => reachedDb(byId[type])))))];
  };
  const [white, music] = [{}, MUSIC].map((signal) => loudspeaker('virtual', 45, signal));
  const around = [0, 45, 90, 135, 180, 225, 270, 315].map((azimuth) => [loudspeaker('virtual', azimuth)]);
  return [
    ['Attenuation, dB', ...HEADER],
    await line('White noise, 0.15 to 0.2 s', [[white]], { durationS: 0.2 }),
    await line('White noise', [[white]]),
    await line('White noise, mean of 8 azimuths', around),
    await line('Music', [[music]]),
    await line('White noise beside a real source', [[white, loudspeaker('real', 90)]]),
    await line('Music beside a real source', [[music, loudspeaker('real', 90)]]),
  ];
}

async function reseating() {
  const seating = (model, pass) => ({
    driverToInner: { file: dataFile(`headphones/${model}/pass${String(pass).padStart(2, '0')}.wav`) },
  });
  const line = async (model, label, source, afterS) => {
    const all = await each([1, 2, 3, 4, 5, 6, 7, 8, 9], (pass) =>
      runs({
        sampleRate: 44100,
        durationS: 1 + afterS + 0.2,
        listener: { head: { sofa: dataFile('hrtf/MIT_KEMAR_normal_pinna.sofa'), measuredAt: 'drum' } },
        headset: { type: 'measured', ...seating(model, pass) },
        sources: [{ azimuthDeg: 30, ...source }],
        events: [{ atS: 1, reseat: seating(model, pass + 1) }],
        controllers,
      }),
    );
    const cell = (type) => {
      const levels = all.map(
        ({
          [type]: {
            curves: { learning },
          },
        }) => learning.db[0][learning.timeS.findIndex((t) => t >= 1 + afterS)] ?? 0,
      );
      return `${decimal(median(levels))} (${decimal(Math.min(...levels))})`;
    };
    return [`${model}, ${label}, after ${afterS} s`, ...TYPES.map(cell)];
  };
  return [
    ['Median (worst), dB', ...HEADER],
    ...(await each(['K601', 'K271'], (model) => line(model, 'white noise', {}, 0.5))),
    ...(await each(['K601', 'K271'], (model) => line(model, 'music', MUSIC, 1))),
  ];
}

async function motion() {
  const line = async (signal) => {
    const byId = await runs({ durationS: 4, sources: [{ signal, azimuthDegPerS: 90 }], controllers });
    const worstDb = ({ curves: { learning } }) =>
      Math.min(
        ...learning.db.flatMap((levels) => levels.filter((db, k) => db !== null && learning.timeS[k] > 0.5)),
      );
    return [`\`${signal}\``, ...TYPES.map((type) => decimal(worstDb(byId[type])))];
  };
  return [['Lowest after 0.5 s, dB', ...HEADER], ...(await each(['white', 'music-like'], line))];
}

export const kalman = { name: 'kalman', tables: { 'dual-mic': dualMic, reseating, motion } };
