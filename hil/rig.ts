import * as z from 'zod';
import { readConfig, type Config, type KeyPath } from '../formats/config/read.js';
import { decodeText } from '../formats/text.js';
import { readInputFile } from '../sim/node/read-file.js';

const channel = z.int().min(1).max(256);
const channels = z.tuple([channel, channel]);
const curveFiles = z.tuple([z.string().min(1), z.string().min(1)]).optional();

const loudspeaker = z.strictObject({
  channel,
  azimuthDeg: z.number().min(-360).max(360).describe('Positive to the left.'),
  elevationDeg: z.number().min(-90).max(90).default(0),
});

export const rigSchema = z.strictObject({
  version: z.literal(1).default(1),
  device: z.string().min(1).describe('A name from "earbench hil devices", or part of one.'),
  sampleRate: z.int().min(8000).max(192000).default(48000),
  blockSamples: z.int().min(16).max(8192).default(256),
  outputs: z.strictObject({
    drivers: channels.describe('Left and right.'),
    loudspeakers: z.array(loudspeaker).max(64).default([]),
    loopback: channel.optional().describe('An output that is wired straight to inputs.loopback.'),
  }),
  inputs: z.strictObject({
    inner: channels.describe('Left and right.'),
    outer: channels.describe('Left and right.'),
    drum: channels.optional().describe("An artificial head's eardrum microphones."),
    loopback: channel.optional(),
    calibration: z
      .strictObject({ inner: curveFiles, outer: curveFiles, drum: curveFiles })
      .optional()
      .describe("Each microphone's own response, as curve files beside the rig file: left and right."),
  }),
  maxLevelDb: z.number().min(-100).max(0).default(-12).describe('No output sample exceeds this, in dBFS.'),
});

export type Rig = z.output<typeof rigSchema>;

/** A card channel, from 1, and the key that names it. */
export interface Wire {
  readonly channel: number;
  readonly path: KeyPath;
}

export function wiresOf({ inputs, outputs }: Rig): Record<'inputs' | 'outputs', Wire[]> {
  const one = (channel: number | undefined, ...path: KeyPath): Wire[] => (channel ? [{ channel, path }] : []);
  const pair = (both: readonly number[] | undefined, ...path: KeyPath): Wire[] =>
    (both ?? []).flatMap((channel, ear) => one(channel, ...path, ear));
  return {
    inputs: [
      ...(['inner', 'outer', 'drum'] as const).flatMap((place) => pair(inputs[place], 'inputs', place)),
      ...one(inputs.loopback, 'inputs', 'loopback'),
    ],
    outputs: [
      ...pair(outputs.drivers, 'outputs', 'drivers'),
      ...outputs.loudspeakers.flatMap(({ channel }, k) =>
        one(channel, 'outputs', 'loudspeakers', k, 'channel'),
      ),
      ...one(outputs.loopback, 'outputs', 'loopback'),
    ],
  };
}

function checkWiring(config: Config<Rig>): void {
  const { inputs, outputs } = config.value;
  for (const wires of Object.values(wiresOf(config.value))) {
    for (const wire of wires) {
      const first = wires.find(({ channel }) => channel === wire.channel)!;
      if (first === wire) continue;
      const taken = `channel ${wire.channel} is already ${first.path.join('.')}`;
      throw config.error(wire.path, `${taken}. Give each its own channel.`);
    }
  }
  if (!inputs.loopback !== !outputs.loopback) {
    const [given, missing] = inputs.loopback ? ['inputs', 'outputs'] : ['outputs', 'inputs'];
    throw config.error(
      [given, 'loopback'],
      `a loopback has two ends. Add ${missing}.loopback, or remove this.`,
    );
  }
  if (inputs.calibration?.drum && !inputs.drum) {
    const message = 'the rig has no drum microphones. Add inputs.drum, or remove this.';
    throw config.error(['inputs', 'calibration', 'drum'], message);
  }
}

/** Throws an InputError that gives the line and the fix. Calibration files are named, not read. */
export async function readRig(path: string): Promise<{ rig: Rig; warnings: string[]; config: Config<Rig> }> {
  const { text, warnings } = decodeText(await readInputFile(path), path);
  const config = readConfig(text, path, rigSchema);
  checkWiring(config);
  return { rig: config.value, warnings: [...warnings, ...config.warnings], config };
}
