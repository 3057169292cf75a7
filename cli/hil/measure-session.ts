import { join, resolve } from 'node:path';
import { readRig } from '../../hil/rig.js';
import { readMicrophoneCurves } from '../../hil/session/measure/calibration.js';
import { fileNames, SCENARIO } from '../../hil/session/measure/files.js';
import { measure, type MeasurePlan } from '../../hil/session/measure/measure.js';
import { writeMeasurement } from '../../hil/session/measure/write.js';
import { defaultStimuli, type Stimuli } from '../../hil/session/stimuli.js';
import { ResultsFolder } from '../../sim/node/results-folder.js';
import { EXIT, type Outcome } from '../command.js';
import { levelUnder } from './bench-options.js';
import { measureSummary } from './bench-summary.js';
import { promptToReseat } from './reseat-prompt.js';
import { withCard } from './with-card.js';

interface MeasureArgs {
  rig: string;
  out?: string;
  method: Stimuli['method'];
  repeats?: number;
  seatings?: number;
  levelDb?: number;
  pauseS?: number;
  durationS?: number;
  responseS?: number;
}

export async function measureSession(args: MeasureArgs): Promise<Outcome> {
  const {
    out = join('results', 'measured'),
    method,
    repeats = 2,
    seatings = 1,
    durationS = 1.5,
    responseS,
  } = args;
  const { rig, warnings } = await readRig(args.rig);
  const microphones = await readMicrophoneCurves(rig, args.rig);
  const usual = defaultStimuli(rig);
  const stimuli: Stimuli = {
    method,
    durationS,
    levelDb: levelUnder(rig.maxLevelDb, args.levelDb ?? usual.levelDb),
    responseS: responseS ? { drivers: responseS, loudspeakers: responseS } : usual.responseS,
  };
  const plan: MeasurePlan = { stimuli, repeats, seatings };
  const folder = new ResultsFolder(out, fileNames(rig, seatings), [resolve(args.rig), ...microphones.files]);

  const result = await withCard(rig, async (card) => {
    const measurement = await measure(card, rig, plan, {
      reseat: (seating) => promptToReseat(seating, args.pauseS, card.stopped),
      onRepeat: (seating, repeat) =>
        console.error(`Measuring seating ${seating} of ${seatings}, repeat ${repeat} of ${repeats}`),
    });
    const written = writeMeasurement(folder, measurement, rig, plan, microphones.curves);
    if (!measurement.error) return written;
    if (written.seatings.length > 0) console.error(`What was measured so far is in ${out}.`);
    throw measurement.error;
  });
  return {
    json: result,
    text: measureSummary(result, join(out, SCENARIO)),
    warnings: [...warnings, ...microphones.warnings],
    exitCode: result.status === 'ok' ? EXIT.done : EXIT.failed,
  };
}
