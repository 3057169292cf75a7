import { html } from '../page/html.js';
import type { Guide } from './guide.js';

const INSERT = `headset: { type: insert, leakRadiusMm: 0.12 }
listener:
  ear: { lengthMm: 22 }
sources: [{ signal: pink }]
controllers: [{ type: in-ear }]
`;

export const canalResonances: Guide = {
  id: 'canal-resonances',
  title: 'The ear canal’s resonances',
  synthetic:
    'Nothing here is measured. The canal is a lossy tube that ends in Hudde and Engel’s eardrum model, and the earpiece is a circuit model.',
  sections: [
    {
      title: 'Open: a quarter of a wave',
      prose: html`<p>
          An open canal is a tube that is nearly closed at the eardrum. It resonates where a quarter of a wave
          fits into it, at <i>c</i>/4<i>l</i>, and again near three times that. With <i>c</i> = 353 m/s in
          warm air, 27 mm gives 3.3 kHz. The peak lies a little lower, because the air just outside the
          entrance moves too.
        </p>
        <p>
          Lengthen the canal, and every peak moves to a lower frequency. Stiffen the eardrum, and it absorbs
          less, so the first peak grows.
        </p>`,
      figure: {
        yaml: `headset: { type: open }
listener:
  ear: { lengthMm: 27, drumScale: 1 }
sources: [{ role: real, signal: pink }]
`,
        controls: ['length', 'drum'],
        shows: 'canal',
        baseline: 'at first',
        oneEar: true,
      },
    },
    {
      title: 'Blocked: half a wave',
      prose: html`<p>
          An insert closes the other end, and the sharp quarter-wave peak is gone. A tube that is closed at
          both ends resonates at <i>c</i>/2<i>l</i>: 8&nbsp;kHz for the 22&nbsp;mm from tip to drum. But the
          earpiece is no rigid wall. It adds a resonance of its own, here near 6&nbsp;kHz, and the canal’s
          peak lies above 9&nbsp;kHz. Both move with the length.
        </p>
        <p>
          The inner microphone sits behind the nozzle. It reads two deep dips that the eardrum does not have,
          the upper one near <i>c</i>/2<i>l</i>. An equalizer that filled them would put two peaks at the
          eardrum.
        </p>`,
      figure: { yaml: INSERT, controls: ['length'], shows: 'response', oneEar: true, yRange: [-20, 50] },
    },
    {
      title: 'The seal sets the bass',
      prose: html`<p>
        At low frequencies the canal is far shorter than a wave, so microphone and eardrum hear the same. The
        trapped air is a spring, and a gap in the seal lets the pressure out. A gap with a radius of a quarter
        of a millimetre already costs several decibels at 100&nbsp;Hz, and leaves the treble alone.
      </p>`,
      figure: {
        yaml: INSERT,
        controls: ['leak'],
        shows: 'response',
        baseline: 'good seal',
        oneEar: true,
        yRange: [-20, 50],
      },
    },
  ],
};
