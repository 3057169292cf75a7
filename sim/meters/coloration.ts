import { bandCentersHz, bandPowers } from '../../dsp/bands.js';
import { type Coloration, colorationOfPower } from '../../dsp/metrics/coloration.js';
import { lastQuarter } from '../../dsp/metrics/learning-curve.js';
import { MeanSpectra, Periodograms } from '../../dsp/metrics/periodograms.js';
import { type BandHz, EXCITED, WHOLE_BAND } from '../../dsp/metrics/spectral-distortion.js';
import { nextPowerOfTwo, peak } from '../../dsp/samples.js';
import { EARS, perEar, type Stereo } from '../../dsp/stereo.js';
import type { Meter, RunBlock } from './meter.js';

/** 4096 samples at 44.1 and 48 kHz. Longer frames resolve more, but a default run has too few to average. */
const FRAME_S = 0.08;
/** With fewer frames, the program's own random ripple would count as peaks. */
const MIN_FRAMES = 4;

function transferColoration(
  { powers: [reference, heard], count }: MeanSpectra,
  sampleRate: number,
): Coloration | undefined {
  const range: BandHz = [WHOLE_BAND[0], Math.min(WHOLE_BAND[1], 0.4 * sampleRate)];
  const floor = EXCITED * peak(reference);
  const thirds = bandPowers(reference, sampleRate, bandCentersHz(3, ...range), 1 / 3);
  if (count < MIN_FRAMES || peak(heard) === 0 || !thirds.every((power) => power > floor)) return undefined;
  const transfer = heard.map((power, k) => power / Math.max(reference[k], Number.EPSILON * floor));
  return colorationOfPower(transfer, sampleRate, range, range);
}

/** The coloration of the transfer from a reference signal to what is heard in its place, in the steady state. */
export function colorationMeter(
  signalsOf: (block: RunBlock) => readonly [reference: Stereo, heard: Stereo],
  totalFrames: number,
  sampleRate: number,
): Meter {
  const steadyFrom = lastQuarter(totalFrames);
  const size = nextPowerOfTwo(FRAME_S * sampleRate);
  const ears = perEar(() => {
    const spectra = new MeanSpectra(2, size / 2 + 1);
    return { spectra, periodograms: new Periodograms(2, sampleRate, (powers) => spectra.add(powers), size) };
  });
  return {
    add(block) {
      const skipped = Math.max(0, steadyFrom - block.start);
      if (skipped >= block.frames) return;
      const signals = signalsOf(block);
      for (const ear of EARS) {
        const steady = signals.map((signal) => (skipped > 0 ? signal[ear].subarray(skipped) : signal[ear]));
        ears[ear].periodograms.add(steady, block.frames - skipped);
      }
    },
    read: () => ({
      metrics: perEar((ear) => transferColoration(ears[ear].spectra, sampleRate) ?? {}),
      curves: {},
    }),
  };
}
