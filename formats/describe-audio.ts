import { decodeAudio } from './audio.js';
import type { Description } from './describe.js';

function levels(samples: Float32Array): { rms: number; peak: number; peakFrame: number } {
  let [energy, peak, peakFrame] = [0, 0, 0];
  for (let n = 0; n < samples.length; n++) {
    const size = Math.abs(samples[n]);
    energy += size * size;
    if (size > peak) [peak, peakFrame] = [size, n];
  }
  return { rms: Math.sqrt(energy / samples.length), peak, peakFrame };
}

const dbfs = (level: number): string => `${(Math.round(200 * Math.log10(level)) / 10 + 0).toFixed(1)} dBFS`;

export async function describeAudio(bytes: Uint8Array, name: string): Promise<Description> {
  const { sampleRate, channels, encoding, warnings } = await decodeAudio(bytes, name);
  const frames = channels[0].length;
  const durationS = frames / sampleRate;
  const measured = channels.map(levels);
  return {
    facts: {
      encoding,
      sampleRate,
      channels: channels.length,
      frames,
      durationS,
      rms: measured.map(({ rms }) => rms),
      peak: measured.map(({ peak }) => peak),
      peakFrame: measured.map(({ peakFrame }) => peakFrame),
    },
    lines: [
      ['Encoding', encoding],
      ['Sample rate', `${sampleRate} Hz`],
      ['Length', `${frames} frames, ${Number(durationS.toPrecision(4))} s`],
      ...measured.map(({ rms, peak, peakFrame }, channel): [string, string] => [
        `Channel ${channel + 1}`,
        peak === 0 ? 'silent' : `RMS ${dbfs(rms)}, peak ${dbfs(peak)} at frame ${peakFrame}`,
      ]),
    ],
    warnings,
  };
}
