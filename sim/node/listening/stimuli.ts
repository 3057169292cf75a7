import { createHash } from 'node:crypto';
import { dirname } from 'node:path';
import { resampleSignal } from '../../../dsp/resample.js';
import { decodeAudio } from '../../../formats/audio.js';
import { InputError } from '../../../formats/input-error.js';
import type { TestPair } from '../../listening/schema.js';
import { simulatedPair } from '../../listening/simulated-pair.js';
import {
  aligned,
  framesOf,
  leveled,
  peakOf,
  type Sound,
  type SoundPair,
  type Stage,
} from '../../listening/sound.js';
import type { Scenario } from '../../scenario/schema.js';
import { buildScene } from '../../scene/build.js';
import type { Scene } from '../../scene/scene.js';
import { loadScenario } from '../load.js';
import { userModules } from '../module/index.js';
import { readInputFile } from '../read-file.js';
import { locateScenario, type LoadedTest } from './load-test.js';
import type { SoundCache } from './sound-cache.js';

const DEFAULT_TRAIN_S = 2;
const MAX_LENGTH_S = 60;
const NOTABLE_CUT_S = 0.25;

export interface Stimuli {
  /** By set and pair. An anchor has the real sound twice. */
  readonly sounds: readonly (readonly SoundPair[])[];
  /** Of every sample, so that it also notices a changed audio file, scenario, controller or rig. */
  readonly fingerprint: string;
  readonly warnings: readonly string[];
}

interface Job {
  readonly test: LoadedTest;
  readonly stage: Stage;
  readonly cache: SoundCache;
  readonly place: string;
  readonly warnings: Set<string>;
}

/** Says which pair an error in another file belongs to. */
function at<T>(place: string, work: Promise<T>): Promise<T> {
  return work.catch((error: unknown) => {
    throw error instanceof InputError ? new InputError(`${place}: ${error.message}`) : error;
  });
}

async function readSound(file: string, { test, stage, warnings }: Job, loudspeaker?: number): Promise<Sound> {
  const audio = await decodeAudio(await readInputFile(test.locate(file), file), file);
  const { length } = audio.channels;
  if (length > 2) throw new InputError(`${file}: found ${length} channels, expected mono or stereo.`);
  if (audio.channels[0].length > MAX_LENGTH_S * audio.sampleRate)
    throw new InputError(`${file}: lasts more than ${MAX_LENGTH_S} s. Use an excerpt.`);
  for (const warning of audio.warnings) warnings.add(warning);
  const [left, right = left] = audio.channels.map((samples) =>
    resampleSignal(samples, audio.sampleRate, stage.sampleRate),
  );
  return loudspeaker === undefined
    ? [left, right].map((samples, output) => ({ output, samples }))
    : [{ output: loudspeaker, samples: left.map((sample, n) => (sample + right[n]) / 2) }];
}

async function filePair(files: Pick<TestPair, 'real' | 'virtual'>, job: Job): Promise<SoundPair> {
  const { stage, place, warnings } = job;
  const real = await at(place, readSound(files.real!.file, job, stage.outputAt?.(files.real!, place)));
  const virtual = files.virtual ? await at(place, readSound(files.virtual.file, job)) : real;
  const pair = aligned({ real, virtual }, stage.sampleRate);
  const cutS = (Math.max(framesOf(real), framesOf(virtual)) - framesOf(pair.real)) / stage.sampleRate;
  if (cutS > NOTABLE_CUT_S)
    warnings.add(`${place}: ${cutS.toFixed(1)} s are cut, so that both sounds start and end alike.`);
  return pair;
}

async function sceneOf(
  source: string | object,
  overrides: string[],
  test: LoadedTest,
): Promise<{ scene: Scene; files: Iterable<string> }> {
  const firstController = (scenario: Scenario): Scenario => ({
    ...scenario,
    controllers: scenario.controllers.slice(0, 1),
    expect: {},
  });
  const inline = typeof source !== 'string';
  const { config, readFile, modules, inputs } = await loadScenario(
    inline ? source : locateScenario(test, source),
    overrides,
    firstController,
  );
  if (config.value.durationS > MAX_LENGTH_S)
    throw config.error(
      ['durationS'],
      `found ${config.value.durationS}, expected at most ${MAX_LENGTH_S} for a stimulus.`,
    );
  if (!inline) return { scene: await buildScene(config, readFile, modules.load), files: inputs };
  const files = new Set<string>();
  const beside = userModules(dirname(test.path), test.locate, files);
  const readBeside = (name: string): Promise<Uint8Array> => {
    files.add(test.locate(name));
    return readInputFile(test.locate(name), name);
  };
  return { scene: await buildScene(config, readBeside, beside.load), files };
}

/** `levels` are the test, the set and the pair. The innermost value holds, and overrides add up. */
async function scenarioPair(
  levels: Pick<TestPair, 'scenario' | 'set' | 'trainS' | 'trainWithReal'>[],
  job: Job,
): Promise<SoundPair> {
  const { test, stage, cache, place, warnings } = job;
  const {
    scenario,
    trainS = DEFAULT_TRAIN_S,
    trainWithReal = true,
  } = levels.reduce((outer, inner) => ({ ...outer, ...inner }));
  const overrides = levels.flatMap(({ set = {} }) =>
    Object.entries(set).map(([key, value]) => `${key}=${JSON.stringify(value)}`),
  );
  const { scene, files } = await at(place, sceneOf(scenario!, overrides, test));
  for (const warning of scene.warnings) warnings.add(warning);
  if (stage.outputAt && scene.scenario.headset.type !== 'measured')
    warnings.add(
      'The drive is made for a modeled headset, not the one on the rig. Use the scenario that "hil measure" writes.',
    );
  const training = { trainS, trainWithReal };
  const settings = [scene.scenario, training, stage.sampleRate, stage.loudspeakers];
  return cache.get(settings, files, () => simulatedPair(scene, training, stage, place));
}

/** Renders everything before anyone listens: the gain needs every peak, and a wait would give a pair away. */
export async function renderStimuli(
  test: LoadedTest,
  stage: Stage,
  cache: SoundCache,
  onProgress?: (share: number) => void,
): Promise<Stimuli> {
  const { value } = test.config;
  const total = value.sets.flatMap(({ pairs }) => pairs).length;
  const warnings = new Set<string>();
  const rendered: SoundPair[][] = value.sets.map(() => []);
  for (const [s, set] of value.sets.entries()) {
    for (const [p, pair] of set.pairs.entries()) {
      const job = { test, stage, cache, warnings, place: test.config.place(['sets', s, 'pairs', p]) };
      const { real, virtual } = await (pair.real
        ? filePair(pair, job)
        : scenarioPair([value, set, pair], job));
      if (peakOf(real) === 0 || peakOf(virtual) === 0)
        throw new InputError(`${job.place}: the ${peakOf(real) === 0 ? 'real' : 'virtual'} sound is silent.`);
      rendered[s].push({ real, virtual: pair.anchor ? real : virtual });
      onProgress?.(rendered.flat().length / total);
    }
  }
  const sounds = leveled(rendered, stage);
  const hash = createHash('sha256');
  for (const { output, samples } of sounds.flat().flatMap(({ real, virtual }) => [...real, ...virtual]))
    hash.update(`${output}`).update(samples);
  return { sounds, fingerprint: hash.digest('hex'), warnings: [...warnings] };
}
