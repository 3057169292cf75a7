import { appendFileSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { energy, onset, peak } from '../../dsp/samples.js';
import { decodeAudio } from '../../formats/audio.js';
import { encodeWav } from '../../formats/wav-writer.js';
import { loadTest } from '../../sim/node/listening/load-test.js';
import { SoundCache } from '../../sim/node/listening/sound-cache.js';
import { renderStimuli } from '../../sim/node/listening/stimuli.js';
import { describeInBrowser, useBrowser } from '../support/browser.js';
import { earbench, ROOT } from '../support/cli.js';
import { describeWithJack, startJack } from '../support/jack.js';
import { ANSWER, burst, LISTEN, ratingsIn, serving, TEST, testFolder } from '../support/listening.js';

const render = async (folder, stage = {}) =>
  renderStimuli(
    await loadTest(join(folder, 'test.yaml')),
    { sampleRate: 48000, peakDb: -3, ...stage },
    new SoundCache(folder),
  );

it('serves sounds that differ only in how they sound, and keeps ratings through a kill', async () => {
  const [folder, listener] = [testFolder(), '=../<b>P1'];
  const { server, post } = await serving(folder);
  const files = [];
  for (const trial of [1, 2]) {
    for (const side of ['A', 'B'])
      files.push(Buffer.from(await (await post('/sound', { listener, trial, side })).arrayBuffer()));
    const replies = await Promise.all([1, 2].map(() => post('/rating', { listener, trial, ...ANSWER })));
    for (const reply of replies)
      expect(await reply.json()).toEqual({ listener, trial: trial + 1, trials: 2, part: 1, parts: 1 });
  }
  expect(new Set(files.map(({ length }) => length)).size).toBe(1);
  expect(new Set(files.map((bytes) => bytes.toString('hex'))).size).toBe(4);
  const sounds = await Promise.all(
    files.map(async (bytes) => (await decodeAudio(bytes, 'sound')).channels[0]),
  );
  for (const sound of sounds) expect(Math.abs(onset(sound) - 2400)).toBeLessThan(60);
  const levels = ratingsIn(folder).flatMap(({ pair, realIs }) =>
    ['A', 'B'].map((side) => (pair === 1 || side === realIs ? 0.708 : 0.354)),
  );
  expect(sounds.map(peak)).toEqual(levels.map((level) => expect.closeTo(level, 1)));

  for (const wrong of [{ trial: 2 }, { similarity: 11 }, { listener: ' ' }])
    expect((await post('/rating', { listener: 'P2', trial: 1, ...ANSWER, ...wrong })).status).toBe(400);
  await post('/rating', { listener: 'P2', trial: 1, ...ANSWER });
  await server.kill();
  appendFileSync(join(folder, 'out/ratings.jsonl'), '{"listener":"P2","tri');
  const again = await serving(folder);
  expect(await (await again.post('/progress', { listener: ' p2' })).json()).toMatchObject({
    listener: 'P2',
    trial: 2,
  });
  await again.post('/rating', { listener: 'P2', trial: 2, ...ANSWER });
  await again.server.kill('SIGINT');
  expect(
    ratingsIn(folder)
      .slice(2)
      .map(({ pair }) => pair)
      .sort(),
  ).toEqual([0, 1]);
  expect(readdirSync(join(folder, 'out'))).toEqual(['ratings.jsonl']);

  expect((await earbench([...LISTEN, '--analyze'], folder)).json()).toMatchObject({
    included: 2,
    sets: [{ position: { mean: 7 } }],
  });
  const written = (name) => readFileSync(join(folder, 'out/analysis', name), 'utf8');
  expect(written('ratings.csv')).toContain(`\n'${listener},included,1,`);
  expect(written('report.html')).toContain('=../&lt;b&gt;P1');

  writeFileSync(join(folder, 'virtual.wav'), burst(0.5, 0.05));
  await expect(serving(folder)).rejects.toThrow('the sounds have changed');
  writeFileSync(join(folder, 'test.yaml'), TEST.replace('Secret pair', 'Other'));
  await expect(serving(folder)).rejects.toThrow('test.yaml has changed since these ratings were given');
});

it.each([
  ['version: 1', 'version: 2', 'needs a newer earbench'],
  [', virtual: { file: virtual.wav }', '', 'test.yaml:6: sets.0.pairs.0: has a real file but no virtual one'],
  ['Secret anchor', 'Secret pair', 'test.yaml:7: sets.0.pairs.1.name: "Secret pair" is used twice'],
  ['virtual.wav', 'virtul.wav', 'test.yaml:6: sets.0.pairs.0: virtul.wav: no such file'],
  [
    /real:.*virtual.wav }/,
    'scenario: case-2, set: { durationS: long }',
    /test.yaml:6: sets.0.pairs.0: .*durationS/,
  ],
])('refuses a test with %s replaced by "%s"', async (from, to, message) => {
  await expect(render(testFolder(TEST.replace(from, to)))).rejects.toThrow(message);
});

const SIMULATED = `scenario:
  durationS: 0.25
  sources: [{ signal: { file: real.wav }, levelDb: -26 }, { role: real, signal: pink, levelDb: -40, azimuthDeg: 40 }]
  controllers: [{ type: hybrid }]
sets: [{ name: Set, pairs: [{ name: Trained, trainS: 1 }, { name: Untrained, trainS: 0 }] }]`;

it('simulates a virtual sound that matches the real one once trained, and anew when a file changes', async () => {
  const folder = testFolder(SIMULATED);
  const { sounds, fingerprint } = await render(folder);
  const [trained, untrained] = sounds[0].map(
    ({ real: [{ samples }], virtual }) =>
      energy(samples.map((sample, n) => sample - virtual[0].samples[n])) / energy(samples),
  );
  expect(trained).toBeLessThan(0.01);
  expect(untrained).toBeGreaterThan(4 * trained);
  rmSync(join(folder, '.sounds'), { recursive: true });
  expect((await render(folder)).fingerprint).toBe(fingerprint);
  writeFileSync(join(folder, 'real.wav'), burst(1, 0));
  expect((await render(folder)).fingerprint).not.toBe(fingerprint);
});

it('sends real sources to their loudspeakers, and only the drive to the headset', async () => {
  const outputAt = ({ azimuthDeg }) => (azimuthDeg === 0 ? 2 : 3);
  const [[{ real, virtual }]] = (await render(testFolder(SIMULATED), { outputAt })).sounds;
  expect([real, virtual].map((sound) => sound.map(({ output }) => output).sort())).toEqual([
    [2, 3],
    [0, 1, 3],
  ]);
  expect(virtual[0]).toEqual(real[0]);
});

it("has the paper's 9, 8 and 5 pairs in the example, with 2, 2 and 1 anchors", async () => {
  const { sets } = (await loadTest(join(ROOT, 'examples/listening-test.yaml'))).design;
  expect(sets.map(({ pairs }) => `${pairs.length}/${pairs.filter(({ anchor }) => anchor).length}`)).toEqual([
    '9/2',
    '8/2',
    '5/1',
  ]);
});

describeInBrowser('the page', () => {
  const visit = useBrowser();

  it('is taken by keyboard from start to end, across a reload', async () => {
    const folder = testFolder();
    const { url } = await serving(folder);
    const { page, problems } = await visit('', { offline: false });
    const press = async (...keys) => {
      for (const key of keys) await page.keyboard.press(key);
    };
    await page.goto(url);
    await page.getByLabel('Your name or code').fill('P1');
    await press('Enter');
    for (const trial of [1, 2]) {
      await page.getByText(`Pair ${trial} of 2`).waitFor();
      for (const side of ['A', 'B']) {
        expect(await page.getByLabel('Both').isDisabled()).toBe(true);
        await press(side);
        await page.locator(`[data-side=${side}][data-state=heard]`).waitFor();
      }
      expect(await page.content()).not.toMatch(/secret|anchor|virtual|\.wav/i);
      await press('Tab', 'Tab', 'Tab', 'Tab', 'ArrowRight', 'Tab', 'ArrowLeft', 'Tab', 'Space', 'Enter');
      await page.getByText(trial === 1 ? 'Pair 2 of 2' : 'Thank you').waitFor();
      await page.reload();
    }
    await page.getByText('Thank you').waitFor();
    expect(ratingsIn(folder)).toMatchObject(
      [1, 2].map((trial) => ({ trial, choice: 'B', similarity: 10, position: 0 })),
    );
    expect(problems.filter((problem) => !problem.startsWith(`request: ${url}`))).toEqual([]);
  });
});

describeWithJack('with --rig', () => {
  const RIG = `device: rig
maxLevelDb: -30
outputs: { drivers: [1, 2], loudspeakers: [{ channel: 3, azimuthDeg: 0 }, { channel: 4, azimuthDeg: 40 }] }
inputs: { inner: [1, 2], outer: [3, 4] }`;

  it('plays the real sound from its loudspeaker and the virtual one from the drivers, under the ceiling', async () => {
    const folder = testFolder();
    writeFileSync(join(folder, 'rig.yaml'), RIG.replace('40', '90'));
    await expect(serving(folder, '--rig', 'rig.yaml')).rejects.toThrow(
      'no loudspeaker within 5° of azimuth 40°',
    );
    writeFileSync(join(folder, 'rig.yaml'), RIG);
    const jack = await startJack('earbench-listen', { mode: 'synchronous' });
    const rig = await jack.startRig();
    const { server, post } = await serving(folder, '--rig', 'rig.yaml');
    for (const trial of [1, 2]) {
      for (const side of ['A', 'B']) {
        expect((await post('/rating', { listener: 'P1', trial, ...ANSWER })).status).toBe(400);
        expect(await (await post('/sound', { listener: 'P1', trial, side })).text()).toBe('{}');
      }
      expect((await post('/rating', { listener: 'P1', trial, ...ANSWER })).status).toBe(200);
    }
    const top = 10 ** (-36 / 20);
    expect((await rig.status()).peaks).toSatisfy((peaks) =>
      [0.5, 0.5, 0, 1].every((share, k) => Math.abs(peaks[k] / top - share) < 0.05),
    );
    await jack.kill();
    expect(await server.done).toBe(4);
    expect(server.stderr).toContain('The ratings so far are kept.');
  });
});

it('asks where a measured source stood before it picks a loudspeaker', async () => {
  const measured = (direction) =>
    testFolder(`scenario:
  durationS: 0.1
  headset: { type: measured, driverToInner: { file: path.wav } }
  sources: [{ toInner: { file: path.wav }, toOuter: { file: path.wav }${direction} }]
  controllers: [{ type: fixed }]
sets: [{ name: Set, pairs: [{ name: Pair, trainS: 0 }] }]`);
  const [vague, placed] = ['', ', azimuthDeg: 40'].map(measured);
  const impulse = Float32Array.from({ length: 256 }, (_, n) => (n === 20 ? 0.5 : 0));
  for (const folder of [vague, placed])
    writeFileSync(join(folder, 'path.wav'), encodeWav({ sampleRate: 48000, channels: [impulse] }));
  const outputAt = ({ azimuthDeg }) => (azimuthDeg === 40 ? 3 : 2);
  await expect(render(vague, { outputAt })).rejects.toThrow('Give the source its azimuthDeg');
  expect((await render(placed, { outputAt })).sounds[0][0].real[0].output).toBe(3);
});
