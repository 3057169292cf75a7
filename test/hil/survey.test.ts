import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { decodeAudio } from '../../formats/audio.js';
import { measureLatency, survey } from '../../hil/session/survey.js';
import { dataFile, describeWithData } from '../support/data.js';
import { memoryCard } from '../support/memory-card.js';
import { matchDb, powerDb } from '../support/signals.js';
import {
  CLOSED,
  exchanged,
  expectSameGain,
  inverted,
  LOUDSPEAKER,
  OPEN,
  rigWith,
  ringing,
  WITH_LOUDSPEAKER,
  without,
} from './bench-paths.js';

const surveyed = (card, rig = {}) => survey(memoryCard(card), rigWith(rig));
const said = ({ findings }) => findings.map(({ severity, message }) => `${severity}: ${message}`);
const ROOM = [...OPEN, ...LOUDSPEAKER];
const LOOPBACK = { outputs: { loopback: 4 }, inputs: { loopback: 5 } };

describe('a survey', () => {
  it.each([512, 12288])('finds a latency of %i, and every path on one time base', async (delay) => {
    const [card, rig] = [
      memoryCard({ paths: ROOM, delay, noiseDb: -120 }),
      rigWith({ ...WITH_LOUDSPEAKER, maxLevelDb: -40 }),
    ];
    const { latencySamples, leadSamples, drivers, loudspeakers, noisePower, findings } = await survey(
      card,
      rig,
    );
    expect(findings).toEqual([]);
    expect([latencySamples, await measureLatency(card, rig)]).toEqual([delay, delay]);
    const measured = [drivers, ...loudspeakers].flatMap(({ toInner, toOuter }) => [...toInner, ...toOuter]);
    ROOM.forEach(({ taps }, k) =>
      expect(matchDb(measured[k].subarray(leadSamples), taps)).toBeGreaterThan(40),
    );
    expect(10 * Math.log10(noisePower.outer[1])).toBeCloseTo(-120, 0);
    expect(card.peak).toBeLessThan(0.01);
  });

  it("takes the latency from a loopback's peak, and keeps a converter's pre-ringing", async () => {
    const converter = Array.from({ length: 41 }, (_, n) =>
      n === 20
        ? 0.9
        : (Math.sin(0.9 * Math.PI * (n - 20)) / (Math.PI * (n - 20))) * Math.sin((Math.PI * n) / 40) ** 2,
    );
    const paths = [
      { from: 4, to: 5, taps: converter },
      ...[1, 2].map((k) => ({ from: k, to: k, taps: [0, 0, 0, 0, 0, ...converter] })),
    ];
    const { latencySamples, leadSamples, drivers, findings } = await surveyed({ paths }, LOOPBACK);
    expect([latencySamples, findings]).toEqual([720, []]);
    // The response begins 15 samples before the latency.
    expect(
      matchDb([...Array(64 - leadSamples).fill(0), ...drivers.toInner[0]].slice(64 - 15), converter),
    ).toBeGreaterThan(55);
    expectSameGain(drivers.toInner[0], converter);
  });

  it.each([-Infinity, -90, -70])(
    'finds nothing wrong with a closed headphone in noise of %d dB, and no leak',
    async (noiseDb) => {
      const { findings, drivers } = await surveyed({ paths: CLOSED, noiseDb });
      expect(findings).toEqual([]);
      expect(drivers.toOuter.map((taps) => powerDb(taps))).toEqual([-Infinity, -Infinity]);
    },
  );

  it('plays only the loudspeakers that are asked for', async () => {
    const { findings } = await survey(memoryCard({ paths: OPEN }), rigWith(WITH_LOUDSPEAKER), {
      loudspeakers: [],
    });
    expect(findings).toEqual([]);
  });
});

describe('a fault is named', () => {
  it.each([
    [/left inner microphone \(input 1\) is dead/, without(OPEN, 'to', 1)],
    [/right outer microphone \(input 4\) is dead/, without(OPEN, 'to', 4)],
    [/The right driver \(output 2\) is dead/, without(OPEN, 'from', 2)],
    [/\(input 2\) or the right driver \(output 2\) is dead/, without(CLOSED, 'to', 2)],
    [
      /left outer microphone \(input 3\) is dead/,
      without([...CLOSED, ...LOUDSPEAKER], 'to', 3),
      WITH_LOUDSPEAKER,
    ],
    [/loudspeaker at 60° \(output 3\) is dead/, OPEN, WITH_LOUDSPEAKER],
    [/loopback from output 4 to input 5 is dead/, OPEN, LOOPBACK],
    [/No microphone hears either driver/, []],
    [/Left and right are swapped.*outputs 1 and 2/, exchanged(OPEN, 'from', 1, 2)],
    [/inner microphones \(inputs 1 and 2\) are swapped/, exchanged(OPEN, 'to', 1, 2)],
    [/outer microphones \(inputs 3 and 4\) are swapped/, exchanged(OPEN, 'to', 3, 4)],
    [/left inner and outer microphones \(inputs 1 and 3\) are swapped/, exchanged(OPEN, 'to', 1, 3)],
    [/right inner and outer microphones \(inputs 2 and 4\) are swapped/, exchanged(CLOSED, 'to', 2, 4)],
    [/right inner microphone \(input 2\) is inverted/, inverted(OPEN, 'to', 2)],
  ])('%s', async (message, paths, rig = {}) => {
    const found = said(await surveyed({ paths }, rig));
    expect(found.filter((line) => line.startsWith('fault'))).toEqual([expect.stringMatching(message)]);
  });

  it('swapped outer microphones, from the side that a loudspeaker reaches first', async () => {
    const found = await surveyed(
      { paths: exchanged([...CLOSED, ...LOUDSPEAKER], 'to', 3, 4) },
      WITH_LOUDSPEAKER,
    );
    expect(said(found)).toEqual([expect.stringMatching(/^warning.*\(inputs 3 and 4\) may be swapped/)]);
  });

  it('clipping', async () => {
    const spoil = (inputs) => void (inputs[1] = inputs[1].map((value) => Math.max(-1, Math.min(1, value))));
    const found = await surveyed({ paths: [CLOSED[0], { from: 2, to: 2, taps: ringing(24) }], spoil });
    expect(said(found)).toContain('fault: The right inner microphone (input 2) clips.');
  });

  it('little headroom, unless the device passes full scale', async () => {
    const at = async (gain) =>
      said(await surveyed({ paths: [1, 2].map((k) => ({ from: k, to: k, taps: [k * gain] })) }));
    expect(await at(8)).toEqual([expect.stringMatching(/^warning.*\(input 2\) peaks at -1.9 dBFS/)]);
    expect(await at(16)).toEqual([]);
  });

  it('noise', async () => {
    expect(said(await surveyed({ paths: CLOSED, noiseDb: -45 })).join()).toMatch(
      /noisy: -45 dBFS.*signal-to-noise/,
    );
  });

  it('clock drift', async () => {
    const slower = (samples) =>
      samples.map((_, n) => {
        const at = n * (1 - 40e-6);
        let sum = 0;
        for (let k = Math.ceil(at - 8); k < at + 8; k++) {
          const x = Math.PI * (k - at) || 1e-9;
          sum += ((samples[k] ?? 0) * Math.sin(x) * Math.cos(x / 16) ** 2) / x;
        }
        return sum;
      });
    const spoil = (inputs) => [0, 1].forEach((k) => (inputs[k] = slower(inputs[k])));
    expect(said(await surveyed({ paths: CLOSED, spoil }))).toEqual([
      expect.stringMatching(/^fault.*drifts by (39|40)\.\d ppm/),
    ]);
  });

  it('a latency that keeps moving', async () => {
    const spoil = (inputs) => inputs.forEach((samples) => samples.copyWithin(100_256, 100_000));
    expect(said(await surveyed({ paths: CLOSED, spoil }))).toEqual([
      expect.stringMatching(/^fault: Dropouts.*by up to 256 samples/),
    ]);
  });

  it('but a dropout that was flagged and lost nothing is none', async () => {
    expect(said(await surveyed({ paths: OPEN, spoil: () => ({ dropouts: 3 }) }))).toEqual([]);
  });
});

describeWithData('measured headsets pass', () => {
  const read = async (name) =>
    (await decodeAudio(new Uint8Array(readFileSync(dataFile(name))), name)).channels;

  it.each(['HD600', 'K601', 'K271'])('%s', async (model) => {
    const paths = (await read(`headphones/${model}/pass01.wav`)).map((taps, k) => ({
      from: k + 1,
      to: k + 1,
      taps,
    }));
    const { findings, drivers } = await surveyed(
      { paths, sampleRate: 44100, noiseDb: -110 },
      { sampleRate: 44100 },
    );
    expect(findings).toEqual([]);
    paths.forEach(({ taps }, ear) => expectSameGain(drivers.toInner[ear], taps, 44100));
  });

  it.each([0, 135, 270])('with four microphones, and loudspeaker %i', async (position) => {
    const [driver, source] = [
      await read('dual-mic/driver.wav'),
      await read(`dual-mic/source-${position}.wav`),
    ];
    const paths = [
      ...driver.map((taps, k) => ({ from: 1 + (k >> 1), to: 1 + (k & 1), taps })),
      ...source.map((taps, k) => ({ from: 3, to: [3, 4, 1, 2][k], taps })),
    ];
    // Position 0 faces the left ear.
    const found = await surveyed(
      { paths },
      { outputs: { loudspeakers: [{ channel: 3, azimuthDeg: 90 - position }] } },
    );
    expect(found.findings).toEqual([]);
    expectSameGain(found.drivers.toInner[0], driver[0]);
  });
});
