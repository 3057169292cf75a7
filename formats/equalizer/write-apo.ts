import { type EqualizerFormat, perApoChannel, tenths } from './format.js';

const TYPES = { peak: 'PK', 'low-shelf': 'LSC', 'high-shelf': 'HSC' };

/** The layout that other players parse too: no comments, and whole hertz, since "105.000" is read as 105 kHz. */
export const apo: EqualizerFormat = {
  name: 'apo',
  suffix: '-eq.txt',
  write: ({ channels }) =>
    perApoChannel(
      channels.map(({ preampDb, bands }) => [
        `Preamp: ${tenths(preampDb)} dB`,
        ...bands.map(
          ({ type, frequencyHz, gainDb, q }, k) =>
            `Filter ${k + 1}: ON ${TYPES[type]} Fc ${Math.round(frequencyHz)} Hz Gain ${tenths(gainDb)} dB Q ${q.toFixed(2)}`,
        ),
      ]),
    ),
};
