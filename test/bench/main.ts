// `npm run bench` runs them all; `npm run bench -- kernels` runs one.
import { cpus } from 'node:os';
import { controllers } from './controllers.js';
import { fit } from './fit.js';
import { hour } from './hour.js';
import { kernels } from './kernels.js';
import { notebook } from './notebook.js';
import { runs } from './runs.js';
import { scaling } from './scaling.js';
import { seatings } from './seatings.js';
import { studies } from './studies.js';

const BENCHMARKS = { kernels, controllers, runs, scaling, hour, fit, notebook, studies, seatings };

const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(BENCHMARKS);
const unknown = names.find((name) => !(name in BENCHMARKS));
if (unknown) {
  console.error(`There is no benchmark "${unknown}". Choose from ${Object.keys(BENCHMARKS).join(', ')}.`);
  process.exit(2);
}
console.log(`${cpus().length} × ${cpus()[0].model}, Node ${process.versions.node}\n`);
for (const name of names) await BENCHMARKS[name]();
