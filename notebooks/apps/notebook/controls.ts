// The sliders, and the scenario keys that each stands for.
import type { KeyPath } from '../../../formats/config/tree.js';
import type { Scenario } from '../../../sim/scenario/schema.js';

export interface Binding {
  readonly paths: readonly KeyPath[];
  readonly value: number;
  readonly unit: string;
  /** The values that the slider can take, rising. */
  readonly stops: readonly number[];
  readonly hint: string;
}

export interface Control {
  readonly label: string;
  /** Or the reason why it does not apply. */
  bind(scenario: Scenario): Binding | string;
}

const evenly = (from: number, to: number, step: number): number[] =>
  Array.from({ length: Math.round((to - from) / step) + 1 }, (_, k) => +(from + k * step).toFixed(6));

function canal(
  label: string,
  key: 'lengthMm' | 'areaMm2' | 'drumScale',
  slider: Pick<Binding, 'unit' | 'stops' | 'hint'>,
): Control {
  return {
    label,
    bind({ listener: { ear, head }, headset, sources }) {
      if (!('areaMm2' in ear)) return 'The ear is a file or a coupler.';
      if (headset.type === 'measured' && sources.every(({ toInner }) => toInner))
        return 'Every path is measured.';
      if (headset.type !== 'insert' && 'sofa' in head && head.measuredAt === 'drum')
        return 'The head’s file already holds the canal.';
      return { ...slider, paths: [['listener', 'ear', key]], value: ear[key]! };
    },
  };
}

const leak: Control = {
  label: 'Leak',
  bind({ headset }) {
    if (headset.type === 'measured') return 'A measured headset has its leak in its files.';
    if (headset.type === 'insert') {
      const slider = { unit: ' mm', stops: evenly(0, 0.8, 0.01), hint: 'Radius of the seal’s gap.' };
      return { ...slider, paths: [['headset', 'leakRadiusMm']], value: headset.leakRadiusMm };
    }
    const slider = {
      unit: ' dB',
      stops: evenly(-70, 0, 1),
      hint: 'Driver to outer mic.',
    };
    return { ...slider, paths: [['headset', 'leakDb']], value: headset.leakDb };
  },
};

const azimuth: Control = {
  label: 'Azimuth',
  bind({ sources, controllers }) {
    const dry = controllers.every((one) => 'type' in one && one.type === 'in-ear');
    const heard = sources.filter(({ role }) => role === 'real' || !dry);
    if (heard.length === 0) return 'The in-ear player plays its source dry.';
    const source = heard.find(({ toInner, diffuse, trajectory }) => !toInner && !diffuse && !trajectory);
    if (!source) return 'Each source is measured, diffuse or on a trajectory.';
    const index = sources.indexOf(source);
    const value = source.azimuthDeg ?? 0;
    return {
      paths: [['sources', index, 'azimuthDeg']],
      value,
      unit: '°',
      stops: Math.abs(value) > 180 ? evenly(-360, 360, 5) : evenly(-180, 180, 5),
      hint: `${sources.length > 1 ? `Source ${index + 1}. ` : ''}90° is to the left.`,
    };
  },
};

const latency: Control = {
  label: 'Latency',
  bind({ latencySamples, sampleRate, controllers }) {
    if (controllers.every((one) => 'type' in one && one.type === 'passive'))
      return 'A passive headset plays nothing.';
    return {
      paths: [['latencySamples']],
      value: latencySamples,
      unit: latencySamples === 1 ? ' sample' : ' samples',
      stops: [1, 2, 3, 4, 6, 8, 12, 16, 24, 32, 48, 64, 96, 128, 192, 256, 384, 512, 768, 1024, 1536, 2048],
      hint: `${+((1000 * latencySamples) / sampleRate).toPrecision(3)}  ms to the driver.`,
    };
  },
};

const step: Control = {
  label: 'Step size',
  bind({ controllers }) {
    const found = controllers.flatMap((one, index) =>
      'stepSize' in one ? { index, value: one.stepSize } : [],
    );
    if (found.length === 0) return 'Only conventional, modified and hybrid have one.';
    return {
      paths: found.map(({ index }) => ['controllers', index, 'stepSize']),
      value: found[0].value,
      unit: '',
      stops: [0.001, 0.002, 0.005, 0.01, 0.02, 0.03, 0.05, 0.07, 0.1, 0.15, 0.2, 0.3, 0.5, 0.7, 1, 1.5, 2],
      hint: found.every(({ value }) => value === found[0].value)
        ? 'μ of every NLMS equalizer.'
        : 'They differ; this sets them all.',
    };
  },
};

const realLevel: Control = {
  label: 'Real source',
  bind({ sources }) {
    const index = sources.findIndex(({ role }) => role === 'real');
    const value = sources[index]?.levelDb;
    if (value === undefined) return 'No real source has a level.';
    const slider = { unit: ' dBFS', stops: evenly(-60, -10, 2), hint: 'Its RMS level.' };
    return { ...slider, paths: [['sources', index, 'levelDb']], value };
  },
};

export const CONTROLS = {
  length: canal('Canal length', 'lengthMm', {
    unit: ' mm',
    stops: evenly(10, 40, 0.5),
    hint: 'To the eardrum.',
  }),
  area: canal('Canal area', 'areaMm2', {
    unit: ' mm²',
    stops: evenly(20, 100, 1),
    hint: 'Its mean cross-section.',
  }),
  drum: canal('Eardrum', 'drumScale', {
    unit: ' ×',
    stops: [0.3, 0.4, 0.5, 0.7, 1, 1.4, 2, 3, 5, 10],
    hint: 'Its impedance. Above 1 is stiffer.',
  }),
  leak,
  azimuth,
  latency,
  step,
  realLevel,
};

export type ControlName = keyof typeof CONTROLS;
