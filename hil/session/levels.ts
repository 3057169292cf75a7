import { powerToDb } from '../../dsp/decibels.js';
import { distortionDb, signalToNoiseDb } from '../../dsp/measure/quality.js';
import { EARS } from '../../dsp/stereo.js';
import type { Rig } from '../rig.js';
import { inputName, outputName } from './channels.js';
import { fault, warning, type Finding } from './finding.js';
import type { Pass } from './pass.js';
import { isHeard } from './paths.js';

const LIMITS_DB = { headroom: 3, noise: -50, signalToNoise: 30, distortion: -30 };

/** Clipping, headroom, noise and distortion. */
export function levelFindings({ levels, paths, steady }: Pass, rig: Rig): Finding[] {
  const findings: Finding[] = [];
  // A float device, such as the emulator, passes full scale unharmed.
  const hasFullScale = [...levels.values()].every(({ peak }) => peak <= 1);
  const lower = 'Lower its gain, the amplifier, or maxLevelDb.';
  for (const [channel, { peak, noisePower, clipped }] of levels) {
    const name = inputName(rig, channel);
    const [peakDb, noiseDb] = [powerToDb(peak ** 2), powerToDb(noisePower)];
    if (clipped) findings.push(fault(`The ${name} clips.`, lower));
    else if (hasFullScale && -peakDb < LIMITS_DB.headroom)
      findings.push(
        warning(`The ${name} peaks at ${peakDb.toFixed(1)} dBFS, which leaves too little headroom.`, lower),
      );
    if (noiseDb > LIMITS_DB.noise) {
      findings.push(
        warning(
          `The ${name} is noisy: ${noiseDb.toFixed(0)} dBFS in silence.`,
          'Quiet the room, look for hum, or lower its gain.',
        ),
      );
    }
  }
  if (!steady) return findings;

  for (const [output, row] of paths) {
    const driver = rig.outputs.drivers.indexOf(output);
    // The far ear hears a loudspeaker faintly by nature, so the nearer one is judged.
    const inputs = driver >= 0 ? [rig.inputs.inner[driver]] : EARS.map((ear) => rig.inputs.outer[ear]);
    const [input] = inputs
      .filter((channel) => isHeard(row.get(channel)!))
      .sort((a, b) => signalToNoiseDb(row.get(b)!) - signalToNoiseDb(row.get(a)!));
    if (input === undefined) continue;
    const path = `from the ${outputName(rig, output)} to the ${inputName(rig, input)}`;
    const [snr, distortion] = [signalToNoiseDb(row.get(input)!), distortionDb(row.get(input)!)];
    if (snr < LIMITS_DB.signalToNoise) {
      findings.push(
        warning(
          `The signal-to-noise ratio ${path} is only ${snr.toFixed(0)} dB.`,
          'Raise the level with care, or quiet the room.',
        ),
      );
    }
    if (distortion !== undefined && distortion > LIMITS_DB.distortion) {
      findings.push(
        warning(
          `Distortion ${path} is ${distortion.toFixed(0)} dB.`,
          'Lower the level, and listen for a rattle.',
        ),
      );
    }
  }
  return findings;
}
