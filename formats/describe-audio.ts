import { decodeAudio } from './audio.js';
import type { Description } from './describe.js';
import { readTextResponse } from './text-response.js';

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

function levelText({ rms, peak, peakFrame }: ReturnType<typeof levels>): string {
  return peak === 0 ? 'silent' : `RMS ${dbfs(rms)}, peak ${dbfs(peak)} at frame ${peakFrame}`;
}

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
      ...measured.map((each, channel): [string, string] => [`Channel ${channel + 1}`, levelText(each)]),
    ],
    warnings,
  };
}

export function describeTextResponse(bytes: Uint8Array, name: string): Description {
  const { samples, warnings } = readTextResponse(bytes, name);
  const { rms, peak, peakFrame } = levels(samples);
  return {
    facts: { channels: 1, frames: samples.length, rms: [rms], peak: [peak], peakFrame: [peakFrame] },
    lines: [
      ['Sample rate', 'not in the file; commands take --sample-rate'],
      ['Length', `${samples.length} frames`],
      ['Channel 1', levelText({ rms, peak, peakFrame })],
    ],
    warnings,
  };
}
