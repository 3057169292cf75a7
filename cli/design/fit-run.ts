import { statSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import * as z from 'zod';
import { powerToDb } from '../../dsp/decibels.js';
import { graphicAsPeaks } from '../../dsp/equalizer/fit-graphic.js';
import { designGraphic, GRAPHIC_CENTERS_HZ, graphicPowerAt } from '../../dsp/equalizer/graphic.js';
import { preampDbFor, writtenBands } from '../../dsp/equalizer/headroom.js';
import { InputError } from '../../formats/input-error.js';
import { decodeText } from '../../formats/text.js';
import { readInputFile } from '../../sim/node/read-file.js';
import type { Design, FitArgs } from './fit-design.js';

const EARS = ['left', 'right'] as const;

const gains = z.array(z.number().min(-100).max(100)).length(GRAPHIC_CENTERS_HZ.length);
const ear = z.object({ commandsDb: gains, bandGainsDb: gains }).optional();
const resultSchema = z.object({
  scenario: z.object({ sampleRate: z.int().min(8000).max(384000) }),
  runs: z.array(
    z.object({
      id: z.string(),
      status: z.string(),
      equalizer: z.object({ left: ear, right: ear }).optional(),
    }),
  ),
});
type Result = z.infer<typeof resultSchema>;

/** The result file, if `path` names one or its folder. */
export function resultFileOf(path: string): string | undefined {
  if (/\.json$/i.test(path)) return path;
  try {
    return statSync(path).isDirectory() ? join(path, 'result.json') : undefined;
  } catch {
    // Reading it as a response will say what is wrong.
    return undefined;
  }
}

/** The equalizer that an `in-ear` run ended with. At another rate, its bands are designed anew for the same commands. */
export async function designFromRun(file: string, args: FitArgs): Promise<Design> {
  const { target, bands, maxBoost } = args;
  for (const [option, value] of Object.entries({ target, bands, 'max-boost': maxBoost })) {
    if (value !== undefined) {
      throw new InputError(
        `--${option}: a run's equalizer is exported as it was found. Leave the option out.`,
      );
    }
  }
  const { scenario, runs } = await readResult(file);
  const { id, status, equalizer = {} } = chooseRun(runs, file, args.id);
  const sampleRate = args.sampleRate ?? scenario.sampleRate;
  const present = EARS.filter((name) => equalizer[name]);
  const chosen = present.filter((name) => args.channel === undefined || name === EARS[args.channel - 1]);
  if (chosen.length === 0) {
    const known = present.map((name) => `${EARS.indexOf(name) + 1} (${name})`).join(' or ');
    throw new InputError(
      `--channel: found ${args.channel}, expected ${known} for the run "${id}" in ${file}.`,
    );
  }

  const ears = chosen.map((name) => {
    const { commandsDb, bandGainsDb } = equalizer[name]!;
    const gainsDb = sampleRate === scenario.sampleRate ? bandGainsDb : designGraphic(commandsDb, sampleRate);
    const powerAt = graphicPowerAt(bandGainsDb, scenario.sampleRate);
    const foundDbAt = (hz: number): number => powerToDb(powerAt(Math.min(hz, scenario.sampleRate / 2)));
    return { name, foundDbAt, bands: writtenBands(graphicAsPeaks(gainsDb, sampleRate), sampleRate) };
  });
  // One preamp keeps the balance between the ears.
  const preampDb = Math.min(...ears.map((one) => preampDbFor(one.bands, sampleRate)));
  const warnings =
    status === 'ok' ? [] : [`${file}: the run "${id}" is ${status}, so its equalizer may be wrong.`];
  if (present.length === 1 && args.channel === undefined) {
    warnings.push(
      `${file}: the run "${id}" has an equalizer for the ${present[0]} ear only. It is written for both.`,
    );
  }
  return {
    name: [
      basename(dirname(resolve(file))),
      id.replace(/[^\w.-]/g, '_'),
      ...(args.channel ? chosen : []),
    ].join('-'),
    inputs: [file],
    sampleRate,
    facts: { id },
    warnings,
    channels: ears.map(({ name, bands, foundDbAt }) => ({
      ear: name,
      equalizer: { preampDb, bands },
      foundDbAt,
    })),
  };
}

async function readResult(file: string): Promise<Result> {
  const { text } = decodeText(await readInputFile(file), file);
  const expected = 'expected the result.json of "earbench run"';
  let json: unknown;
  try {
    json = JSON.parse(text);
  } catch (error) {
    throw new InputError(`${file}: found no valid JSON (${(error as Error).message}); ${expected}.`);
  }
  const parsed = resultSchema.safeParse(json);
  if (parsed.success) return parsed.data;
  const [{ path, message }] = parsed.error.issues;
  throw new InputError(`${file}: ${expected}. At ${path.join('.') || 'the top'}: ${message}.`);
}

function chooseRun(runs: Result['runs'], file: string, id?: string): Result['runs'][number] {
  const usable = runs.filter(({ equalizer }) => equalizer?.left ?? equalizer?.right);
  if (usable.length === 0)
    throw new InputError(`${file}: no run has an equalizer. Only in-ear controllers find one.`);
  const matches = usable.filter((run) => id === undefined || run.id === id);
  if (matches.length === 1) return matches[0];
  const found = id === undefined ? 'several runs have an equalizer' : `no run "${id}" has an equalizer`;
  throw new InputError(`${file}: ${found}. Choose with --id: ${usable.map((run) => run.id).join(', ')}.`);
}
