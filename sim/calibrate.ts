import type { Calibration } from '../dsp/controllers/controller.js';
import { leastSquaresFilter } from '../dsp/least-squares-filter.js';
import { deconvolver } from '../dsp/measure/deconvolve.js';
import { copy, meanPower, nextPowerOfTwo, truncated } from '../dsp/samples.js';
import { atLevel, once, type Signal } from '../dsp/signals/signal.js';
import { sweep } from '../dsp/signals/sweep.js';
import { EARS, perEar, silence, type Pair, type Stereo } from '../dsp/stereo.js';
import { loop } from './loop.js';
import type { Plant } from './plant.js';
import type { Scenario } from './scenario/schema.js';

type Settings = Scenario['calibration'];

/** Driver responses are kept for the next power of two above this: 2048 taps at 44.1 and 48 kHz. */
const DRIVER_RESPONSE_S = 0.04;
const LOUDSPEAKER_RESPONSE_S = 0.1;
const OUTER_TO_INNER_S = 0.01;
const OUTER_TO_INNER_REGULARIZATION = 1e-3;
const SILENCE_S = 0.05;
const START_HZ = 10;

/** Up to the Nyquist frequency, since white noise asks for the whole band. */
function sweepFor({ sweepS, levelDb }: Settings, sampleRate: number): Float32Array {
  return atLevel(sweep({ startHz: START_HZ, endHz: sampleRate / 2, durationS: sweepS, sampleRate }), levelDb);
}

/** Plays signals with the loop open, and keeps what the four microphones hear. */
export async function record(
  plant: Plant,
  play: { drivers?: Pair<Signal>; loudspeakers?: readonly (Signal | undefined)[] },
  totalFrames: number,
): Promise<{ inner: Stereo; outer: Stereo }> {
  const take = { inner: silence(totalFrames), outer: silence(totalFrames) };
  const player = {
    process: (_: unknown, drive: Stereo) => play.drivers?.forEach((signal, ear) => signal(drive[ear])),
  };
  await loop(plant, { program: [], loudspeakers: play.loudspeakers ?? [] }, player, totalFrames).forEach(
    ({ mics, frames }) => {
      for (const ear of EARS) {
        copy(mics.inner[ear], 0, take.inner[ear], mics.sources.start, frames);
        copy(mics.outer[ear], 0, take.outer[ear], mics.sources.start, frames);
      }
    },
  );
  return take;
}

/** Listens to silence, then sweeps the left driver and the right. */
export async function calibrateDrivers(plant: Plant, settings: Settings): Promise<Calibration> {
  const { sampleRate, latencySamples } = plant;
  const stimulus = sweepFor(settings, sampleRate);
  const taps = nextPowerOfTwo(DRIVER_RESPONSE_S * sampleRate);
  const quiet = Math.round(SILENCE_S * sampleRate);
  const turn = stimulus.length + taps;
  const drivers = perEar((ear) => once(stimulus, quiet + ear * turn));
  const take = await record(plant, { drivers }, quiet + 2 * turn + latencySamples);

  const deconvolve = deconvolver(stimulus, turn);
  const noiseOf = (mics: Stereo): Pair<number> => perEar((ear) => meanPower(mics[ear].subarray(0, quiet)));
  const responsesOf = (mics: Stereo): Stereo =>
    perEar((ear) => {
      const from = quiet + ear * turn + latencySamples;
      const heard = mics[ear].subarray(from, from + turn);
      // A response made of noise alone would be inverted like any other.
      return meanPower(heard) > 1.5 * noiseOf(mics)[ear]
        ? truncated(deconvolve(heard), taps, taps >> 4)
        : new Float32Array(taps);
    });
  return {
    driverToInner: responsesOf(take.inner),
    driverToOuter: responsesOf(take.outer),
    noisePower: { inner: noiseOf(take.inner), outer: noiseOf(take.outer) },
  };
}

/** Sweeps one loudspeaker, and returns its responses at the microphones. */
export async function measureLoudspeaker(
  plant: Plant,
  loudspeaker: number,
  settings: Settings,
): Promise<{ toInner: Stereo; toOuter: Stereo }> {
  const stimulus = sweepFor(settings, plant.sampleRate);
  const taps = Math.round(LOUDSPEAKER_RESPONSE_S * plant.sampleRate);
  const loudspeakers = Array.from({ length: loudspeaker + 1 }, (_, k) =>
    k === loudspeaker ? once(stimulus) : undefined,
  );
  const take = await record(plant, { loudspeakers }, stimulus.length + taps);
  const deconvolve = deconvolver(stimulus, stimulus.length + taps);
  const responsesOf = (mics: Stereo): Stereo => perEar((ear) => truncated(deconvolve(mics[ear]), taps));
  return { toInner: responsesOf(take.inner), toOuter: responsesOf(take.outer) };
}

/** h_he,avg of Ranjan and Gan's eq. 24: the causal filter from outer to inner microphone, averaged over directions. */
export function averageOuterToInner(
  directions: readonly { toInner: Stereo; toOuter: Stereo }[],
  sampleRate: number,
): Stereo {
  const taps = Math.round(OUTER_TO_INNER_S * sampleRate);
  return perEar((ear) => {
    const average = new Float32Array(taps);
    for (const { toInner, toOuter } of directions) {
      const filter = leastSquaresFilter(toOuter[ear], toInner[ear], taps, OUTER_TO_INNER_REGULARIZATION);
      for (let k = 0; k < taps; k++) average[k] += filter[k] / directions.length;
    }
    return average;
  });
}
