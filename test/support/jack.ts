import { execFile, fork, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { describe, expect, onTestFinished, vi } from 'vitest';
import { until } from './process.js';

/** Tests through a real JACK server and PortAudio: skipped, visibly, without JACK, but never in CI. */
export const describeWithJack = describe.skipIf(!process.env.CI && !!spawnSync('jackd', ['--version']).error);

const run = (program, ...args) => promisify(execFile)(program, args, { timeout: 30_000 });

/** Asks a process to end, and insists. */
async function stop(child, signal) {
  if (child.exitCode !== null || child.signalCode !== null) return;
  const insisting = setTimeout(() => child.kill('SIGKILL'), 3000);
  child.kill(signal);
  await once(child, 'exit');
  clearTimeout(insisting);
}

/**
 * Starts a server for this test, and points the test's environment at it, so every command that the test runs uses it.
 * Give each test file one fixed `name`: a killed server leaks one of JACK's eight slots until its name is used again.
 *
 * `mode` is 'freewheel' (exact, and as fast as the clients go, from when a rig starts), 'synchronous' (real time and
 * exact, though dropouts may be flagged) or 'realtime' (a late client truly loses blocks).
 */
export async function startJack(name, { mode = 'freewheel', sampleRate = 48000, blockSamples = 256 } = {}) {
  vi.stubEnv('JACK_DEFAULT_SERVER', name);
  vi.stubEnv('JACK_NO_START_SERVER', '1');
  vi.stubEnv('JACK_NO_AUDIO_RESERVATION', '1');
  const options = ['-n', name, '-r', ...(mode === 'realtime' ? [] : ['-S']), '-t', '5000'];
  const driver = ['-d', 'dummy', '-r', `${sampleRate}`, '-p', `${blockSamples}`, '-C', '4', '-P', '4'];
  const server = spawn('jackd', [...options, ...driver], { stdio: 'ignore' });
  const clients = [];
  onTestFinished(async () => {
    for (const child of [...clients, server]) await stop(child, 'SIGTERM');
    vi.unstubAllEnvs();
  });
  await until(() => run('jack_lsp'));
  const freewheel = () => run('jack_freewheel', 'y');

  return {
    freewheel,
    kill: () => stop(server, 'SIGKILL'),

    /**
     * Starts a device named "rig" in a process of its own. Channels are the card's, from 1.
     *
     *     paths         [{ from: output, to: input, taps, delaySamples? }]
     *     delaySamples  added to every path, beyond the server's own round trip
     *     noiseDb       RMS at every input; by default none
     *     dead          inputs that give exact zeros. To swap or invert, change the paths
     *     slip          { afterSoundFrames, samples }: the delay changes once, after so much sound
     *     record        keep the samples for `sent`
     */
    async startRig(spec = {}) {
      const rig = fork(join(import.meta.dirname, 'jack-rig.js'), [spec.name ?? 'rig'], {
        execArgv: [],
        serialization: 'advanced',
      });
      clients.push(rig);
      const ask = async (message) => (rig.send(message), (await once(rig, 'message'))[0]);
      await once(rig, 'message');
      await ask({ inputs: 4, outputs: 4, paths: [], delaySamples: 0, noiseDb: -Infinity, dead: [], ...spec });
      if (mode === 'freewheel') await freewheel();
      /** `{ frames, soundFrames, silentFrames, peaks }`: all frames, those in blocks with sound, those since the last, and each output's peak. */
      const status = () => ask({});
      return {
        status,
        /** Replaces keys of the spec, as a reseat or a fault would. */
        change: (change) => ask({ change }),
        /** What each output was sent, without the blocks in which all were silent. */
        sent: () => ask({ wantsSamples: true }),
        untilSound: (frames = 1) =>
          until(async () => expect((await status()).soundFrames).toBeGreaterThanOrEqual(frames)),
        /** Freezes the rig. In 'realtime' mode blocks are lost. */
        async stall(ms) {
          rig.kill('SIGSTOP');
          await new Promise((resolve) => setTimeout(resolve, ms));
          rig.kill('SIGCONT');
        },
      };
    },
  };
}
