import type { LoadedScenario } from '../../sim/node/load.js';
import { buildScene } from '../../sim/scene/build.js';
import type { Rig } from '../rig.js';
import { acousticsOf } from './acoustics.js';
import { withFaults, type Faults } from './faults.js';
import { JackClient } from './jack-client.js';
import { asBench, rigOf } from './layout.js';
import { writeRig } from './rig-file.js';

export interface EmulatorOptions {
  readonly name: string;
  readonly delaySamples: number;
  readonly faults: Faults;
  /** Where to write the rig file. */
  readonly out?: string;
}

/** Puts a scenario's acoustics behind a JACK client, at the server's rate and period. */
export async function startEmulator(
  { config, readFile }: LoadedScenario,
  { name, delaySamples, faults, out }: EmulatorOptions,
): Promise<{ jack: JackClient; rig: Rig; warnings: readonly string[] }> {
  const jack = await JackClient.open(name);
  try {
    const scene = await buildScene(asBench(config, jack.sampleRate), readFile);
    const rig = rigOf(scene, name, jack.blockSamples);
    const [inputs, outputs] = [rig.inputs.loopback!, rig.outputs.loopback!];
    await jack.start({ inputs, outputs }, withFaults(acousticsOf(scene, rig, delaySamples), faults, inputs));
    // Last, so that a script can wait for the file.
    if (out) writeRig(out, rig);
    return { jack, rig, warnings: scene.warnings };
  } catch (error) {
    await jack.close();
    throw error;
  }
}
