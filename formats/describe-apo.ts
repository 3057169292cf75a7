import type { Description } from './describe.js';
import { type ApoChain, readApo } from './equalizer/read-apo.js';

const short = (value: number): number => Number(value.toFixed(2));

function linesOf({ preampDb, filters, curves }: ApoChain): [string, string][] {
  return [
    ['Preamp', `${short(preampDb)} dB`],
    ...filters.map((filter): [string, string] => {
      const gain = filter.gainDb === 0 ? '' : `, ${filter.gainDb} dB`;
      const width = 'q' in filter ? `Q ${short(filter.q)}` : `${filter.octaves} octaves`;
      return [`Line ${filter.line}`, `${filter.type} at ${short(filter.frequencyHz)} Hz${gain}, ${width}`];
    }),
    ...curves.map(({ frequencyHz, levelDb }): [string, string] => {
      const levels = [...levelDb].sort((a, b) => a - b);
      const spans = `${frequencyHz[0]} to ${frequencyHz.at(-1)} Hz, ${levels[0]} to ${levels.at(-1)} dB`;
      return ['GraphicEQ', `${frequencyHz.length} points, ${spans}`];
    }),
  ];
}

export function describeApo(bytes: Uint8Array, name: string): Description {
  const { chains, warnings } = readApo(bytes, name);
  const sides = chains.length === 1 ? ['all'] : ['left', 'right'];
  return {
    facts: { chains: chains.map((chain, k) => ({ channel: sides[k], ...chain })) },
    lines: chains.flatMap((chain, k): [string, string][] => [['Channel', sides[k]], ...linesOf(chain)]),
    warnings,
  };
}
