import type { Calibration } from '../dsp/controllers/controller.js';
import { nextPowerOfTwo } from '../dsp/samples.js';
import { powerOf, spectrumOf } from '../dsp/spectrum.js';
import { perEar, type Stereo } from '../dsp/stereo.js';
import type { PathCurve } from './curves.js';
import { plotFrequenciesHz, plotLevelsDb } from './meters/meter.js';
import type { Scene } from './scene/scene.js';

/** More would make a chart unreadable. */
const MAX_RESEATS = 3;
const MAX_SOURCES = 8;

/** The scene's paths as magnitude responses, with the calibration beside the truth. */
export function pathCurves(
  { scenario, seatings, virtual, real }: Scene,
  calibration: Calibration,
): PathCurve[] {
  const { sampleRate } = scenario;
  const curve = (group: string, label: string, responses?: Stereo): PathCurve[] => {
    if (!responses) return [];
    const db = perEar((ear) => {
      const size = nextPowerOfTwo(Math.max(responses[ear].length, sampleRate / 4));
      return plotLevelsDb(powerOf(spectrumOf(responses[ear], size)), sampleRate);
    });
    return [{ group, label, frequencyHz: plotFrequenciesHz(sampleRate), db }];
  };
  const [first, ...later] = seatings;
  return [
    ...curve('Driver', 'to inner microphone', first.toInner),
    ...curve('Driver', 'to inner microphone, calibration', calibration.driverToInner),
    ...later.slice(0, MAX_RESEATS).flatMap(({ startSample, toInner }) => {
      return curve(
        'Driver',
        `to inner microphone, from ${+(startSample / sampleRate).toFixed(3)} s`,
        toInner,
      );
    }),
    ...curve('Driver', 'to outer microphone', first.toOuter),
    ...curve('Driver', 'to eardrum', first.toDrum),
    ...[...virtual, ...real]
      .filter(({ label }) => label)
      .slice(0, MAX_SOURCES)
      .flatMap(({ label = '', stages }) => {
        const paths = stages.at(0);
        return [
          ...curve(label, 'to inner microphone', paths?.toInner),
          ...curve(label, 'to outer microphone', paths?.toOuter),
          ...(paths?.toOpenEar || !paths?.toOpenDrum
            ? curve(label, 'to open ear', paths?.toOpenEar)
            : [
                ...curve(label, 'to eardrum', paths.toDrum),
                ...curve(label, "to open ear's drum", paths.toOpenDrum),
              ]),
        ];
      }),
  ];
}
