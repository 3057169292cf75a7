import type { Controller } from '../../../dsp/controllers/controller.js';
import { powerToDb } from '../../../dsp/decibels.js';
import { Convolver } from '../../../dsp/kernels/convolver.js';
import { lastQuarter } from '../../../dsp/metrics/learning-curve.js';
import { energy, meanPower } from '../../../dsp/samples.js';
import { EARS, perEar, type Ear, type Stereo } from '../../../dsp/stereo.js';
import { metersFor, readMeters } from '../../../sim/meters/index.js';
import type { Meter, Reading, RunBlock } from '../../../sim/meters/meter.js';
import type { Scene } from '../../../sim/scene/scene.js';
import type { Take } from './take.js';

const BLOCK = 512;
/** The microphones' noise is taken out of the error, but never more than this share of it. */
const MOST_NOISE = 0.9;
/** A block is a glitch if this many times more of it is unexplained than usual, and more than this share of the sound. */
const GLITCH = { overUsual: 30, ofSound: 1e-3 };

function less(signal: Float32Array, part: Float32Array): Float32Array {
  return signal.map((value, n) => value - part[n]);
}

/** A drive through the measured driver. */
function atInner(drive: Float32Array, ear: Ear, { seatings, scenario }: Scene): Float32Array {
  const sound = new Float32Array(drive.length);
  new Convolver(seatings[0].toInner[ear], scenario.latencySamples).process(drive, sound, drive.length);
  return sound;
}

/** What the driver put at the inner microphones, with their noise: the take, less a take of the real sources alone. */
export function driverSound(take: Take, ambient?: Take): Stereo {
  return ambient ? perEar((ear) => less(take.inner[ear], ambient.inner[ear])) : take.inner;
}

/** Whether the microphones, block by block, heard what was played. A card may flag a dropout that lost nothing. */
export function isSeamless(take: Take, sound: Stereo, scene: Scene): boolean {
  return EARS.every((ear) => {
    const unexplained = less(sound[ear], atInner(take.drive[ear], ear, scene));
    // The first moments still hold what was played before the program began.
    const first = Math.ceil((scene.scenario.latencySamples + scene.seatings[0].toInner[ear].length) / BLOCK);
    const powers = Array.from({ length: Math.floor(take.frames / BLOCK) }, (_, k) =>
      meanPower(unexplained.subarray(k * BLOCK, (k + 1) * BLOCK)),
    ).slice(first);
    const usual = powers.toSorted((a, b) => a - b)[powers.length >> 1];
    const soundPower = meanPower(take.inner[ear]);
    return (
      usual < 0.1 * soundPower &&
      powers.every((power) => power <= Math.max(GLITCH.overUsual * usual, GLITCH.ofSound * soundPower))
    );
  });
}

/** The take in blocks, as the meters and recorders take a simulated run. */
export function* blocksOf(take: Take, reproduced: Stereo): Iterable<RunBlock> {
  for (let start = 0; start < take.frames; start += BLOCK) {
    const frames = Math.min(BLOCK, take.frames - start);
    const cut = (signal: Stereo): Stereo => perEar((ear) => signal[ear].subarray(start, start + frames));
    const [desired, drum, dry] = [take.desired, take.drum, take.dry].map((signal) => signal && cut(signal));
    yield {
      start,
      frames,
      drive: cut(take.drive),
      inner: cut(take.inner),
      outer: cut(take.outer),
      reproduced: cut(reproduced),
      desired,
      drum,
      dry,
    };
  }
}

/** The player's part of the driver's sound. */
export function reproducedOf(take: Take, sound: Stereo, scene: Scene): Stereo {
  const { share } = take;
  return share ? perEar((ear) => less(sound[ear], atInner(share[ear], ear, scene))) : sound;
}

/** The metrics of a take, from its microphones alone. `noisePower` is the noise in each ear of `reproduced`. */
export function judge(
  take: Take,
  reproduced: Stereo,
  scene: Scene,
  noisePower: readonly number[],
  mutedAtS?: number,
): Reading & { nearNoise: boolean } {
  let frame = 0;
  const replay: Controller = {
    process: () => undefined,
    equalization: take.dry && ((ear) => take.designs.findLast((design) => design.frame <= frame)?.ears[ear]),
  };
  let meters: Meter[] | undefined;
  for (const block of blocksOf(take, reproduced)) {
    frame = block.start + block.frames;
    for (const meter of (meters ??= metersFor(replay, block, scene, false))) meter.add(block);
  }
  const reading = readMeters(meters ?? [], mutedAtS);

  let nearNoise = false;
  for (const ear of EARS) {
    const metrics = reading.metrics[ear];
    if (metrics.attenuationDb === undefined) continue;
    const error = less(take.desired![ear], reproduced[ear]).subarray(lastQuarter(take.frames));
    const noiseShare = (noisePower[ear] * error.length) / (energy(error) + 1e-60);
    nearNoise ||= noiseShare > MOST_NOISE;
    metrics.attenuationDb = +(
      metrics.attenuationDb - powerToDb(1 - Math.min(MOST_NOISE, noiseShare))
    ).toFixed(4);
  }
  return { ...reading, nearNoise };
}
