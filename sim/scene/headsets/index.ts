import type { EarModel } from '../../../models/ear/canal.js';
import { openCanalResponse, withoutTip } from '../../../models/ear/open-canal.js';
import type { Scenario } from '../../scenario/schema.js';
import type { Inputs } from '../inputs.js';
import { modeledCups, wearingCup } from './cups.js';
import type { Fitting, Headset } from './headset.js';
import { insertHeadset } from './insert.js';
import { measuredHeadset } from './measured.js';

function headsetOf(scenario: Scenario, ear: EarModel, inputs: Inputs): Headset {
  const { headset, listener, sampleRate } = scenario;
  const headHoldsCanal = 'sofa' in listener.head && listener.head.measuredAt === 'drum';
  const canal = headHoldsCanal
    ? undefined
    : openCanalResponse(headset.type === 'insert' ? withoutTip(ear) : ear, sampleRate);
  switch (headset.type) {
    case 'insert':
      return insertHeadset(headset, ear, canal, scenario);
    case 'measured':
      return measuredHeadset(headset, wearingCup(headset.cup, canal, sampleRate), inputs);
    default:
      return modeledCups(headset.type, headset.leakDb, canal, scenario);
  }
}

/** How the headset sits at the start, and after each reseat. */
export async function fittingsOf(
  scenario: Scenario,
  ear: EarModel,
  inputs: Inputs,
): Promise<(Fitting & { startSample: number })[]> {
  const { events, durationS, sampleRate } = scenario;
  const seat = headsetOf(scenario, ear, inputs);
  const fittings = [{ ...(await seat()), startSample: 0 }];
  for (const [index, event] of [...events.entries()].sort(([, a], [, b]) => a.atS - b.atS)) {
    if (!('reseat' in event) || event.atS >= durationS) continue;
    fittings.push({
      ...(await seat(event.reseat, ['events', index, 'reseat'])),
      startSample: Math.round(event.atS * sampleRate),
    });
  }
  return fittings;
}
