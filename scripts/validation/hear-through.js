// Hear-through against the open ear, for other listeners, directions and latencies.
import { loadScenario } from '../../dist/sim/node/load.js';
import { buildScene } from '../../dist/sim/scene/build.js';
import { simulate } from '../../dist/sim/simulate.js';
import { decimal, overRuns } from './cells.js';
import { dataFile, each, runs } from './lab.js';

const HEADSETS = ['open', 'closed', 'insert'];
const HEADER = ['Open', 'Closed', 'Insert'];
const SMALL = { head: { radiusMm: 78 }, ear: { lengthMm: 17, areaMm2: 30, taper: 0.9 } };
const LARGE = { head: { radiusMm: 97 }, ear: { lengthMm: 28, areaMm2: 65, taper: 0.2, drumScale: 1.5 } };
const KEMAR = { head: { sofa: dataFile('hrtf/MIT_KEMAR_normal_pinna.sofa'), measuredAt: 'drum' } };

function scenarioOf(type, { listener = SMALL, controller = 'hear-through', source }) {
  return {
    durationS: 1,
    latencySamples: 4,
    headset: { type },
    listener,
    sources: [{ role: 'real', signal: 'pink', levelDb: -32, ...source }],
    controllers: [{ type: controller, id: 'run' }],
  };
}

async function row([label, change]) {
  const cell = async (type) =>
    overRuns([(await runs(scenarioOf(type, change))).run], ([{ left }]) => decimal(left.openEarRmsDb, 2));
  return [label, ...(await each(HEADSETS, cell))];
}

async function listeners() {
  const rows = [
    ['Default listener, no hear-through', { listener: {}, controller: 'passive' }],
    ['Default listener', { listener: {} }],
    ['Small: head 78 mm, canal 17 mm and 30 mm²', { listener: SMALL }],
    ['Large: head 97 mm, canal 28 mm and 65 mm², stiff drum', { listener: LARGE }],
    ...[1, 2, 3, 4, 5].map((subject) => [
      `Finite-element ear ${subject}`,
      { listener: { ear: { impedance: dataFile(`ear-canals/subject_0${subject}_impedance.csv`) } } },
    ]),
    ['IEC 60318-4 coupler', { listener: { ear: { coupler: 'iec-60318-4' } } }],
    ['KEMAR', { listener: KEMAR }],
  ];
  return [['RMS dB', ...HEADER], ...(await each(rows, row))];
}

async function directions() {
  const rows = [
    ...[0, 45, 90, 135, 180, -90].map((azimuthDeg) => [
      `Azimuth ${decimal(azimuthDeg, 0)}°`,
      { source: { azimuthDeg } },
    ]),
    ['Elevation 45°', { source: { elevationDeg: 45 } }],
    ['Diffuse', { source: { diffuse: true } }],
  ];
  return [['RMS dB', ...HEADER], ...(await each(rows, row))];
}

async function latency() {
  const costs = await each(HEADSETS, async (type) => {
    const { config, readFile } = await loadScenario(scenarioOf(type, {}));
    const { curves } = await simulate(await buildScene(config, readFile), { forReport: true });
    return curves.get('run').latencyCost;
  });
  const cell = ({ openEarRmsDb, fineRmsDb, groupDelayMs }, k) =>
    `${decimal(openEarRmsDb[0][k])} / ${decimal(fineRmsDb[0][k])}; ${decimal(groupDelayMs[0][k], 2)}`;
  return [
    ['Latency, samples', ...HEADER],
    ...costs[0].latencySamples.map((samples, k) => [String(samples), ...costs.map((cost) => cell(cost, k))]),
  ];
}

export const hearThrough = { name: 'hear-through', tables: { listeners, directions, latency } };
