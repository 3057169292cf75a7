// Boren et al.'s metrics on measured headphones, and `invert` beside the measurers' own filters.
import { loadResponses } from '../../dist/cli/design/responses.js';
import { designInverse, INVERSE_METHODS } from '../../dist/dsp/inverse/index.js';
import { colorationOf, meanColoration } from '../../dist/dsp/metrics/coloration.js';
import { convolve } from '../../dist/dsp/spectrum.js';
import { decimal } from './cells.js';
import { dataFile, each } from './lab.js';

const SAMPLE_RATE = 44100;
const RANGE_HZ = [50, 16000];
const MODELS = ['HD600', 'K271'];
const [DESIGN, LEFT_OUT] = [
  [1, 2, 3, 4, 5],
  [6, 7, 8, 9, 10],
];

async function leftEars(names) {
  const files = names.map((name) => dataFile(`headphones/${name}.wav`));
  const { responses } = await loadResponses(files, { sampleRate: SAMPLE_RATE });
  return responses.map(({ channels }) => channels[0]);
}

const seatings = (model, passes) =>
  leftEars(passes.map((pass) => `${model}/pass${String(pass).padStart(2, '0')}`));
const published = async (model) => (await leftEars([`${model}-published-inverse`]))[0];
const designed = (method) => async (model) =>
  designInverse(await seatings(model, DESIGN), SAMPLE_RATE, { method }).filter;
const unfiltered = () => [1];

async function cell(model, passes, filterOf) {
  const filter = await filterOf(model);
  const { peakDb, notchDb, erbDb } = meanColoration(
    (await seatings(model, passes)).map((response) =>
      colorationOf(convolve(response, filter), SAMPLE_RATE, RANGE_HZ),
    ),
  );
  return [peakDb, notchDb, erbDb].map((db) => decimal(db, 2)).join(' / ');
}

async function reference() {
  return [
    ['Peak / notch / ERB error, dB', 'Reference', 'earbench'],
    ['HD600, seating 1', '0.35 / 1.00 / 3.29', await cell('HD600', [1], unfiltered)],
    ['HD600', '0.42 / 1.02 / 3.45', await cell('HD600', LEFT_OUT, unfiltered)],
    ['HD600, published filter', '0.34 / 0.66 / 0.82', await cell('HD600', LEFT_OUT, published)],
    ['K271', '0.54 / 1.81 / 3.54', await cell('K271', LEFT_OUT, unfiltered)],
    ['K271, published filter', '0.48 / 1.75 / 1.59', await cell('K271', LEFT_OUT, published)],
  ];
}

async function inversion() {
  const filters = [
    ['No filter', unfiltered],
    ['Published filter', published],
    ...INVERSE_METHODS.map((method) => [`\`${method}\``, designed(method)]),
  ];
  const line = async ([label, filterOf]) => [
    label,
    ...(await each(MODELS, (model) => cell(model, LEFT_OUT, filterOf))),
  ];
  return [['Peak / notch / ERB error, dB', ...MODELS], ...(await each(filters, line))];
}

export const coloration = { name: 'coloration', tables: { reference, inversion } };
