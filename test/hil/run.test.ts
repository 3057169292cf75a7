import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { stringify } from 'yaml';
import { decodeAudio } from '../../formats/audio.js';
import { BIN, earbench, scratch } from '../support/cli.js';
import { dataFile, describeWithData } from '../support/data.js';
import { describeWithJack, startJack } from '../support/jack.js';
import { until } from '../support/process.js';
import { powerDb } from '../support/signals.js';
import { dualMicHeadset, dualMicSource, sceneOf, simulated } from '../support/simulate.js';

const SERVER = 'earbench-test-run';
const channelsOf = async (path) => (await decodeAudio(readFileSync(path), path)).channels;
const RIG = { device: 'rig', outputs: { drivers: [1, 2] }, inputs: { inner: [1, 2], outer: [3, 4] } };
const SIMPLE = [1, 2].map((channel) => ({ from: channel, to: channel, taps: [0.8, 0.3, -0.1] }));
const VIRTUAL = { durationS: 1, sources: [{ levelDb: -36 }] };

function bench(scenario, rig = {}) {
  const cwd = scratch();
  writeFileSync(join(cwd, 'rig.yaml'), stringify({ ...RIG, ...rig }));
  writeFileSync(join(cwd, 'take.yaml'), stringify(scenario));
  const args = ['hil', 'run', 'take.yaml', '--rig', 'rig.yaml', '--out', 'out', '--json'];
  return {
    cwd,
    run: () => earbench(args, cwd),
    result: () => JSON.parse(readFileSync(join(cwd, 'out/result.json'), 'utf8')),
    /** Resolves once the first controller is playing. */
    async start(rigProcess) {
      const child = spawn(process.execPath, [BIN, ...args], { cwd, stdio: ['ignore', 'ignore', 'pipe'] });
      let stderr = '';
      child.stderr.on('data', (text) => (stderr += text));
      const ended = once(child, 'close').then(([code]) => ({ code, stderr }));
      await until(() => expect(stderr).toContain('Running '));
      await rigProcess.untilSound((await rigProcess.status()).soundFrames + 24000);
      return { ended };
    },
  };
}

describeWithJack('hil run', () => {
  describeWithData('on a measured headset whose paths and delay it is not told', () => {
    it('runs Case III within 2 dB of a simulation of the true paths', async () => {
      const [driver, ...sources] = await Promise.all(
        ['driver', 'source-45', 'source-90'].map((name) => channelsOf(dataFile(`dual-mic/${name}.wav`))),
      );
      const paths = [
        ...[0, 1].map((ear) => ({ from: ear + 1, to: ear + 1, taps: driver[3 * ear] })),
        ...sources.flatMap((source, k) =>
          [3, 4, 1, 2].map((to, channel) => ({ from: 3 + k, to, taps: source[channel] })),
        ),
      ];
      await (await startJack(SERVER)).startRig({ paths, delaySamples: 137, noiseDb: -90 });
      const controllers = [{ type: 'hybrid' }, { type: 'kalman' }];
      const loudspeakers = [
        { channel: 3, azimuthDeg: 45 },
        { channel: 4, azimuthDeg: 0 },
      ];
      const { run, cwd } = bench(
        {
          controllers,
          sources: [
            { azimuthDeg: 45, levelDb: -30 },
            { role: 'real', levelDb: -30 },
          ],
        },
        { outputs: { drivers: [1, 2], loudspeakers } },
      );
      const { code, json, stderr } = await run();
      expect(code, stderr).toBe(0);

      const level = { levelDb: -30 };
      const truth = await simulated({
        controllers,
        headset: dualMicHeadset,
        sources: [dualMicSource('virtual', 45, level), dualMicSource('real', 90, level)],
      });
      for (const { id, left, right, simulated } of json().runs) {
        expect(Math.abs(left.attenuationDb - truth.runs[id].left.attenuationDb), id).toBeLessThan(2);
        expect(Math.abs(right.attenuationDb - truth.runs[id].right.attenuationDb), id).toBeLessThan(2);
        expect(Math.abs(left.attenuationDb - simulated.left.attenuationDb), id).toBeLessThan(2);
      }
      expect(json().bench.targets).toEqual([{ source: 0, from: 'loudspeaker', channel: 3 }]);
      expect(readFileSync(join(cwd, 'out/report.html'), 'utf8')).toContain('kalman, simulated');
    });

    it('runs Case II without a loudspeaker, on the head model or on files', async () => {
      const driver = await channelsOf(dataFile('dual-mic/driver.wav'));
      await (
        await startJack(SERVER)
      ).startRig({
        paths: [0, 1].map((ear) => ({ from: ear + 1, to: ear + 1, taps: driver[3 * ear] })),
        noiseDb: -90,
      });
      for (const [from, source] of [
        ['head', { azimuthDeg: 40 }],
        ['files', dualMicSource('virtual', 45)],
      ]) {
        const scenario = {
          controllers: [{ type: 'hybrid' }, { type: 'kalman' }],
          sources: [{ ...source, levelDb: -30 }],
        };
        const { bench: rig, runs } = (await bench({ ...scenario, headset: { type: 'closed' } }).run()).json();
        const truth = await simulated({ ...scenario, headset: dualMicHeadset });
        expect(rig.targets).toEqual([{ source: 0, from }]);
        for (const { id, left } of runs)
          expect(Math.abs(left.attenuationDb - truth.runs[id].left.attenuationDb), id).toBeLessThan(2);
      }
    });
  });

  it('equalizes an insert, judged by the eardrum microphones', async () => {
    const scenario = {
      listener: { ear: { lengthMm: 25 } },
      sources: [{ signal: 'pink' }],
      controllers: [{ type: 'in-ear' }],
    };
    const [{ toInner, toDrum }] = (await sceneOf({ ...scenario, headset: { type: 'insert' } })).seatings;
    const paths = [0, 1].flatMap((ear) =>
      [
        [1, toInner],
        [5, toDrum],
      ].map(([to, pair]) => ({ from: ear + 1, to: to + ear, taps: pair[ear].map((tap) => 0.1 * tap) })),
    );
    await (await startJack(SERVER)).startRig({ paths, inputs: 6, delaySamples: 50, noiseDb: -110 });
    const { json, code, stderr } = await bench(
      { ...scenario, listener: {} },
      { inputs: { ...RIG.inputs, drum: [5, 6] } },
    ).run();
    expect(code, stderr).toBe(0);
    const { left } = json().runs[0];
    expect(left.targetRmsDb).toBeLessThan(1);
    expect(Math.abs(left.canalLengthMm - 25)).toBeLessThan(1.5);
  });

  it("keeps a user's full-scale or NaN controller under the ceiling", async () => {
    const rig = await (await startJack(SERVER)).startRig({ paths: SIMPLE, noiseDb: -90 });
    const controllers = ['1', 'NaN'].map((value) => ({
      module: 'wild.ts',
      id: `all ${value}`,
      options: { value },
    }));
    const { run, cwd } = bench({ ...VIRTUAL, controllers }, { maxLevelDb: -20 });
    writeFileSync(
      join(cwd, 'wild.ts'),
      'export default (_, { value }) => ({ process: (_, drive) => drive.forEach((ear) => ear.fill(Number(value))) });',
    );
    const { runs } = (await run()).json();
    expect(runs.map(({ status }) => status)).not.toContain('ok');
    expect(Math.max(...(await rig.status()).peaks)).toBeLessThanOrEqual(0.1);
  });

  it.each([
    [{ dead: [2] }, /input 2/i],
    [{ paths: SIMPLE.map((path) => ({ ...path, to: 3 - path.to })) }, /swapped/],
  ])('runs no controller on the faulty wiring %j', async (fault, message) => {
    await (await startJack(SERVER)).startRig({ paths: SIMPLE, noiseDb: -90, ...fault });
    const { run, cwd } = bench(VIRTUAL);
    const { code, stderr } = await run();
    expect([code, stderr]).toEqual([3, expect.stringMatching(message)]);
    expect(existsSync(join(cwd, 'out'))).toBe(false);
  });

  it('marks a take invalid after a stall, and keeps its recordings', async () => {
    const jack = await startJack(SERVER, { mode: 'synchronous' });
    const rig = await jack.startRig({ paths: SIMPLE, noiseDb: -90 });
    const { start, result, cwd } = bench({ ...VIRTUAL, durationS: 3 });
    const { ended } = await start(rig);
    await rig.change({ delaySamples: 256 });
    const { code, stderr } = await ended;
    expect([code, stderr]).toEqual([3, expect.stringMatching(/kalman is invalid.*stall/)]);
    expect(result().runs[0]).toMatchObject({ status: 'invalid', left: {} });
    expect((await channelsOf(join(cwd, 'out/kalman/inner.wav')))[0]).toHaveLength(144000);
  });

  it('ends within 5 s of a killed server, with the recordings so far readable', async () => {
    const jack = await startJack(SERVER, { mode: 'synchronous' });
    const rig = await jack.startRig({ paths: SIMPLE, noiseDb: -90 });
    const { start, result, cwd } = bench({ ...VIRTUAL, durationS: 60 });
    const { ended } = await start(rig);
    const killedAt = performance.now();
    await jack.kill();
    const { code, stderr } = await ended;
    expect(performance.now() - killedAt).toBeLessThan(5000);
    expect([code, stderr]).toEqual([4, expect.stringContaining('What was recorded so far is in out')]);
    expect(result().runs[0].status).toBe('invalid');
    const [inner] = await channelsOf(join(cwd, 'out/kalman/inner.wav'));
    expect(inner.length).toBeGreaterThan(10000);
    expect(powerDb(inner)).toBeGreaterThan(-50);
  });
});

describe('hil run, before it opens the device', () => {
  it.each([
    [
      { sources: [{ role: 'real' }] },
      'take.yaml:2: sources.0: a real source plays from a loudspeaker, and the rig has none',
    ],
    [{ sources: [{}], controllers: [{ type: 'hear-through' }] }, 'which takes a loudspeaker'],
    [{ sources: [{ signal: { file: 'gone.wav' } }] }, 'gone.wav: no such file'],
  ])('refuses %j', async (scenario, message) => {
    const { code, stderr } = await bench(scenario, { device: 'no such card' }).run();
    expect([code, stderr]).toEqual([2, expect.stringContaining(message)]);
  });
});
