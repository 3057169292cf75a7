import type { Band } from '../../dsp/equalizer/parametric.js';
import { type EqualizerFormat, quotedTitle, tenths } from './format.js';

const LABELS = { peak: 'bq_peaking', 'low-shelf': 'bq_lowshelf', 'high-shelf': 'bq_highshelf' };

const node = (name: string, { type, frequencyHz, gainDb, q }: Band): string =>
  `{ type = builtin name = ${name} label = ${LABELS[type]} control = { "Freq" = ${frequencyHz} "Q" = ${q} "Gain" = ${tenths(gainDb)} } }`;

/** A stereo sink, from the nodes that 0.3.65 has. PipeWire copies a single chain to both channels. */
export const pipewire: EqualizerFormat = {
  name: 'pipewire',
  suffix: '-pipewire.conf',
  write({ channels, sampleRate, title }) {
    const chains = channels.map(({ preampDb, bands }, channel) => {
      const prefix = channels.length === 1 ? '' : ['left_', 'right_'][channel];
      // A high shelf from 0 Hz is a plain gain.
      const preamp: Band = { type: 'high-shelf', frequencyHz: 0, gainDb: preampDb, q: 1 };
      return [preamp, ...bands].map((band, k) => ({ name: prefix + (k ? `band_${k}` : 'preamp'), band }));
    });
    const nodes = chains.flat().map(({ name, band }) => node(name, band));
    const links = chains.flatMap((chain) =>
      chain.slice(1).map(({ name }, k) => `{ output = "${chain[k].name}:Out" input = "${name}:In" }`),
    );
    const list = (lines: string[]): string =>
      `[${lines.map((line) => `\n          ${line}`).join('')}\n        ]`;
    const id = `earbench.${title.toLowerCase().replace(/[^a-z0-9]+/g, '-')}`;
    return `# Designed for ${sampleRate} Hz. Copy to ~/.config/pipewire/pipewire.conf.d/ and restart PipeWire.
context.modules = [
  {
    name = libpipewire-module-filter-chain
    args = {
      node.description = ${quotedTitle(title)}
      media.name = ${quotedTitle(title)}
      filter.graph = {
        nodes = ${list(nodes)}
        links = ${list(links)}
        inputs = [ ${chains.map((chain) => `"${chain[0].name}:In"`).join(' ')} ]
        outputs = [ ${chains.map((chain) => `"${chain.at(-1)!.name}:Out"`).join(' ')} ]
      }
      audio.rate = ${sampleRate}
      audio.channels = 2
      audio.position = [ FL FR ]
      capture.props = { node.name = "${id}.input" media.class = Audio/Sink }
      playback.props = { node.name = "${id}.output" node.passive = true }
    }
  }
]
`;
  },
};
