import { type EqualizerFormat, quotedTitle, tenths } from './format.js';

const TYPES = { peak: 'Peaking', 'low-shelf': 'Lowshelf', 'high-shelf': 'Highshelf' };

/** The filters and pipeline of a CamillaDSP 3 configuration. Only the user knows the devices. */
export const camilladsp: EqualizerFormat = {
  name: 'camilladsp',
  suffix: '-camilladsp.yml',
  write({ channels, sampleRate, title }) {
    const both = channels.length === 1;
    const chains = channels.map(({ preampDb, bands }, channel) => {
      const prefix = both ? '' : ['left_', 'right_'][channel];
      return [
        { name: `${prefix}preamp`, type: 'Gain', parameters: `gain: ${tenths(preampDb)}` },
        ...bands.map(({ type, frequencyHz, gainDb, q }, k) => ({
          name: `${prefix}band_${k + 1}`,
          type: 'Biquad',
          parameters: `type: ${TYPES[type]}, freq: ${frequencyHz}, gain: ${tenths(gainDb)}, q: ${q}`,
        })),
      ];
    });
    return [
      `# Add your devices section, with samplerate: ${sampleRate}.`,
      `title: ${quotedTitle(title)}`,
      'filters:',
      ...chains
        .flat()
        .flatMap(({ name, type, parameters }) => [
          `  ${name}:`,
          `    type: ${type}`,
          `    parameters: { ${parameters} }`,
        ]),
      'pipeline:',
      ...chains.flatMap((chain, channel) => [
        '  - type: Filter',
        `    channels: [${both ? '0, 1' : channel}]`,
        `    names: [${chain.map(({ name }) => name).join(', ')}]`,
      ]),
      '',
    ].join('\n');
  },
};
