// A headset on a sound card, as a JACK client. Its acoustics share no code with the product. See jack.ts.
import { JackClient } from '../../dist/hil/emulate/jack-client.js';

const jack = await JackClient.open(process.argv[2]);
const frames = jack.blockSamples;
const [spec] = await new Promise((resolve) =>
  process.once('message', (...args) => resolve(args)).send('open'),
);
const { inputs, outputs } = spec;

const RING = 1 << 17;
// Each sample is written twice, so that a filter reads without wrapping.
const history = Array.from({ length: outputs }, () => new Float32Array(2 * RING));
const lastSound = new Array(outputs).fill(-Infinity);
const sum = new Float64Array(frames);
const peaks = new Array(outputs).fill(0);
const kept = [];
let [now, soundFrames, seed] = [0, 0, 1];

function addPath({ from, taps, delaySamples = 0 }) {
  const delay = delaySamples + spec.delaySamples;
  if (now - lastSound[from - 1] > delay + taps.length + frames) return;
  const x = history[from - 1];
  const at = ((now - delay - taps.length + RING) % RING) + taps.length;
  for (let k = 0; k < taps.length; k++) {
    const [tap, first] = [taps[k], at - k];
    if (tap !== 0) for (let n = 0; n < frames; n++) sum[n] += tap * x[first + n];
  }
}

function respond(played, captured) {
  played.forEach((samples, k) => {
    for (let n = 0; n < frames; n++) {
      const at = (now + n) % RING;
      history[k][at] = history[k][at + RING] = samples[n];
      if (samples[n] !== 0) lastSound[k] = now;
      peaks[k] = Math.max(peaks[k], Math.abs(samples[n]));
    }
  });
  if (lastSound.includes(now)) {
    soundFrames += frames;
    if (spec.record) kept.push(played.map((samples) => samples.slice()));
  }
  if (spec.slip && soundFrames >= spec.slip.afterSoundFrames) {
    spec.delaySamples += spec.slip.samples;
    spec.slip = undefined;
  }
  const noise = Math.sqrt(12) * 10 ** (spec.noiseDb / 20);
  captured.forEach((samples, k) => {
    if (spec.dead.includes(k + 1)) return;
    sum.fill(0);
    for (const path of spec.paths) if (path.to === k + 1) addPath(path);
    for (let n = 0; n < frames; n++) {
      seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0;
      samples[n] = sum[n] + noise * (seed / 2 ** 32 - 0.5);
    }
  });
  now += frames;
}

function sent() {
  return peaks.map((_, k) => {
    const samples = new Float32Array(kept.length * frames);
    kept.forEach((block, b) => samples.set(block[k], b * frames));
    return samples;
  });
}

process.on('message', ({ change, wantsSamples }) => {
  Object.assign(spec, change);
  const silentFrames = now - frames - Math.max(-frames, ...lastSound);
  process.send(wantsSamples ? sent() : { frames: now, soundFrames, silentFrames, peaks });
});
// A client that just dies stalls a synchronous server.
const end = () => process.kill(process.pid, 'SIGKILL');
for (const event of ['disconnect', 'SIGTERM']) process.on(event, () => jack.close().then(end));
jack.gone.then(end);
await jack.start({ inputs, outputs }, respond);
process.send('running');
