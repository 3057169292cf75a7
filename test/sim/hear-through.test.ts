import { describe, expect, it } from 'vitest';
import { createController } from '../../dsp/controllers/index.js';
import { curveTables } from '../../sim/curve-tables.js';
import { deviceFor } from '../../sim/device.js';
import { Excerpts } from '../../sim/excerpts.js';
import { simulate } from '../../sim/simulate.js';
import { dataFile, describeWithData } from '../support/data.js';
import { matchDb, median, noise, powerDb, responseAt } from '../support/signals.js';
import { sceneOf, simulated, wav } from '../support/simulate.js';

const RATE = 48000;
const REAL = { role: 'real', signal: 'pink', levelDb: -32 };
const scenarioOf = (rest) => ({
  latencySamples: 4,
  durationS: 0.5,
  headset: { type: 'closed' },
  sources: [REAL],
  controllers: [{ type: 'hear-through', id: 'on' }],
  ...rest,
});
const run = (rest, files?, options?) => simulated(scenarioOf(rest), files, options);
const rms = (values) => Math.sqrt(values.reduce((sum, value) => sum + value ** 2, 0) / values.length);

describe('the open ear, for a listener who is not the nominal one', () => {
  const small = { head: { radiusMm: 78 }, ear: { lengthMm: 17, areaMm2: 30, taper: 0.9 } };
  const large = { head: { radiusMm: 97 }, ear: { lengthMm: 28, areaMm2: 65, taper: 0.2, drumScale: 1.5 } };

  it.each([
    [{ type: 'closed' }, small, 10],
    [{ type: 'closed' }, large, 10],
    [{ type: 'open' }, large, 4],
    [{ type: 'insert' }, small, 20],
    [{ type: 'insert', leakRadiusMm: 0.07 }, large, 20],
    [{ type: 'insert', leakRadiusMm: 0.3 }, { ear: { lengthMm: 24, waist: 0.2, drumScale: 0.6 } }, 15],
  ])('is restored within 1.5 dB by %j on %j', async (headset, listener, passiveDb) => {
    const controllers = [{ type: 'hear-through', id: 'on' }, { type: 'passive' }];
    const { runs, result } = await run({ headset, listener, controllers });
    expect(runs.passive.left.openEarRmsDb).toBeGreaterThan(passiveDb);
    expect(runs.on.left.openEarRmsDb).toBeLessThan(1.5);
    expect(runs.on.right.openEarRmsDb).toBeLessThan(1.5);
    expect(result.warnings).toEqual([]);
  });

  describeWithData('with a finite-element canal', () => {
    it.each([1, 2, 3, 4, 5])('is restored within 1.5 dB for subject %d', async (subject) => {
      const ear = { impedance: dataFile(`ear-canals/subject_0${subject}_impedance.csv`) };
      const { runs, result } = await run({ headset: { type: 'insert' }, listener: { ear } });
      expect(runs.on.left.openEarRmsDb).toBeLessThan(1.5);
      expect(result.warnings).toEqual([]);
    });
  });

  it('knows the listener only through the calibration', async () => {
    const headset = { type: 'insert' };
    const first = await run({ headset, listener: small, durationS: 0.05 });
    const second = await run({
      headset: { ...headset, leakRadiusMm: 0.3 },
      listener: large,
      durationS: 0.05,
    });
    const filterOf = ({ scene }, { calibration }) => {
      const [options] = scene.scenario.controllers;
      return createController(options, deviceFor(options, scene, calibration)).hearThrough.filter(0, 4);
    };
    expect(filterOf(second, first)).toEqual(filterOf(first, first));
    expect(matchDb(filterOf(second, second), filterOf(first, first))).toBeLessThan(10);
  });
});

describe('the figures, against the eardrum signals of a click', () => {
  const click = { 'click.wav': wav([Array.from({ length: RATE }, (_, n) => (n === 0 ? 0.1 : 0))]) };
  const clicked = (latencySamples, options?) =>
    run(
      {
        latencySamples,
        durationS: 0.1,
        headset: { type: 'open', micNoiseDb: -200 },
        sources: [{ role: 'real', signal: { file: 'click.wav' }, azimuthDeg: 30 }],
      },
      click,
      options,
    );

  /** Level and group delay of each band from 100 Hz to 8 kHz, by the DFT sum and the slope of its phase. */
  function bandsOf(response, perOctave) {
    const [first, last] = [100, 8000].map((hz) => Math.round(perOctave * Math.log2(hz / 1000)));
    const points = 192 / perOctave;
    return Array.from({ length: last - first + 1 }, (_, band) => {
      const [low, high] = [-0.5, 0.5].map((side) => 1000 * 2 ** ((first + band + side) / perOctave));
      let [power, moment] = [0, 0];
      for (let k = 0.5; k < points; k++) {
        const hz = low + ((high - low) * k) / points;
        const [here, above] = [hz, hz + 0.01].map((at) => responseAt(response, at, RATE));
        const turn = here.phase - above.phase;
        power += 10 ** (here.db / 10);
        moment += (10 ** (here.db / 10) * Math.atan2(Math.sin(turn), Math.cos(turn))) / (2 * Math.PI * 0.01);
      }
      return { db: 10 * Math.log10(power), ms: (1000 * moment) / power };
    });
  }
  function differences({ signals }, perOctave) {
    const [worn, open] = [signals.on.drum[0], signals.on.openEar[0]].map((h) => bandsOf(h, perOctave));
    return { db: worn.map(({ db }, k) => db - open[k].db), ms: worn.map(({ ms }, k) => ms - open[k].ms) };
  }

  it('predicts from a fast loop what a slow one does', async () => {
    const { latencyCost } = (await clicked(4, { forReport: true })).curves.get('on');
    const slow = await clicked(64);
    const at = latencyCost.latencySamples.indexOf(64);
    const thirds = differences(slow, 3);
    expect(latencyCost.openEarRmsDb[0][at]).toBeCloseTo(rms(thirds.db), 1);
    expect(latencyCost.fineRmsDb[0][at]).toBeCloseTo(rms(differences(slow, 24).db), 1);
    expect(latencyCost.groupDelayMs[0][at]).toBeCloseTo(slow.runs.on.left.groupDelayMs, 3);
    expect(slow.curves.get('on').groupDelay.ms[0]).toEqual(thirds.ms.map((ms) => expect.closeTo(ms, 1)));
    expect(slow.runs.on.left.groupDelayMs).toBeCloseTo(median(thirds.ms), 1);

    const { runs } = await run({
      latencySamples: 64,
      durationS: 3,
      headset: { type: 'open' },
      sources: [{ ...REAL, signal: 'white', azimuthDeg: 30 }],
    });
    expect(Math.abs(runs.on.left.openEarRmsDb - rms(thirds.db))).toBeLessThan(0.15);
  });

  it('delays by the latency, less the 2 cm by which the outer microphone leads, when little leaks in', async () => {
    const { runs } = await run({ latencySamples: 96, durationS: 0.05, headset: { type: 'insert' } });
    expect(runs.on.left.groupDelayMs).toBeCloseTo(2 - 20 / 343, 1);
  });

  it('writes both curves as tables', async () => {
    const curves = (await clicked(5, { forReport: true })).curves.get('on');
    const tables = Object.fromEntries(curveTables(curves));
    expect(tables['group-delay.csv']).toMatch(/^frequencyHz,left.groupDelayMs,right.groupDelayMs\s+99\.2/);
    const [header, ...rows] = tables['latency-cost.csv'].trim().split(/\r?\n/);
    expect(header).toMatch(/^latencySamples,left.openEarRmsDb,left.fineRmsDb,left.groupDelayMs,right\./);
    expect(rows.map((row) => parseInt(row))).toEqual([1, 4, 5, 8, 16, 32, 64, 128, 256, 512]);
  });
});

describe('feedback', () => {
  const leaky = { type: 'insert', leakDb: 0 };

  it('is cancelled, though the loop gain is far above 1', async () => {
    const [tight, loose] = [await run({ headset: { type: 'insert' } }), await run({ headset: leaky })];
    // The driver's own sound is most of what the outer microphone hears.
    expect(powerDb(loose.signals.on.outer[0])).toBeGreaterThan(powerDb(tight.signals.on.outer[0]) + 6);
    expect(matchDb(loose.signals.on.drum[0], tight.signals.on.drum[0])).toBeGreaterThan(25);
  });

  it.each([
    ['alone', { type: 'hear-through' }],
    ['beside a player', { type: 'hybrid', hearThrough: true }],
  ])('howls once the leak changes, and is muted and explained: %s', async (_, controller) => {
    const { runs, signals } = await run({
      headset: leaky,
      sources: [REAL, {}],
      controllers: [{ ...controller, id: 'on' }],
      events: [{ atS: 0.2, reseat: { depthMm: -4 } }],
    });
    const { atS, cause } = runs.on.divergence;
    expect(atS).toBeGreaterThan(0.2);
    expect(atS).toBeLessThan(0.3);
    expect(cause).toMatch(/reseated at 0.2 s\. Hear-through's loop gain is \d\d dB near \d{4} Hz/);
    for (const name of ['drive', 'reproduced'])
      expect(powerDb(signals.on[name][0], 0.4 * RATE)).toBeLessThan(-120);
  });

  it('is not blamed for a source that is too loud', async () => {
    const { runs } = await run({ sources: [{ ...REAL, levelDb: 10 }] });
    expect(runs.on.divergence.cause).toContain('little feedback at calibration');
  });
});

describe('hearThrough: true', () => {
  const sources = [REAL, { signal: 'pink', azimuthDeg: 40 }];

  it.each([
    ['kalman', 'closed', 'attenuationDb', 3],
    ['hybrid', 'closed', 'attenuationDb', 0.5],
    ['fixed', 'open', 'attenuationDb', 0.1],
    ['in-ear', 'insert', 'targetRmsDb', 0.1],
  ])('lets %s on the %s headset do both jobs as well as each alone', async (type, headset, metric, slack) => {
    const { runs, signals } = await run({
      durationS: 1,
      headset: { type: headset },
      sources,
      controllers: [{ type: 'hear-through' }, { type, id: 'alone' }, { type, id: 'both', hearThrough: true }],
    });
    expect(Math.abs(runs.both.left[metric] - runs.alone.left[metric])).toBeLessThan(slack);
    expect(runs.both.left.openEarRmsDb).toBeCloseTo(runs['hear-through'].left.openEarRmsDb, 1);
    expect(matchDb(signals.both.worn[0], signals['hear-through'].drum[0])).toBeGreaterThan(40);
    const sum = signals.alone.drive[0].map((value, n) => value + signals['hear-through'].drive[0][n]);
    expect(matchDb(signals.both.drive[0], sum)).toBeGreaterThan(30);
  });

  it('does not depend on the block size', async () => {
    const controllers = [{ type: 'hybrid', id: 'on', hearThrough: true }];
    const scenario = { latencySamples: 600, headset: { type: 'open', leakDb: -10 }, sources, controllers };
    const [long, short] = [await run(scenario), await run(scenario, {}, { maxBlockSamples: 37 })];
    for (const name of ['drive', 'reproduced', 'worn'])
      expect(matchDb(short.signals.on[name][1], long.signals.on[name][1])).toBeGreaterThan(70);
  });

  it('takes blocks longer than the latency', async () => {
    const { scene, calibration } = await run({ durationS: 0.05, headset: { type: 'open', leakDb: -10 } });
    const [options] = scene.scenario.controllers;
    const sound = noise(1000);
    const driveIn = (frames) => {
      const controller = createController(options, deviceFor(options, scene, calibration));
      const drive = [new Float32Array(1000), new Float32Array(1000)];
      for (let at = 0; at < 1000; at += frames) {
        const pair = [sound.subarray(at), sound.subarray(at)];
        const input = { frames, inner: pair, outer: pair, stereo: pair, program: [] };
        controller.process(input, [drive[0].subarray(at), drive[1].subarray(at)]);
      }
      return drive[0];
    };
    expect(matchDb(driveIn(250), driveIn(1))).toBeGreaterThan(90);
  });

  it.each([
    ['fixed', 'Desired'],
    ['in-ear', 'Program'],
  ])('gives %s a clip for each job', async (type, reference) => {
    const controllers = [{ type, hearThrough: true }, { type: 'passive' }];
    const events = [{ atS: 0.3, start: 1 }];
    const scene = await sceneOf(scenarioOf({ headset: { type: 'insert' }, sources, controllers, events }));
    const excerpts = new Excerpts(scene.totalFrames, RATE);
    await simulate(scene, { onBlock: (id, block) => excerpts.add(id, block) });
    const clips = Object.fromEntries(excerpts.list().map(({ label, channels }) => [label, channels[0]]));
    expect(Object.keys(clips)).toEqual([reference, 'Open ear', type, `${type}, real sound`, 'passive']);
    const late = (label) => powerDb(clips[label], 0.35 * RATE);
    expect(Math.abs(late(`${type}, real sound`) - late('Open ear'))).toBeLessThan(1.5);
    expect(late('passive')).toBeLessThan(late('Open ear') - 10);
    expect(matchDb(clips[type], clips[`${type}, real sound`], 0.35 * RATE)).toBeLessThan(20);
  });

  it('warns when there is nothing to hear', async () => {
    const controllers = [{ type: 'fixed', hearThrough: true }];
    const { result } = await run({ durationS: 0.05, sources: [{}], controllers });
    expect(result.warnings).toContain(
      'fixed: there is no real source to hear through. Add one with role: real.',
    );
  });
});
