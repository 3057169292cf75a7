import { nextPowerOfTwo } from '../../../../dsp/samples.js';
import { powerOf, spectrumOf } from '../../../../dsp/spectrum.js';
import type { Stereo } from '../../../../dsp/stereo.js';
import type { LevelsDb, PathCurve } from '../../../../sim/curves.js';
import { plotFrequenciesHz, plotLevelsDb } from '../../../../sim/meters/meter.js';
import type { ScenarioConfig } from '../../../../sim/scenario/read.js';
import { earOf } from '../../../../sim/scene/ear.js';
import { fittingsOf } from '../../../../sim/scene/headsets/index.js';
import { Inputs, type ReadFile } from '../../../../sim/scene/inputs.js';
import type { DriverResponse } from '../protocol.js';

/** Only the ear and the headset's first seating, which is quick enough to follow a slider. */
export async function driverResponse(config: ScenarioConfig, readFile: ReadFile): Promise<DriverResponse> {
  const scenario = config.value;
  const { sampleRate } = scenario;
  const inputs = new Inputs(config, readFile);
  const [{ driver }] = await fittingsOf({ ...scenario, events: [] }, await earOf(scenario, inputs), inputs);

  const levelsDb = (response: Float32Array): LevelsDb => {
    const size = nextPowerOfTwo(Math.max(response.length, sampleRate / 4));
    return plotLevelsDb(powerOf(spectrumOf(response, size)), sampleRate);
  };
  const curve = (label: string, pair?: Stereo): PathCurve[] => {
    if (!pair) return [];
    const left = levelsDb(pair[0]);
    const right = pair[1] === pair[0] ? left : levelsDb(pair[1]);
    return [{ group: 'Driver', label, frequencyHz: plotFrequenciesHz(sampleRate), db: [left, right] }];
  };
  return {
    scenario,
    paths: [...curve('to inner microphone', driver.toInner), ...curve('to eardrum', driver.toDrum)],
  };
}
