// The in-ear paper: adaptive equalization of an insert headset from its inner microphone.
import { decimal, median } from './cells.js';
import { dataFile, each, runs } from './lab.js';

const MUSIC = { file: dataFile('audio/music-vibe-ace.wav') };
const EARS = [1, 2, 3, 4, 5].map((subject) => ({
  impedance: dataFile(`ear-canals/subject_0${subject}_impedance.csv`),
}));
const AS_PRINTED = { drumModel: 'paper', whiteningOrder: 1, dcAlignment: 'paper' };

async function equalize(ear, options, { headset, signal = MUSIC, ...rest } = {}) {
  const scenario = {
    durationS: 8,
    headset: { type: 'insert', ...headset },
    listener: { ear },
    sources: [{ signal }],
    controllers: [{ type: 'in-ear', ...options }],
    ...rest,
  };
  return (await runs(scenario))['in-ear'];
}

async function line(label, options, change) {
  const ears = await each(EARS, (ear) => equalize(ear, options, change));
  const cell = (metric, digits) => decimal(median(ears.map(({ left }) => left[metric])), digits);
  const errors = ears.flatMap(({ curves: { eardrum } }) =>
    eardrum.estimate.db[0].map((db, k) => db - eardrum.unequalized.db[0][k]),
  );
  const within = errors.filter((db) => Math.abs(db) <= 1).length / errors.length;
  return [
    label,
    `${decimal(100 * within, 0)} %`,
    cell('estimateRmsDb', 2),
    cell('estimateMaxDb', 1),
    cell('targetRmsDb', 2),
  ];
}

const HEADER = ['Bands within ±1 dB', 'Estimate, RMS dB', 'Estimate, largest dB', 'Flat target, RMS dB'];

async function accuracy() {
  return [
    ['', ...HEADER],
    ['The paper, on a dummy head', 'most', 'not given', 'about 2', 'not given'],
    await line('`drumModel: paper`', { drumModel: 'paper' }),
    await line('`drumModel: fitted`', {}),
  ];
}

async function choices() {
  return [
    ['', ...HEADER],
    await line("The paper's drum model, predictor and all-passes", AS_PRINTED),
    await line('Fitted, `dcAlignment: paper`', { dcAlignment: 'paper' }),
    await line('Fitted, `whiteningOrder: 1`', { whiteningOrder: 1 }),
    ...(await each([-5, 0, 5, 10], (nozzleErrorPercent) =>
      line(`Fitted, nozzle ${decimal(nozzleErrorPercent, 0)} % off`, {}, { headset: { nozzleErrorPercent } }),
    )),
  ];
}

async function lengths() {
  const lengthsMm = [15, 18, 21, 24, 27, 30];
  const row = async (drumModel) => [
    `\`${drumModel}\``,
    ...(await each(lengthsMm, async (lengthMm) => {
      const { left } = await equalize({ lengthMm }, { drumModel }, { signal: 'pink', durationS: 1 });
      return decimal(left.canalLengthMm);
    })),
  ];
  return [['True length, mm', ...lengthsMm.map(String)], await row('fitted'), await row('paper')];
}

async function reseating() {
  const row = async (label, atS, signal, options = {}) => {
    const events = [{ atS, reseat: { depthMm: -2, leakRadiusMm: 0.265 } }];
    const { timeS, db } = (await equalize({}, options, { signal, durationS: atS + 3.1, events })).curves
      .targetError;
    return [
      label,
      ...[-0.2, 0.05, 1, 2, 3].map((afterS) => decimal(db[0][timeS.findIndex((t) => t >= atS + afterS)], 2)),
    ];
  };
  return [
    ['Flat target, RMS dB', 'Before', 'Just after', '1 s', '2 s', '3 s'],
    await row('Pink noise', 2, 'pink'),
    await row('Music, full band', 8, MUSIC),
    await row('Music, in an opening with almost no treble', 2, MUSIC),
    await row('The same with `whiteningOrder: 1`', 2, MUSIC, { whiteningOrder: 1 }),
  ];
}

export const inEar = { name: 'in-ear', tables: { accuracy, choices, lengths, reseating } };
