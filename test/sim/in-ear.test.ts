import { describe, expect, it } from 'vitest';
import { dataFile, describeWithData } from '../support/data.js';
import { gainDb, matchDb, median, noise, powerDb } from '../support/signals.js';
import { KEMAR, MUSIC, sceneOf, simulated, wav } from '../support/simulate.js';

const inEar = (options = {}) => ({ type: 'in-ear', ...options });
const base = { headset: { type: 'insert' }, sources: [{ signal: 'pink' }], controllers: [inEar()] };
const impulses = new Float32Array(12000).with(100, 0.3);

/** Third-octave level, from the response to the last of `impulses`. */
function bandDb(signal, hz, sampleRate = 48000) {
  const powers = Array.from(
    { length: 24 },
    (_, k) =>
      10 ** (gainDb(signal.subarray(-12000), hz * (0.8909 + (0.2316 * (k + 0.5)) / 24), sampleRate) / 10),
  );
  return 10 * Math.log10(powers.reduce((a, b) => a + b));
}

describe('the in-ear controller', () => {
  it('puts at the drum the target that a file asks for, and reports the error that drum.wav shows', async () => {
    const target = new TextEncoder().encode('Hz;dB\n20;6\n100;6\n1000;0\n10000;-3\n20000;-3\n');
    const scenario = {
      ...base,
      sources: [{ signal: { file: 'clicks' } }],
      controllers: [inEar({ target: { file: 'tilt.csv' } })],
    };
    const { runs, signals } = await simulated(scenario, { clicks: wav([impulses]), 'tilt.csv': target });
    const [drum] = signals['in-ear'].drum;
    const errors = Array.from({ length: 21 }, (_, k) => {
      const hz = 10000 * 2 ** ((k - 20) / 3);
      return (
        bandDb(drum, hz) - bandDb(drum, 992) - (hz < 1000 ? -6 : -3) * Math.log10(Math.max(hz, 100) / 1000)
      );
    });
    const rmsDb = Math.sqrt(errors.reduce((sum, error) => sum + error ** 2, 0) / 21);
    expect(rmsDb).toBeLessThan(1.2);
    expect(Math.abs(runs['in-ear'].left.targetRmsDb - rmsDb)).toBeLessThan(0.15);
  });

  it('fits the length of canals from 15 to 30 mm in one second', async () => {
    const errors = [];
    for (const lengthMm of [15, 18, 21, 24, 27, 30]) {
      const controllers = [inEar(), inEar({ id: 'paper', drumModel: 'paper' })];
      const { runs } = await simulated({
        ...base,
        controllers,
        durationS: 1,
        listener: { ear: { lengthMm } },
      });
      errors.push(Math.abs(runs['in-ear'].left.canalLengthMm - lengthMm));
      expect(Math.abs(runs.paper.left.canalLengthMm / lengthMm - 1)).toBeLessThan(0.12);
    }
    expect(median(errors)).toBeLessThan(1);
  });

  it.each([32000, 44100, 96000])('works at %i Hz', async (sampleRate) => {
    const { runs } = await simulated({ ...base, sampleRate, durationS: 1, latencySamples: 64 });
    expect(runs['in-ear'].left.targetRmsDb).toBeLessThan(1);
  });

  it('plays a stereo file as it is, and holds a silent ear at its first guess', async () => {
    const left = noise(48000, 1).map((value) => 0.05 * value);
    const scenario = { ...base, durationS: 1, sources: [{ signal: { file: 'x' } }] };
    const { runs, signals } = await simulated(scenario, { x: wav([left, new Float32Array(48000)]) });
    expect(powerDb(signals['in-ear'].drive[0])).toBeGreaterThan(-50);
    expect(powerDb(signals['in-ear'].drive[1])).toBeLessThan(-300);
    expect(runs['in-ear'].right.estimateRmsDb).toBeLessThan(0.6);
    expect(signals['in-ear']).not.toHaveProperty('desired');
  });

  it('limits its boost when the seal is broken', async () => {
    const scenario = {
      ...base,
      headset: { type: 'insert', leakRadiusMm: 1 },
      sources: [{ signal: { file: 'clicks' } }],
    };
    const { signals, curves } = await simulated(scenario, { clicks: wav([impulses]) });
    expect(curves.get('in-ear').eardrum.unequalized.db[0][0]).toBeLessThan(-30);
    const drive = signals['in-ear'].drive[0].subarray(-12000);
    expect(Math.abs(gainDb(drive, 125) - gainDb(drive, 992) - 12)).toBeLessThan(1);
  });

  it('changes its gains without a click', async () => {
    const tone = Float32Array.from({ length: 480 }, (_, n) => 0.3 * Math.sin((2 * Math.PI * n) / 480));
    const [drive] = (
      await simulated({ ...base, durationS: 1, sources: [{ signal: { file: 'x' } }] }, { x: wav([tone]) })
    ).signals['in-ear'].drive;
    expect(powerDb(drive, 43200) - powerDb(drive, 0, 480)).toBeGreaterThan(4);
    // This filter leaves nothing of a steady 100 Hz tone.
    const rest = drive
      .subarray(2)
      .map((value, n) => value - 2 * Math.cos((2 * Math.PI) / 480) * drive[n + 1] + drive[n]);
    expect(Math.max(...rest.map(Math.abs))).toBeLessThan(1e-4);
  });

  it('holds its estimate under outside noise as loud as the music', async () => {
    const { runs } = await simulated({
      ...base,
      durationS: 4,
      sources: [{ signal: 'music-like' }, { role: 'real', signal: 'pink' }],
    });
    expect(runs['in-ear'].left.estimateRmsDb).toBeLessThan(0.8);
  });

  it('does not depend on the block size', async () => {
    const drive = async (maxBlockSamples) =>
      (await simulated({ ...base, durationS: 0.6 }, {}, { maxBlockSamples })).signals['in-ear'].drive[0];
    expect(matchDb(await drive(37), await drive(512))).toBeGreaterThan(60);
  });

  it('needs an insert', () => {
    expect(() => sceneOf({ ...base, headset: { type: 'open' } })).toThrow('Write headset: { type: insert }');
  });
});

describe('the eardrum', () => {
  it("under a cup hears the open canal's resonance", async () => {
    const { seatings } = await sceneOf({ sources: [{}], listener: { ear: { lengthMm: 25, drum: 'rigid' } } });
    const canalDb = (hz) => gainDb(seatings[0].toDrum[0], hz) - gainDb(seatings[0].toInner[0], hz);
    expect(canalDb(200)).toBeCloseTo(0, 0);
    expect(canalDb(353 / (4 * 0.0272))).toBeGreaterThan(20);
  });

  it('behind an insert hears more of the outside once a reseat opens the seal', async () => {
    const scenario = {
      headset: { type: 'insert' },
      sources: [{ role: 'real', signal: { file: 'tone' } }],
      events: [{ atS: 1, reseat: { leakRadiusMm: 0.6 } }],
    };
    const tone = Float32Array.from({ length: 240 }, (_, n) => 0.1 * Math.sin((2 * Math.PI * n) / 240));
    const { drum, openEar } = (await simulated(scenario, { tone: wav([tone]) })).signals.passive;
    const lossDb = (from) => powerDb(openEar[0], from, from + 40000) - powerDb(drum[0], from, from + 40000);
    expect(lossDb(0)).toBeGreaterThan(20);
    expect(lossDb(0) - lossDb(50000)).toBeGreaterThan(20);
  });
});

describeWithData('on real canals and music', () => {
  it('both drum models meet their figures', async () => {
    const ears = [];
    for (const subject of [1, 2, 3, 4, 5]) {
      const ear = { impedance: dataFile(`ear-canals/subject_0${subject}_impedance.csv`) };
      const controllers = [inEar({ id: 'fitted' }), inEar({ id: 'paper', drumModel: 'paper' })];
      ears.push(
        (
          await simulated({
            ...base,
            durationS: 8,
            listener: { ear },
            sources: [{ signal: MUSIC }],
            controllers,
          })
        ).runs,
      );
    }
    const medianOf = (id, metric) => median(ears.map((runs) => runs[id].left[metric]));
    expect(medianOf('fitted', 'estimateRmsDb')).toBeLessThan(0.8);
    expect(medianOf('paper', 'estimateRmsDb')).toBeLessThan(1.8);
    expect(medianOf('fitted', 'targetRmsDb')).toBeLessThan(1.2);
  });

  it.each([
    [2, -2],
    [2, 2],
    [8, -2],
  ])(
    'recovers in 3 s from a reseat at %i s that moves the tip by %i mm and costs 6 dB',
    async (atS, depthMm) => {
      const events = [{ atS, reseat: { depthMm, leakRadiusMm: 0.265 } }];
      const { curves, scene } = await simulated({
        ...base,
        durationS: atS + 3,
        sources: [{ signal: MUSIC }],
        events,
      });
      const [before, after] = scene.seatings.map(({ toDrum }) => gainDb(toDrum[0], 100));
      expect(Math.abs(before - after - 6)).toBeLessThan(0.7);
      const [errors] = curves.get('in-ear').targetError.db;
      expect(errors[10 * atS] - errors[10 * atS - 2]).toBeGreaterThan(1);
      expect(errors.at(-1) - errors[10 * atS - 2]).toBeLessThan(0.5);
    },
  );

  it.each([
    { areaFunction: dataFile('ear-canals/subject_02_area.csv') },
    { areaFunction: dataFile('ear-canals/p57_type43_area.csv') },
    { coupler: 'iec-60318-4' },
  ])('equalizes %j', async (ear) => {
    const { runs } = await simulated({ ...base, durationS: 1, listener: { ear } });
    expect(runs['in-ear'].left.targetRmsDb).toBeLessThan(1.5);
  });

  it('does not add a second canal to a head that was measured at the drum', async () => {
    const { virtual } = await sceneOf({ listener: { head: KEMAR }, sources: [{}] });
    expect(virtual[0].stages[0].toDrum).toEqual(virtual[0].stages[0].toInner);
  });
});
