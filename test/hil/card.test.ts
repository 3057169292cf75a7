import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, it, onTestFinished, vi } from 'vitest';
import { FADE_IN_S, openCard } from '../../dist/hil/card.js';
import { rigSchema } from '../../hil/rig.js';
import { earbench, ROOT, scratch } from '../support/cli.js';
import { describeWithJack, startJack } from '../support/jack.js';
import { launch, until } from '../support/process.js';
import { noise } from '../support/signals.js';

const SERVER = 'earbench-test-card';
const RIG = rigSchema.parse({
  device: 'rig',
  outputs: { drivers: [1, 2], loudspeakers: [3, 4].map((channel) => ({ channel, azimuthDeg: 0 })) },
  inputs: { inner: [1, 2], outer: [3, 4] },
});
const CEILING = 10 ** (-12 / 20);
const WIRES = [1, 2, 3, 4].map((channel) => ({ from: channel, to: channel, taps: [1] }));
const FOREVER = 1e12;

const block = (ms) => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms);

async function bench({ mode, rig = {}, paths = WIRES } = {}) {
  const jack = await startJack(SERVER, { mode });
  const headset = await jack.startRig({ paths });
  const card = await openCard({ ...RIG, ...rig });
  onTestFinished(() => card.close());
  return { jack, headset, card };
}

const untilSilent = (headset) =>
  until(async () => expect((await headset.status()).silentFrames).toBeGreaterThan(4800));

/** A command that hums until something happens. `onBlock` is its code for each block. */
async function humming(onBlock = '') {
  const jack = await startJack(SERVER, { mode: 'realtime' });
  const headset = await jack.startRig();
  const from = (file) => JSON.stringify(pathToFileURL(join(ROOT, 'dist/cli', file)));
  const script = join(scratch(), 'hum.mjs');
  writeFileSync(
    script,
    `import { withCard } from ${from('hil/with-card.js')};
     import { exitOnSignals } from ${from('interrupt.js')};
     exitOnSignals();
     console.log(process.pid);
     await withCard(${JSON.stringify(RIG)}, (card) =>
       card.play(${FOREVER}, (_, outputs, frame) => { outputs[0].fill(0.1); ${onBlock} })
         .catch((error) => console.log('saved after', error.name, error.message)));`,
  );
  const command = launch(process.execPath, [script]);
  await headset.untilSound(4800);
  const audioPid = Number(execFileSync('pgrep', ['-P', `${parseInt(command.stdout)}`]));
  expect(audioPid).toBeGreaterThan(1);
  return { jack, headset, command, audioPid };
}

describeWithJack('the sound card', () => {
  it('carries four channels bit for bit, with one latency however long the pause between takes', async () => {
    const { card } = await bench();
    const frames = 256 * 100;
    const lead = FADE_IN_S * 48000;
    const signals = [1, 2, 3, 4].map((seed) => noise(frames, seed).map((x, n) => (n < lead ? 0 : x / 8)));
    const latencies = [];
    for (const pauseMs of [0, 3000]) {
      block(pauseMs);
      const heard = signals.map(() => new Float32Array(frames));
      const health = await card.play(frames, (inputs, outputs, start) => {
        inputs.forEach((samples, k) => heard[k].set(samples, start));
        outputs.forEach((samples, k) => samples.set(signals[k].subarray(start, start + 256)));
      });
      const latency = heard[0].indexOf(signals[0][lead]) - lead;
      heard.forEach((samples, k) =>
        expect(samples.subarray(latency)).toEqual(signals[k].subarray(0, -latency)),
      );
      expect(health).toEqual({ framesDone: frames, dropouts: 0, limitedSamples: 0, clippedInputs: [] });
      latencies.push(latency);
    }
    expect(latencies[1]).toBe(latencies[0]);
    expect(card.streamFrames).toBeGreaterThan(2 * frames);
  });

  it('holds full scale to the ceiling, mutes it and NaN, and keeps unused outputs silent', async () => {
    const outputs = { drivers: [1, 4], loudspeakers: [] };
    const { card, headset } = await bench({ rig: { outputs }, paths: [{ from: 1, to: 2, taps: [5] }] });
    const loud = await card.play(48000, (_, outputs) => outputs.forEach((samples) => samples.fill(1)));
    expect(loud).toMatchObject({ clippedInputs: [2], muted: { reason: expect.stringContaining('howl') } });
    const broken = await card.play(48000, (_, outputs, start) => outputs[3].fill(start === 2560 ? NaN : 0.1));
    expect(broken.muted).toEqual({ atS: 2560 / 48000, reason: 'output 4 was sent NaN or infinity' });

    const { peaks, soundFrames } = await headset.status();
    expect(Math.max(...peaks)).toBeLessThanOrEqual(CEILING);
    expect(peaks).toEqual([expect.closeTo(CEILING, 6), 0, 0, expect.closeTo(CEILING, 6)]);
    expect(soundFrames).toBe(Math.round(loud.muted.atS * 48000) + 2560);
  });

  it('ends a take that throws, in silence, and plays the next', async () => {
    const { card, headset } = await bench();
    const take = card.play(FOREVER, (_, outputs, start) => {
      outputs[0].fill(0.1);
      if (start === 512) throw new Error('mine');
    });
    await expect(take).rejects.toThrow('mine');
    expect((await card.play(1000, () => undefined)).framesDone).toBe(1000);
    expect((await headset.status()).soundFrames).toBe(512);
  });

  it('counts a stall in real time as a dropout', async () => {
    const { card } = await bench({ mode: 'realtime' });
    const health = await card.play(48000, (_, __, start) => start === 2560 && block(200));
    expect(health.dropouts).toBeGreaterThan(0);
    expect(health.firstDropoutS).toBeLessThan(0.5);
  });

  it('lets a command save, and ends it within 5 s, when the server is killed', async () => {
    const { jack, command } = await humming();
    const killedAt = performance.now();
    await jack.kill();
    await command.done;
    expect(performance.now() - killedAt).toBeLessThan(5000);
    expect(command.stdout).toContain('saved after UnavailableError The sound device stopped');
    expect(command.stderr).toBe('');
  });

  it('falls silent on Ctrl-C, and lets the command save', async () => {
    const { headset, command } = await humming();
    expect(await command.kill('SIGINT')).toBe(130);
    expect(command.stdout).toContain('saved after UnavailableError The take was interrupted');
    await untilSilent(headset);
  });

  it('falls silent when the command is killed', async () => {
    const { headset, command } = await humming();
    await command.kill('SIGKILL');
    await untilSilent(headset);
    await until(() => expect(execFileSync('jack_lsp').toString()).not.toContain('PortAudio'));
  });

  it('falls silent when the command hangs, and Ctrl-C still ends it', async () => {
    const { headset, command, audioPid } = await humming('while (frame > 48000);');
    await untilSilent(headset);
    // A terminal signals both processes.
    process.kill(audioPid, 'SIGINT');
    await command.kill('SIGINT');
  });

  it('falls silent, and says why, when the audio process is killed', async () => {
    const { headset, command, audioPid } = await humming();
    process.kill(audioPid, 'SIGKILL');
    await command.says('The audio process ended (SIGKILL)');
    await untilSilent(headset);
  });

  it('lists its devices, and names them when the rig does not fit', async () => {
    const jack = await startJack(SERVER, { mode: 'synchronous' });
    await jack.startRig();
    const listed = await earbench(['hil', 'devices', '--json']);
    expect(listed.json().devices).toContainEqual(
      expect.objectContaining({ name: 'rig', inputs: 4, outputs: 4 }),
    );
    expect(listed.stderr).toBe('');

    for (const [change, problem] of [
      [{ device: 'nonesuch' }, 'No sound device matches "nonesuch"'],
      [{ device: 'jack audio connection' }, 'matches both'],
      [{ inputs: { inner: [1, 2], outer: [3, 9] } }, 'rig has 4 inputs, but the rig uses channel 9'],
      [{ sampleRate: 44100 }, 'does not run at 44100 Hz. Set "sampleRate" in the rig file to 48000'],
    ]) {
      const error = await openCard({ ...RIG, ...change }).catch((error) => error);
      expect(error.name).toBe('UnavailableError');
      expect(error.message).toContain(problem);
      expect(error.message).toContain('rig (JACK Audio Connection Kit): 4 in, 4 out, 48000 Hz');
    }
  });
});

it('exits with 4 without PortAudio', async () => {
  vi.stubEnv('EARBENCH_PORTAUDIO', join(scratch(), 'none.so'));
  onTestFinished(() => vi.unstubAllEnvs());
  const { code, stderr } = await earbench(['hil', 'devices']);
  expect([code, stderr]).toEqual([4, expect.stringContaining('PortAudio cannot be loaded')]);
});
