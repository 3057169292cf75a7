import { html } from '../page/html.js';
import type { Guide } from './guide.js';

export const cases: Guide = {
  id: 'cases',
  title: 'Cases I to III',
  synthetic:
    'The cases and the equalizers are Ranjan and Gan’s. The head, the open headset, the room and the noise signals are models, so these are not the paper’s measured figures.',
  sections: [
    {
      title: 'Case I: only a real source',
      prose: html`<p>
          An augmented-reality headset should leave the world as it sounds. Here it plays nothing, and the
          chart follows a loudspeaker’s sound to the ear. Compare <b>to open ear</b> with
          <b>to inner microphone</b>: an open cup passes the low frequencies, and takes away some of the high
          ones.
        </p>
        <p>
          Move the source. The head shadows the far ear and the pinna’s notches shift, but the gap stays: the
          modeled cup acts alike from every direction, which a real one does not.
        </p>`,
      figure: {
        yaml: `durationS: 1
headset: { type: open }
sources: [{ role: real, signal: pink, azimuthDeg: 40 }]
controllers: [{ type: passive }]
`,
        controls: ['azimuth'],
        shows: 'paths',
      },
    },
    {
      title: 'Case II: only a virtual source',
      prose: html`<p>
          Now the headset must put at the ear what a loudspeaker would. An adaptive filter learns this from
          the inner microphone. The <b>conventional</b> one starts from the dry signal, and has to learn head,
          room and headphone with a long filter. The <b>modified</b> one starts from the signal as the outer
          microphone would hear it, so a short filter does: it learns sooner, but levels off. The
          <b>hybrid</b> runs both.
        </p>
        <p>A larger step learns faster, until the loop becomes unstable and the simulator mutes it.</p>`,
      figure: {
        yaml: `room: { rt60S: 0.08 }
sources: [{ role: virtual, signal: white, azimuthDeg: 40 }]
controllers:
  - type: conventional
  - type: modified
  - type: hybrid
`,
        controls: ['step', 'latency', 'azimuth'],
        shows: 'learning',
      },
    },
    {
      title: 'Case III: both at once',
      prose: html`<p>
          The inner microphone also hears the real source, which an <b>unprotected</b> filter takes for its
          own error. The remedy is to predict that sound from the outer microphone and subtract it: with a
          fixed filter averaged over directions (<b>offline</b>), or with one that adapts (<b>online</b>).
        </p>
        <p>
          Turn the real source down, and the three draw together. Turn it up, and the unprotected one suffers
          most.
        </p>`,
      figure: {
        yaml: `room: { rt60S: 0.08 }
sources:
  - { role: virtual, signal: white, levelDb: -26 }
  - { role: real, signal: white, levelDb: -26, azimuthDeg: 40 }
controllers:
  - { type: hybrid, id: unprotected, realEstimate: none }
  - { type: hybrid, id: offline, realEstimate: offline }
  - { type: hybrid, id: online, realEstimate: online }
`,
        controls: ['realLevel', 'step'],
        shows: 'learning',
      },
    },
  ],
};
