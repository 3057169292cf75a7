import { designInverse, INVERSE_METHODS, type InverseMethod } from '../../dsp/inverse/index.js';
import { colorationOf, meanColoration } from '../../dsp/metrics/coloration.js';
import { peak } from '../../dsp/samples.js';
import { convolve } from '../../dsp/spectrum.js';
import { InputError } from '../../formats/input-error.js';
import { table } from '../table.js';
import {
  cellsOf,
  eachFile,
  exitCodeOf,
  type Failure,
  HEADINGS,
  loadSounding,
  rangeFor,
  type Request,
  rounded,
  type Scored,
} from './coloration-batch.js';
import { type LoadedResponse, type LoadedResponses, responseName } from './responses.js';

const NO_FILTER = 'none';

const isSame = (a: Float32Array, b: Float32Array): boolean =>
  a.length === b.length && a.every((x, n) => x === b[n]);

/** Why a seating cannot join the others, if it cannot. */
function objection(seating: LoadedResponse, others: readonly LoadedResponse[]): string | undefined {
  const { channels } = seating;
  const [first = seating] = others;
  if (channels.length !== first.channels.length)
    return `its channel count is ${channels.length}, but that of ${responseName(first)} is ${first.channels.length}.`;
  const silent = channels.findIndex((channel) => peak(channel) === 0);
  if (silent >= 0) return `channel ${silent + 1} is silent.`;
  const twin = others.find((other) => other.channels.every((channel, k) => isSame(channel, channels[k])));
  return twin && `repeats ${responseName(twin)}, so it would not be left out of the design.`;
}

/** At the first good file's rate, unless one is given. */
async function loadSeatings({
  files,
  sampleRate,
}: Request): Promise<LoadedResponses & { errors: Failure[] }> {
  const responses: LoadedResponse[] = [];
  const warnings: string[] = [];
  const errors = await eachFile(files, async (file) => {
    const loaded = await loadSounding(file, sampleRate);
    loaded.responses.forEach((seating, k) => {
      const cause = objection(seating, [...responses, ...loaded.responses.slice(0, k)]);
      if (cause) throw new InputError(`${responseName(seating)}: ${cause}`);
    });
    sampleRate = loaded.sampleRate;
    responses.push(...loaded.responses);
    warnings.push(...loaded.warnings);
  });
  if (responses.length < 2)
    throw new InputError(
      '--compare: found one usable seating, expected at least two: one to design on and one to score.',
    );
  return { sampleRate: sampleRate!, responses, warnings, errors };
}

/** Two-fold cross-validation: each half of the seatings is scored through the filters designed on the other. */
export async function compareMethods(request: Request): Promise<Scored> {
  const { sampleRate, responses: seatings, warnings, errors } = await loadSeatings(request);
  const rangeHz = rangeFor(request.range, sampleRate, seatings[0].file);
  const split = Math.ceil(seatings.length / 2);
  const halves = [seatings.slice(0, split), seatings.slice(split)];

  const filtersFrom = (design: readonly LoadedResponse[], method: InverseMethod): Float32Array[] =>
    design[0].channels.map(
      (_, k) =>
        designInverse(
          design.map(({ channels }) => channels[k]),
          sampleRate,
          { method },
        ).filter,
    );
  const methods = ([NO_FILTER, ...INVERSE_METHODS] as const).map((method) => {
    const responses = halves.flatMap((scored, half) => {
      const filters = method === NO_FILTER ? undefined : filtersFrom(halves[1 - half], method);
      return scored.flatMap(({ file, measurement, channels }) =>
        channels.map((response, k) => {
          const heard = filters ? convolve(response, filters[k]) : response;
          return { file, measurement, channel: k + 1, ...rounded(colorationOf(heard, sampleRate, rangeHz)) };
        }),
      );
    });
    return { method, ...rounded(meanColoration(responses)), responses };
  });

  const scheme =
    `Of ${seatings.length} seatings, the first ${split} and the last ${seatings.length - split} are each scored ` +
    'through filters designed on the others.';
  const rows = methods.map((scores) => [scores.method, ...cellsOf(scores)]);
  return {
    json: { rangeHz, seatings: seatings.length, methods, ...(errors.length > 0 && { errors }) },
    text: `Mean coloration in dB, ${rangeHz.join(' to ')} Hz\n${scheme}\n\n${table([['Method', ...HEADINGS], ...rows], 1)}`,
    warnings,
    exitCode: exitCodeOf(errors),
    async page() {
      const { comparisonReport } = await import('../../notebooks/design/coloration-report.js');
      const named = methods.map(({ method, responses }) => ({
        method: method === NO_FILTER ? 'no filter' : method,
        scores: responses,
      }));
      return comparisonReport(
        named,
        rangeHz,
        [scheme, ...errors.map(({ error }) => `Left out: ${error}`)].join(' '),
      );
    },
  };
}
