import { execFile, spawnSync } from 'node:child_process';
import { mkdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { describe, expect } from 'vitest';
import { decodeAudio } from '../../formats/audio.js';
import { encodeWav } from '../../formats/wav-writer.js';
import { scratch } from './cli.js';
import { launch, until } from './process.js';

export const describeWithPipeWire = describe.skipIf(
  !process.env.CI && !!spawnSync('pipewire', ['--version']).error,
);

/** A daemon with a clock and no devices. Its long period rides out a busy machine. */
const daemonConfig = (sampleRate) => `
context.properties = {
  core.daemon = true core.name = pipewire-0 support.dbus = false mem.warn-mlock = false
  default.clock.rate = ${sampleRate} default.clock.quantum = 8192
  default.clock.min-quantum = 8192 default.clock.max-quantum = 8192
}
context.spa-libs = { audio.convert.* = audioconvert/libspa-audioconvert support.* = support/libspa-support }
context.modules = [
  ${['protocol-native', 'access', 'metadata', 'client-node', 'adapter', 'link-factory', 'spa-node-factory']
    .map((name) => `{ name = libpipewire-module-${name} }`)
    .join('\n')}
]
context.objects = [
  { factory = spa-node-factory args = { factory.name = support.node.driver node.name = clock node.group = pipewire.dummy priority.driver = 1 } }
]`;

/** Plays stereo `audio` through the filter chain of a drop-in `config`, on a daemon of its own, and records it. */
export async function throughPipeWire(config, audio) {
  const folder = scratch();
  const { sampleRate } = audio;
  const own = ['XDG_RUNTIME_DIR', 'PIPEWIRE_RUNTIME_DIR', 'XDG_CONFIG_HOME'].map(
    (name) => `${name}=${folder}`,
  );
  const env = [...own, 'PIPEWIRE_REMOTE=pipewire-0', 'PIPEWIRE_CORE=pipewire-0', 'DISABLE_RTKIT=1'];
  const run = (...args) => promisify(execFile)('env', [...env, ...args], { timeout: 30_000 });
  const start = (...args) => launch('env', [...env, ...args], folder);

  mkdirSync(join(folder, 'pipewire/private.conf.d'), { recursive: true });
  writeFileSync(join(folder, 'pipewire/private.conf'), daemonConfig(sampleRate));
  writeFileSync(join(folder, 'pipewire/private.conf.d/equalizer.conf'), config);
  writeFileSync(join(folder, 'in.wav'), encodeWav(audio));
  start('pipewire', '-c', 'private.conf');
  await until(() => run('pw-cli', 'info', '0'));
  const unlinked = (name) => ['--target', '0', '-P', `{ node.name = ${name} }`];
  const format = ['--rate', `${sampleRate}`, '--channels', '2', '--format', 'f32'];
  const recorder = start('pw-record', ...unlinked('recorder'), ...format, 'out.wav');
  start('pw-play', ...unlinked('player'), 'in.wav');

  // What a session manager would do: give each node its ports, and link them.
  const nodes = await until(async () => {
    const all = JSON.parse((await run('pw-dump')).stdout).map((object) => object.info?.props?.['node.name']);
    const found = [/^player$/, /\.input$/, /\.output$/, /^recorder$/].map((name) =>
      all.find((one) => name.test(one)),
    );
    expect(found).not.toContain(undefined);
    return found;
  });
  const raw = `{ mediaType: audio, mediaSubtype: raw, format: F32P, rate: ${sampleRate}, channels: 2, position: [FL, FR] }`;
  for (const [k, node] of nodes.entries()) {
    const ports = `{ direction: ${k % 2 ? 'Input' : 'Output'}, mode: dsp, format: ${raw} }`;
    await run('pw-cli', 'set-param', node, 'PortConfig', ports);
  }
  // The player comes last, since it starts with its first link.
  for (const [from, to] of [
    [`${nodes[2]}:output`, 'recorder:input'],
    ['player:output', `${nodes[1]}:playback`],
  ]) {
    await Promise.all(
      ['FL', 'FR'].map((side) => until(() => run('pw-link', `${from}_${side}`, `${to}_${side}`))),
    );
  }

  const recorded = () => statSync(join(folder, 'out.wav')).size / 8;
  const frames = recorded() + audio.channels[0].length;
  await until(() => expect(recorded()).toBeGreaterThan(frames - sampleRate / 2));
  await recorder.kill('SIGINT');
  return decodeAudio(readFileSync(join(folder, 'out.wav')), 'out.wav');
}
