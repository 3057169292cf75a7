import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { parse, stringify } from 'yaml';
import { decodeAudio } from '../../formats/audio.js';
import { earbench, scratch } from '../support/cli.js';
import { describeWithJack, startJack } from '../support/jack.js';
import { start } from '../support/process.js';
import { matchDb } from '../support/signals.js';
import {
  CLOSED,
  exchanged,
  expectSameGain,
  LOUDSPEAKER,
  OPEN,
  rigWith,
  WITH_LOUDSPEAKER,
} from './bench-paths.js';

const DELAY = 333;
/** JACK's round trip is two blocks. */
const LATENCY = 2 * 256 + DELAY;

function folderWith(rig) {
  const cwd = scratch();
  writeFileSync(join(cwd, 'rig.yaml'), stringify(rigWith(rig)));
  return cwd;
}

async function bench(spec, rig) {
  const jack = await startJack('earbench-bench');
  await jack.startRig({ delaySamples: DELAY, noiseDb: -100, ...spec });
  const cwd = folderWith(rig);
  const hil = (...args) => earbench(['hil', ...args, '--rig', 'rig.yaml'], cwd);
  const read = async (name) =>
    (await decodeAudio(new Uint8Array(readFileSync(join(cwd, 'out', name))), name)).channels;
  return { jack, cwd, hil, read };
}

describeWithJack('through JACK', () => {
  it.each(['sweep', 'mls'])(
    'hil measure finds the latency and every path by %s, and its scenario runs',
    async (method) => {
      const paths = [...OPEN, ...LOUDSPEAKER];
      const { cwd, hil, read } = await bench({ paths }, WITH_LOUDSPEAKER);
      const { code, stderr, json } = await hil(
        'measure',
        '--out',
        'out',
        '--json',
        '--method',
        method,
        '--repeats',
        '1',
        '--seatings',
        '2',
        '--pause-s',
        '0',
      );
      expect(code, stderr).toBe(0);
      expect(json().latencySamples).toBe(LATENCY);
      const channels = (await Promise.all(json().seatings[1].files.map(read))).flat();
      const { latencySamples } = parse(readFileSync(join(cwd, 'out/scenario.yaml'), 'utf8'));
      paths.forEach(({ taps }, k) => {
        expectSameGain(channels[k], taps);
        expect(matchDb(channels[k].subarray(LATENCY - latencySamples), taps)).toBeGreaterThan(40);
      });
      const desk = await earbench(['run', 'out/scenario.yaml', '--json'], cwd);
      expect(desk.code, desk.stderr).toBe(0);
      expect(desk.json().runs[1].left.attenuationDb).toBeGreaterThan(15);
    },
  );

  it('hil check passes a noiseless closed headphone, and times the loopback', async () => {
    const paths = [...CLOSED.map((path) => ({ ...path, delaySamples: 9 })), { from: 4, to: 5, taps: [1] }];
    const { hil } = await bench(
      { paths, inputs: 5, noiseDb: -Infinity },
      { outputs: { loopback: 4 }, inputs: { loopback: 5 } },
    );
    const { code, stderr, json } = await hil('check', '--json');
    expect(code, stderr).toBe(0);
    expect(json()).toMatchObject({
      latencySamples: LATENCY,
      latencyFrom: 'loopback',
      latencySpreadSamples: 0,
      driftPpm: 0,
      findings: [],
    });
  });

  it.each([
    [/fault: The right inner microphone \(input 2\) is dead/, { paths: CLOSED, dead: [2] }],
    [/fault: Left and right are swapped/, { paths: exchanged(OPEN, 'from', 1, 2) }],
  ])('hil check says %s', async (message, spec) => {
    const { code, stdout } = await (await bench(spec)).hil('check');
    expect([code, stdout]).toEqual([3, expect.stringMatching(message)]);
  });

  it('hil measure keeps the first seating if the server dies at the prompt', async () => {
    const { jack, cwd, read } = await bench({ paths: CLOSED });
    const command = start(
      'hil measure --rig rig.yaml --out out --repeats 1 --seatings 2 --pause-s 600'.split(' '),
      cwd,
    );
    await command.says('Seating 2: take the headset off');
    await jack.kill();
    expect(await command.done, command.stderr).toBe(4);
    expectSameGain((await read('seating-1/driver-inner.wav'))[1], CLOSED[1].taps);
  });
});

it.each([
  [['--level-db', '-3'], {}, /--level-db: found -3, expected at most -13/],
  [[], { inputs: { calibration: { inner: ['gone.txt', 'gone.txt'] } } }, /gone\.txt/],
])('hil measure refuses bad input before it looks for the device', async (args, rig, message) => {
  const { code, stderr } = await earbench(['hil', 'measure', '--rig', 'rig.yaml', ...args], folderWith(rig));
  expect([code, stderr]).toEqual([2, expect.stringMatching(message)]);
});
