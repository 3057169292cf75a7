import { html } from '../page/html.js';
import type { Guide } from './guide.js';

const YAML = `headset: { type: insert, leakRadiusMm: 0.12 }
listener:
  ear: { lengthMm: 22 }
sources: [{ signal: pink }]
controllers: [{ type: in-ear, target: flat }]
`;

export const earsDiffer: Guide = {
  id: 'ears-differ',
  title: 'What differs between ears',
  synthetic:
    'Every ear here is a model, and the sliders reach beyond what is common in adults. The equalizer fits the same kind of canal that is simulated, which flatters it.',
  sections: [
    {
      title: 'One earpiece, many responses',
      prose: html`<p>
          The same insert sounds different in each ear. The canal’s <b>length</b> moves the treble peak. Its
          <b>area</b> sets how much air the driver must compress, so a wide canal is quieter. The
          <b>eardrum</b> yields and absorbs, which shows in the low and middle frequencies. The
          <b>seal</b> sets the bass, and changes each time the tip goes in.
        </p>
        <p>
          Move a slider, and the average ear stays behind as a dashed line. A fixed equalizer leaves the gap
          between the two.
        </p>`,
      figure: {
        yaml: YAML,
        controls: ['length', 'area', 'drum', 'leak'],
        shows: 'response',
        baseline: 'average ear',
        oneEar: true,
        yRange: [-20, 50],
      },
    },
    {
      title: 'An equalizer that measures the ear',
      prose: html`<p>
          The <code>in-ear</code> controller listens to what it plays, fits a canal to what its microphone
          hears, and equalizes the eardrum response that follows. It is told nothing about this ear. The
          unequalized curve moves with the sliders, while the equalized one stays near the target, until the
          leak takes more bass than the controller may give back.
        </p>
        <p>
          One ear proves little. <code>earbench montecarlo in-ear --trials 1000</code> tries a population.
        </p>`,
      figure: { yaml: YAML, controls: ['length', 'area', 'drum', 'leak'], shows: 'eardrum', oneEar: true },
    },
  ],
};
