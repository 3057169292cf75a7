import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { stringify } from 'yaml';
import { openCard } from '../../dist/hil/card.js';
import { withFaults } from '../../hil/emulate/faults.js';
import { readRig } from '../../hil/rig.js';
import { earbench, scratch } from '../support/cli.js';
import { describeWithJack, startJack } from '../support/jack.js';
import { start } from '../support/process.js';
import { wav } from '../support/simulate.js';

const SERVER = 'earbench-test-emulate';

/** Each path is one tap, so that an input's gain says where its sound came from. */
function folder() {
  const cwd = scratch();
  const tap = (gain) => [gain, ...new Array(63).fill(0)];
  writeFileSync(join(cwd, 'paths.wav'), wav([0.1, 0.2, 0.3, 0.4, 0.5, 0.6].map(tap)));
  const path = (first) => ({ file: 'paths.wav', channels: [first, first + 1] });
  const headset = { type: 'measured', driverToInner: path(1), micNoiseDb: -140 };
  const sources = [{ azimuthDeg: 40, toInner: path(3), toOuter: path(5) }];
  writeFileSync(join(cwd, 'scene.yaml'), stringify({ headset, sources }));
  return cwd;
}

describeWithJack('hil emulate', () => {
  it('plays the scenario’s paths, late and miswired as asked, and writes their rig', async () => {
    const jack = await startJack(SERVER);
    const cwd = folder();
    const faults = ['--delay-samples', '37', '--swap', '1,2', '--invert', '3', '--dead', '4'];
    const emulator = start(['hil', 'emulate', 'scene.yaml', '--out', 'rig.yaml', ...faults], cwd);
    await emulator.says('is running');
    await jack.freewheel();
    const { rig } = await readRig(join(cwd, 'rig.yaml'));
    expect(rig.outputs).toMatchObject({ loudspeakers: [{ channel: 3, azimuthDeg: 40 }], loopback: 4 });

    const card = await openCard(rig);
    const gains = [];
    for (const output of [0, 1, 2, 3]) {
      const heard = [];
      await card.play(5120, (inputs, outputs, frame) => {
        if (frame === 2560) outputs[output][0] = 0.125;
        if (inputs.some((samples) => Math.abs(samples[37]) > 1e-3))
          heard.push(...inputs.map((samples) => Math.round(80 * samples[37]) + 0));
      });
      gains.push(heard);
    }
    await card.close();
    expect(gains).toEqual([
      [0, 1, 0, 0, 0],
      [2, 0, 0, 0, 0],
      [4, 3, -5, 0, 0],
      [0, 0, 0, 0, 10],
    ]);
    expect(await emulator.kill('SIGINT')).toBe(130);
    expect(emulator.stderr).toBe('');
  });

  it('leaves a real rig’s file alone, ends with its server, and says how to start one', async () => {
    const jack = await startJack(SERVER, { mode: 'synchronous' });
    const cwd = scratch();
    writeFileSync(join(cwd, 'rig.yaml'), 'mine');
    expect((await earbench(['hil', 'emulate', '--out', 'rig.yaml'], cwd)).code).toBe(2);
    expect(readFileSync(join(cwd, 'rig.yaml'), 'utf8')).toBe('mine');

    const emulator = start(['hil', 'emulate'], cwd);
    await emulator.says('drivers: [1, 2]');
    await jack.kill();
    expect(await emulator.done).toBe(4);

    const { code, stderr } = await earbench(['hil', 'emulate'], cwd);
    expect([code, stderr]).toEqual([4, expect.stringMatching(/^error: No JACK server.*\n {2}jackd .*\n$/)]);
  });
});

it('drifts by one sample in a thousand at 1000 ppm', () => {
  const tone = (n) => Math.sin(n / 10);
  const heard = new Float32Array(5000);
  const respond = (_, [input]) => input.set(input.map((_, n) => tone(n)));
  withFaults(respond, { dead: [], invert: [], swap: [], driftPpm: 1000 }, 1)([], [heard]);
  for (const n of [1000, 2500, 4321]) expect(heard[n]).toBeCloseTo(tone(0.999 * n - 2), 4);
});
