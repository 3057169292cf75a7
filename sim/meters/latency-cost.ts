import { bandCentersHz, bandPowers } from '../../dsp/bands.js';
import type { Controller } from '../../dsp/controllers/controller.js';
import { combined } from '../../dsp/controllers/hear-through/design.js';
import { powerToDb } from '../../dsp/decibels.js';
import { meanPower, nextPowerOfTwo, shifted } from '../../dsp/samples.js';
import { convolve, powerOf, product, spectrumOf } from '../../dsp/spectrum.js';
import { quantile } from '../../dsp/statistics.js';
import { perEar, type Ear, type Pair } from '../../dsp/stereo.js';
import type { LatencyCost } from '../curves.js';
import type { Scene } from '../scene/scene.js';
import type { Meter } from './meter.js';

const BAND_HZ = [100, 8000] as const;
const LATENCIES_S = [0.02, 0.08, 0.17, 0.33, 0.67, 1.33, 2.67, 5.33, 10.67].map((ms) => ms / 1000);

/** The same limit as `openEarRmsDb` has at low sample rates. */
function centersHz(perOctave: number, sampleRate: number): number[] {
  return bandCentersHz(perOctave, ...BAND_HZ).filter((hz) => hz < 0.4 * sampleRate);
}

/** Third-octave powers, and the power-weighted mean group delay in each band, in samples. */
function analyze(
  response: Float32Array,
  sampleRate: number,
): { thirds: number[]; fine: number[]; delays: number[] } {
  const size = nextPowerOfTwo(Math.max(response.length, sampleRate / 3));
  const spectrum = spectrumOf(response, size);
  const power = powerOf(spectrum);
  const moments = product(
    spectrumOf(
      response.map((value, n) => n * value),
      size,
    ),
    spectrum,
    true,
  ).re;
  const thirdsHz = centersHz(3, sampleRate);
  const thirds = bandPowers(power, sampleRate, thirdsHz, 1 / 3);
  const delays = bandPowers(moments, sampleRate, thirdsHz, 1 / 3).map(
    (moment, band) => moment / thirds[band],
  );
  return { thirds, fine: bandPowers(power, sampleRate, centersHz(24, sampleRate), 1 / 24), delays };
}

/**
 * What a hear-through's delay costs, worked out from its filter and the true paths of the first real source at the start.
 * With `otherLatencies`, the filter is also designed anew for each of a range of latencies.
 */
export function latencyCostMeter(
  { filter }: NonNullable<Controller['hearThrough']>,
  { scenario, seatings, real }: Scene,
  otherLatencies: boolean,
): Meter | undefined {
  const { sampleRate, latencySamples } = scenario;
  const paths = real.find(({ label }) => label)?.stages[0];
  const atDrum = paths?.toOpenDrum && seatings[0].toDrum;
  const [open, leak, driver] = atDrum
    ? [paths.toOpenDrum, paths.toDrum!, atDrum]
    : [paths?.toOpenEar, paths?.toInner, seatings[0].toInner];
  if (!open || !leak) return undefined;

  const read: Meter['read'] = () => {
    const ears = perEar((ear) => ({
      open: analyze(open[ear], sampleRate),
      played: convolve(paths!.toOuter![ear], driver[ear]),
    }));
    const costAt = (
      latency: number,
      ear: Ear,
    ): { thirdsDb: number; fineDb: number; delaysMs: number[]; delayMs: number } => {
      const worn = analyze(
        combined(leak[ear], shifted(convolve(ears[ear].played, filter(ear, latency)), latency)),
        sampleRate,
      );
      const rmsDb = (bands: 'thirds' | 'fine'): number =>
        Math.sqrt(meanPower(worn[bands].map((power, k) => powerToDb(power / ears[ear].open[bands][k]))));
      const delaysMs = worn.delays.map(
        (samples, band) => (1000 * (samples - ears[ear].open.delays[band])) / sampleRate,
      );
      return {
        thirdsDb: rmsDb('thirds'),
        fineDb: rmsDb('fine'),
        delaysMs,
        delayMs: quantile(Float64Array.from(delaysMs).sort(), 0.5),
      };
    };
    const finite = (value: number): number | null => (Number.isFinite(value) ? value : null);
    const own = perEar((ear) => costAt(latencySamples, ear));
    let latencyCost: LatencyCost | undefined;
    if (otherLatencies) {
      const latencies = [
        ...new Set([...LATENCIES_S.map((s) => Math.max(1, Math.round(s * sampleRate))), latencySamples]),
      ].sort((a, b) => a - b);
      const costs = perEar((ear) => latencies.map((latency) => costAt(latency, ear)));
      const column = (name: 'thirdsDb' | 'fineDb' | 'delayMs'): Pair<(number | null)[]> =>
        perEar((ear) => costs[ear].map((cost) => finite(cost[name])));
      latencyCost = {
        latencySamples: latencies,
        openEarRmsDb: column('thirdsDb'),
        fineRmsDb: column('fineDb'),
        groupDelayMs: column('delayMs'),
      };
    }
    return {
      metrics: perEar((ear) => ({ groupDelayMs: finite(own[ear].delayMs) ?? undefined })),
      curves: {
        groupDelay: {
          frequencyHz: centersHz(3, sampleRate),
          ms: perEar((ear) => own[ear].delaysMs.map(finite)),
        },
        latencyCost,
      },
    };
  };
  return { add: () => undefined, read };
}
