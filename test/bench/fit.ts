import { correctionOf } from '../../dsp/equalizer/correction.js';
import { fitParametric } from '../../dsp/equalizer/fit-parametric.js';
import { AUTOEQ_SETS, autoEqSet } from '../support/autoeq.js';
import { bestTimes, report } from './timing.js';

export async function fit() {
  for (const name of AUTOEQ_SETS) {
    const { raw, target } = autoEqSet(name);
    const job = () => fitParametric(correctionOf(raw, target, 44100), { sampleRate: 44100, bands: 10 });
    // The command fits once, before the compiler has warmed up.
    const [first] = await bestTimes([job], 1);
    const [best] = await bestTimes([job]);
    report(
      `Ten bands for ${name.split('/')[1]}: seconds`,
      first,
      { max: 0.3 },
      `${best.toFixed(2)} s when repeated`,
    );
  }
}
