// Ranjan and Gan, "Natural Listening over Headphones in Augmented Reality using Adaptive Filtering Techniques".
import { mean } from '../../dist/dsp/samples.js';
import { loadScenario } from '../../dist/sim/node/load.js';
import { DEFAULT_LEVEL_DB } from '../../dist/sim/scenario/source.js';
import { attenuationCell, bothEars, decimal, meanCell, median, NOT_APPLICABLE, overRuns } from './cells.js';
import { dataFile, each, runs } from './lab.js';
import { dualMic, kemar, modeled, RIGS, SHORT_ROOM } from './rigs.js';

const FORMS = ['conventional', 'modified', 'hybrid'];
const RIG_NAMES = RIGS.map(({ name }) => name);

const LOOP = { sampleRate: 44100, durationS: 1, latencySamples: 512 };
/** Case II has no estimator of real sound. */
const FILTER = { stepSize: 0.1, pathTaps: 256, realEstimate: 'none' };
const PRINTED = { loop: { latencySamples: 1 }, filter: { update: 'direct' } };
const EARLY = { loop: { durationS: 0.2 } };
const ANECHOIC = { loop: { room: { rt60S: 0 } } };
const LONGER = { loop: { durationS: 4 } };
const HALF_STEP = { filter: { stepSize: 0.05 } };
const RESEATINGS = [1, 2, 3, 4, 5, 6, 7, 8, 9];
const START_DB = 6;

/** Case II. `change` departs from the paper's settings. */
function virtualOnly(rig, direction, types, { loop, filter, source } = {}) {
  return runs({
    ...LOOP,
    ...rig.scene,
    ...loop,
    sources: [{ ...rig.place(direction), ...source }],
    controllers: types.map((type) => ({ type, ...FILTER, ...filter })),
  });
}

const hybridAt = async (rig, direction, change) =>
  (await virtualOnly(rig, direction, ['hybrid'], change)).hybrid;
const hybridAround = (rig, change) => each(rig.directions, (direction) => hybridAt(rig, direction, change));
const formAround = (rig, form, change) =>
  each(rig.directions, async (direction) => (await virtualOnly(rig, direction, FORMS, change))[form]);

/** Case III, placed as in the paper's figure 16. */
async function besideReal(rig, realEstimate, { loop, filter, real } = {}) {
  const calibrationPaths = rig === dualMic ? [0, 135, 180, 225, 270, 315].map(rig.place) : [];
  const { hybrid } = await runs({
    ...LOOP,
    ...rig.scene,
    ...loop,
    headset: { ...rig.scene.headset, calibrationPaths },
    sources: [rig.place(rig.median), { role: 'real', ...rig.place(rig.oblique), ...real }],
    controllers: [{ type: 'hybrid', ...FILTER, realEstimate, ...filter }],
  });
  return hybrid;
}

/** One second on the calibrated seating, then one on another. Without `k` the headset stays put. */
function reseated(rig, k) {
  return runs({
    ...LOOP,
    ...rig.scene,
    durationS: 2,
    ...(k && rig.reseated(k, 1)),
    sources: [rig.place(rig.oblique)],
    controllers: [{ type: 'fixed' }, { type: 'hybrid', ...FILTER }],
  });
}

/** Describes the hybrid's lead over the fixed filter, given one figure for each reseating. */
async function leadCell(rig, describe) {
  const trials = await each(RESEATINGS, (k) => reseated(rig, k));
  return overRuns(
    trials.map(({ hybrid, fixed }) => ({ ...hybrid, fixed })),
    (held) =>
      bothEars((ear) => describe(held.map((run) => run[ear].attenuationDb - run.fixed[ear].attenuationDb))),
  );
}
const meanLeadCell = (rig) => leadCell(rig, (leads) => decimal(mean(leads)));

const ELEVATIONS = [0, 15, 30, 45];
const ELEVATED_AZIMUTHS = [0, 40, 80, 120];
const elevated = (rig, azimuthDeg) =>
  each(ELEVATIONS, (elevationDeg) => hybridAt(rig, azimuthDeg, { source: { elevationDeg } }));

const medianOf = (list, ear, seconds) => median(list.map((run) => seconds(run[ear])));
const startS = (ear) => ear.secondsTo(START_DB);

/** The forms in rising order of a figure, with ties shown. */
async function ranking(figureOf) {
  const figures = await each(FORMS, async (form) => ({ form, value: await figureOf(form) }));
  return figures
    .toSorted((a, b) => a.value - b.value)
    .map(({ form, value }, k, all) => (k === 0 ? '' : value === all[k - 1].value ? ' = ' : ', ') + form)
    .join('');
}

/** A row with one cell for each rig. */
const row = async (labels, cell, rigs = RIGS) => [
  ...labels,
  ...(await each(RIGS, (rig) => (rigs.includes(rig) ? cell(rig) : NOT_APPLICABLE))),
];
const WITH_HEAD = [modeled, kemar];

async function summary() {
  const loss = (realEstimate) => async (rig) => {
    const alone = await hybridAt(rig, rig.median);
    return overRuns([await besideReal(rig, realEstimate)], ([beside]) =>
      bothEars((ear) => decimal(alone[ear].attenuationDb - beside[ear].attenuationDb)),
    );
  };
  const leastDistortion = (rig) =>
    ranking(async (form) => mean((await formAround(rig, form)).map(({ left }) => left.spectralDistortionDb)));
  const elevatedMean = async (rig) =>
    meanCell(
      (await each(ELEVATED_AZIMUTHS, (azimuth) => elevated(rig, azimuth))).flat(),
      'spectralDistortionDb',
    );
  return [
    ['Result', 'Paper', ...RIG_NAMES],
    await row(['Fastest start first, left ear', 'modified, hybrid, conventional'], (rig) =>
      ranking(async (form) => medianOf(await formAround(rig, form), 'left', startS)),
    ),
    await row(['Hybrid attenuation, dB', '25 / 28'], async (rig) =>
      attenuationCell(...(await formAround(rig, 'hybrid'))),
    ),
    await row(['The same with the printed update', '25 / 28'], async (rig) =>
      attenuationCell(...(await hybridAround(rig, PRINTED))),
    ),
    await row(['Loss to a real source, dB', 'about 14'], loss('none')),
    await row(['Loss with the offline estimate', 'between these two'], loss('offline')),
    await row(['Loss with the online estimate', 'almost none'], loss('online')),
    await row(['Lead over a fixed filter after reseating, dB', '7 to 8'], meanLeadCell, WITH_HEAD),
    await row(['Least distortion first, left ear', 'hybrid first'], leastDistortion),
    await row(['Mean distortion over elevations, dB', 'under 5 / under 2'], elevatedMean, WITH_HEAD),
  ];
}

async function settings() {
  const { config } = await loadScenario({ sources: [{}], controllers: [{ type: 'hybrid', ...FILTER }] });
  const [hybrid] = config.value.controllers;
  const program = `${LOOP.durationS} s of white noise at ${LOOP.sampleRate / 1000} kHz`;
  return [
    ['Setting', 'Paper', 'Here'],
    ['Program', '1 s of white noise at 44.1 kHz', `${program}, seed ${config.value.seed}`],
    ['Step', '0.1', hybrid.stepSize],
    [
      'Taps of w₁, w₂ and ĥ',
      '1024, 256, 256',
      `${hybrid.conventionalTaps}, ${hybrid.modifiedTaps}, ${hybrid.pathTaps}`,
    ],
    [
      'Source responses',
      '1024 taps',
      `\`rt60S: ${SHORT_ROOM.rt60S}\`, cut by \`lengthS: ${SHORT_ROOM.lengthS}\`; dual-mic uncut`,
    ],
    [
      'Latency, samples',
      'not given',
      `${LOOP.latencySamples}; ${PRINTED.loop.latencySamples} with the printed update`,
    ],
    ['Modeling delay, samples', 'not given', hybrid.modelingDelaySamples],
    ['Real source', 'level not given', 'as loud as the virtual one'],
    ['Online estimator', 'LMS; size not given', `NLMS, ${hybrid.realTaps} taps, step ${hybrid.realStepSize}`],
  ];
}

async function isolation() {
  const passive = async (label, headset, source) => {
    const { left, curves } = (await runs({ ...LOOP, headset, sources: [{ role: 'real', ...source }] }))
      .passive;
    const largest = -Math.min(...curves.insertionGain.db[0].filter((db) => db !== null));
    return [label, ...[left.insertionLossLowDb, left.insertionLossHighDb, largest].map((db) => decimal(db))];
  };
  const paths = dualMic.place(dualMic.oblique);
  return [
    ['Loss at the left ear, dB', 'Mean below 1.5 kHz', 'Mean above', 'Largest third octave'],
    ['Open, paper', 'about 0', 'up to 10 to 15', 'not given'],
    await passive('Open, modeled', { type: 'open' }, modeled.place(modeled.oblique)),
    ['Closed, paper', 'up to 10 to 15', 'not given', 'about 30'],
    await passive('Closed, modeled', { type: 'closed' }, modeled.place(modeled.oblique)),
    await passive('Closed, dual-mic', dualMic.scene.headset, { ...paths, toOpenEar: paths.toOuter }),
  ];
}

/** A row for each rig and form. `cells` gets a function that runs that form in every direction. */
async function byForm(header, cells) {
  const rows = await each(RIGS, (rig) =>
    each(FORMS, async (form) => [
      rig.name,
      form,
      ...(await cells((change) => formAround(rig, form, change))),
    ]),
  );
  return [['Rig', 'Form', ...header], ...rows.flat()];
}

async function convergence() {
  const milliseconds = (list, seconds) =>
    overRuns(list, (held) =>
      bothEars((ear) => {
        const value = medianOf(held, ear, seconds);
        return value === Infinity ? 'never' : decimal(1000 * value, 0);
      }),
    );
  const cells = (list) => [
    milliseconds(list, startS),
    milliseconds(list, (ear) => ear.secondsTo(12)),
    milliseconds(list, (ear) => ear.convergenceS ?? Infinity),
    attenuationCell(...list),
  ];
  const header = [`To ${START_DB} dB, ms`, 'To 12 dB, ms', '`convergenceS`, ms', 'Attenuation, dB'];
  return [
    ...(await byForm(header, async (around) => cells(await around()))),
    [modeled.name, 'hybrid, half the step', ...cells(await hybridAround(modeled, HALF_STEP))],
  ];
}

async function steadyState() {
  const changed = (label, change, rigs) =>
    row([label], async (rig) => attenuationCell(await hybridAt(rig, rig.oblique, change)), rigs);
  return [
    ['Hybrid attenuation at 40°, dB', ...RIG_NAMES],
    await changed('Settings as above'),
    await row(['Source mirrored to the right'], async (rig) =>
      attenuationCell(await hybridAt(rig, rig.mirrored)),
    ),
    await changed('Printed update', PRINTED),
    await changed('Printed update, `stepSize: 0.02`', {
      ...PRINTED,
      filter: { ...PRINTED.filter, stepSize: 0.02 },
    }),
    await changed('No room', ANECHOIC, WITH_HEAD),
    await changed('Room uncut', { loop: { room: { rt60S: SHORT_ROOM.rt60S } } }, WITH_HEAD),
    await changed('`durationS: 4`', LONGER),
    await changed('`durationS: 4`, `conventionalTaps: 2048`', {
      ...LONGER,
      filter: { conventionalTaps: 2048 },
    }),
    await changed('`modelingDelaySamples: 128`', { filter: { modelingDelaySamples: 128 } }),
    await changed('`pathTaps: 2048`', { filter: { pathTaps: 2048 } }),
  ];
}

async function realSource() {
  const alone = (label, change, rigs) =>
    row([label], async (rig) => attenuationCell(await hybridAt(rig, rig.median, change)), rigs);
  const beside = (label, realEstimate, change, rigs) =>
    row([label], async (rig) => attenuationCell(await besideReal(rig, realEstimate, change)), rigs);
  return [
    ['Hybrid attenuation, dB', ...RIG_NAMES],
    await alone('No real source'),
    await beside('`realEstimate: none`', 'none'),
    await beside('`offline`', 'offline'),
    await beside('`online`', 'online'),
    await beside('`none`, real source 10 dB quieter', 'none', { real: { levelDb: DEFAULT_LEVEL_DB - 10 } }),
    await beside('`none`, `stepSize: 0.05`', 'none', HALF_STEP),
    await alone('No room, no real source', ANECHOIC, WITH_HEAD),
    await beside('No room, `online`', 'online', ANECHOIC, WITH_HEAD),
  ];
}

async function reseating() {
  const line = async (label, cell) => [label, ...(await each(WITH_HEAD, cell))];
  const still = (id) => async (rig) => attenuationCell((await reseated(rig))[id]);
  const moved = (id) => async (rig) =>
    attenuationCell(...(await each(RESEATINGS, async (k) => (await reseated(rig, k))[id])));
  const range = (leads) => `${decimal(Math.min(...leads))} to ${decimal(Math.max(...leads))}`;
  return [
    ['Attenuation at 40°, dB', ...WITH_HEAD.map(({ name }) => name)],
    await line('`fixed`, not moved', still('fixed')),
    await line('`hybrid`, not moved', still('hybrid')),
    await line(`\`fixed\`, mean of ${RESEATINGS.length} reseatings`, moved('fixed')),
    await line('`hybrid`, the same', moved('hybrid')),
    await line('Lead of `hybrid`, mean', meanLeadCell),
    await line('Lead of `hybrid`, range', (rig) => leadCell(rig, range)),
  ];
}

const lowAndHigh = (list) => [
  meanCell(list, 'spectralDistortionLowDb'),
  meanCell(list, 'spectralDistortionHighDb'),
];

function distortion() {
  return byForm(['Low, 0.2 s', 'High, 0.2 s', 'Low, 1 s', 'High, 1 s'], async (around) => [
    ...lowAndHigh(await around(EARLY)),
    ...lowAndHigh(await around()),
  ]);
}

async function distortionCauses() {
  const line = (label, run, rigs) =>
    row([label], async (rig) => meanCell([await run(rig)], 'spectralDistortionDb'), rigs);
  const changed = (change) => (rig) => hybridAt(rig, rig.oblique, change);
  return [
    ['Hybrid distortion at 40°, whole band, dB', ...RIG_NAMES],
    await line('Settings as above', changed()),
    await line('Source mirrored to the right', (rig) => hybridAt(rig, rig.mirrored)),
    await line('`durationS: 4`', changed(LONGER)),
    await line(
      'The modeled driver in place of the K601',
      changed({ loop: { headset: modeled.scene.headset } }),
      [kemar],
    ),
  ];
}

/** The paper's figure 13: every form at one time and in one band is a column. */
function distortionByAzimuth(rig, change) {
  return async () => [
    ['Azimuth', ...FORMS.flatMap((form) => [`${form}, low`, 'high'])],
    ...(await each(rig.directions, async (direction) => {
      const all = await virtualOnly(rig, direction, FORMS, change);
      return [rig.label(direction), ...FORMS.flatMap((form) => lowAndHigh([all[form]]))];
    })),
  ];
}

async function elevation() {
  const rows = await each(WITH_HEAD, (rig) =>
    each(ELEVATED_AZIMUTHS, async (azimuth) => [
      rig.name,
      rig.label(azimuth),
      ...(await elevated(rig, azimuth)).map((run) => meanCell([run], 'spectralDistortionDb')),
    ]),
  );
  return [['Rig', 'Azimuth', ...ELEVATIONS.map((degrees) => `${degrees}° up`)], ...rows.flat()];
}

async function latency() {
  const cell = async (latencySamples, options, real) => {
    const { hybrid } = await runs({
      ...dualMic.scene,
      latencySamples,
      sources: [dualMic.place(45), ...(real ? [{ role: 'real', ...dualMic.place(90) }] : [])],
      controllers: [{ type: 'hybrid', ...options }],
    });
    return attenuationCell(hybrid);
  };
  const latencies = [512, 2048];
  const line = async (label, ...rest) => [
    label,
    ...(await each(latencies, (samples) => cell(samples, ...rest))),
  ];
  return [
    ['Hybrid attenuation, dB', ...latencies.map((samples) => `Latency ${samples}`)],
    await line('Virtual source alone', {}),
    await line('With a real source, `realEstimate: online`', { realEstimate: 'online' }, true),
    await line('With a real source, `realEstimate: none`', { realEstimate: 'none' }, true),
    await line('Virtual source alone, `update: direct`', { update: 'direct' }),
  ];
}

async function music() {
  const durationS = 8;
  const signal = { file: dataFile('audio/music-vibe-ace.wav') };
  const line = (label, controller) =>
    row([label], async (rig) => {
      const all = await runs({
        ...LOOP,
        ...rig.scene,
        durationS,
        sources: [{ ...rig.place(rig.oblique), signal, levelDb: DEFAULT_LEVEL_DB }],
        controllers: [controller],
      });
      return attenuationCell(all[controller.type]);
    });
  return [
    [`Attenuation at 40° in ${durationS} s of music, dB`, ...RIG_NAMES],
    await line('`fixed`', { type: 'fixed' }),
    ...(await each(FORMS, (type) => line(`\`${type}\``, { type, ...FILTER }))),
    await line('`hybrid`, `stepSize: 0.02`', { type: 'hybrid', ...FILTER, stepSize: 0.02 }),
    await line('`hybrid`, `pathTaps: 2048`', { type: 'hybrid', ...FILTER, pathTaps: 2048 }),
  ];
}

export const ranjanGan = {
  name: 'ranjan-gan',
  tables: {
    summary,
    settings,
    isolation,
    convergence,
    'steady-state': steadyState,
    'real-source': realSource,
    reseating,
    distortion,
    'distortion-causes': distortionCauses,
    'azimuth-modeled-early': distortionByAzimuth(modeled, EARLY),
    'azimuth-modeled': distortionByAzimuth(modeled),
    'azimuth-kemar-early': distortionByAzimuth(kemar, EARLY),
    'azimuth-kemar': distortionByAzimuth(kemar),
    elevation,
    latency,
    music,
  },
};
