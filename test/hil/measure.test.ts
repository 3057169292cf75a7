import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { decodeAudio } from '../../formats/audio.js';
import { checkRig } from '../../hil/session/check.js';
import { readMicrophoneCurves } from '../../hil/session/measure/calibration.js';
import { fileNames } from '../../hil/session/measure/files.js';
import { measure } from '../../hil/session/measure/measure.js';
import { writeMeasurement } from '../../hil/session/measure/write.js';
import { defaultStimuli } from '../../hil/session/stimuli.js';
import { ResultsFolder } from '../../sim/node/results-folder.js';
import { scratch } from '../support/cli.js';
import { memoryCard } from '../support/memory-card.js';
import { gainDb, matchDb } from '../support/signals.js';
import { CLOSED, expectSameGain, OPEN, rigWith, ringing } from './bench-paths.js';

async function measured(
  card,
  { method = 'sweep', repeats = 2, seatings = 1, rig = rigWith(), cwd = scratch(), reseat } = {},
) {
  const out = join(cwd, 'out');
  const plan = { stimuli: { ...defaultStimuli(rig), method }, repeats, seatings };
  const { curves } = await readMicrophoneCurves(rig, join(cwd, 'rig.yaml'));
  const folder = new ResultsFolder(out, fileNames(rig, seatings), []);
  const measurement = await measure(memoryCard(card), rig, plan, { reseat: async () => reseat?.() });
  const result = writeMeasurement(folder, measurement, rig, plan, curves);
  folder.discard();
  const read = async (name) =>
    (await decodeAudio(new Uint8Array(readFileSync(join(out, name))), name)).channels;
  return { out, result, read };
}

const loseBlock = (inputs) => inputs.forEach((samples) => samples.fill(0, 80_000, 80_256));
const later = (inputs) => inputs.forEach((samples) => samples.copyWithin(256, 0));

describe('a measurement', () => {
  it.each(['sweep', 'mls'])('by %s is not misled by an offset at the inputs', async (method) => {
    const spoil = (inputs) =>
      inputs.forEach((samples, k) => (inputs[k] = samples.map((value) => value + 0.01)));
    const { result, read } = await measured({ paths: OPEN, spoil, noiseDb: -100 }, { method });
    expect(result).toMatchObject({ status: 'ok', latencySamples: 700, findings: [] });
    const channels = [
      ...(await read('seating-1/driver-inner.wav')),
      ...(await read('seating-1/driver-outer.wav')),
    ];
    OPEN.forEach(({ taps }, k) => expectSameGain(channels[k], taps));
  });

  it('gains 6 dB from four repeats', async () => {
    const snr = async (repeats) =>
      (await measured({ paths: CLOSED }, { repeats })).result.seatings[0].paths[0].signalToNoiseDb;
    expect((await snr(4)) - (await snr(1))).toBeCloseTo(6, 0);
  });

  it('takes a spoiled repeat again, and aligns one that came later', async () => {
    const spoil = (inputs, take) => ({ 2: loseBlock, 3: later })[take]?.(inputs);
    const { result, read } = await measured({ paths: CLOSED, spoil, noiseDb: -120 });
    expect(result).toMatchObject({
      status: 'ok',
      spoiledTakes: 1,
      seatings: [{ repeats: 2 }],
      findings: [{ severity: 'warning' }],
    });
    const [left] = await read('seating-1/driver-inner.wav');
    expect(matchDb(left.subarray(result.leadSamples), CLOSED[0].taps)).toBeGreaterThan(80);
  });

  it('writes nothing if every take is spoiled', async () => {
    const { result, out } = await measured({ paths: CLOSED, spoil: loseBlock });
    expect(result).toMatchObject({
      status: 'invalid',
      seatings: [],
      findings: [{ message: expect.stringMatching(/^Dropouts/) }],
    });
    expect(existsSync(out)).toBe(false);
  });

  it('keeps each seating apart, and what it has when the device stops', async () => {
    const paths = [...CLOSED];
    const reseat = () => (paths[0] = { from: 1, to: 1, taps: ringing(0.3, 0, 5000) });
    const { out, read } = await measured({ paths, diesAt: 4 }, { seatings: 3, reseat });
    expect(JSON.parse(readFileSync(join(out, 'result.json'), 'utf8'))).toMatchObject({
      status: 'incomplete',
      seatings: [{ repeats: 2 }, { repeats: 1 }],
    });
    expectSameGain((await read('seating-1/driver-inner.wav'))[0], CLOSED[0].taps);
    expectSameGain((await read('seating-2/driver-inner.wav'))[0], paths[0].taps);
  });

  it("takes out each microphone's own response", async () => {
    const cwd = scratch();
    writeFileSync(join(cwd, 'rising.txt'), '20 0\n1000 0\n10000 6\n20000 6\n');
    writeFileSync(join(cwd, 'low.txt'), '20 -2\n1000 -2\n10000 -2\n20000 -2\n');
    const rig = rigWith({ inputs: { calibration: { inner: ['rising.txt', 'low.txt'] } } });
    const channels = await (
      await measured({ paths: CLOSED }, { rig, cwd })
    ).read('seating-1/driver-inner.wav');
    const changeDb = (ear, hz) => gainDb(channels[ear], hz) - gainDb(CLOSED[ear].taps, hz);
    expect(changeDb(0, 500)).toBeCloseTo(0, 1);
    expect(changeDb(0, 12000)).toBeCloseTo(-6, 1);
    expect(changeDb(1, 12000)).toBeCloseTo(2, 1);
  });
});

it('a check notices a latency that changes between takes', async () => {
  const card = memoryCard({ paths: CLOSED, spoil: (inputs, take) => (take > 2 ? later(inputs) : undefined) });
  expect(await checkRig(card, rigWith(), defaultStimuli(rigWith()))).toMatchObject({
    status: 'invalid',
    latencySpreadSamples: 256,
    findings: [{ message: 'The latency is unsteady: 700, then 700, then 956 samples.' }],
  });
});
