import type { EarMetrics } from './result.js';

export type MetricName = keyof EarMetrics;

export interface MetricInfo {
  /** Short enough for a column heading. */
  label: string;
  unit: string;
  /** Decimals shown. */
  digits: number;
  /** Absent if neither direction is good in itself. */
  better?: 'higher' | 'lower';
  /** Left to the report, to keep the terminal's tables short. */
  detail?: true;
  /** Whole sentences, for a reader who has not opened the manual. */
  meaning: string;
}

/** How each metric is shown, in the terminal and in reports. Tables keep this order. */
export const METRICS: Record<MetricName, MetricInfo> = {
  attenuationDb: {
    label: 'Attenuation',
    unit: 'dB',
    digits: 1,
    better: 'higher',
    meaning:
      'Power of the desired signal over the power of the error (desired minus what the driver put at the ' +
      'inner microphone), in the last quarter of the run. Higher is better; silence scores 0 dB.',
  },
  convergenceS: {
    label: 'Convergence',
    unit: 's',
    digits: 2,
    better: 'lower',
    meaning:
      'The time from which the learning curve stays within 3 dB of the attenuation. Absent if it ends outside.',
  },
  spectralDistortionDb: {
    label: 'Distortion',
    unit: 'dB',
    digits: 2,
    better: 'lower',
    meaning:
      'Spectral distortion: the RMS level difference between the desired and reproduced spectra, from ' +
      '100 Hz to 16 kHz. It ignores phase. Lower is better.',
  },
  spectralDistortionLowDb: {
    label: 'Distortion low',
    unit: 'dB',
    digits: 2,
    better: 'lower',
    detail: true,
    meaning: 'Spectral distortion below 1.5 kHz.',
  },
  spectralDistortionHighDb: {
    label: 'Distortion high',
    unit: 'dB',
    digits: 2,
    better: 'lower',
    detail: true,
    meaning: 'Spectral distortion above 1.5 kHz.',
  },
  insertionLossLowDb: {
    label: 'Loss low',
    unit: 'dB',
    digits: 1,
    meaning:
      'Insertion loss: how much quieter real sources are than with the open ear, as the mean of the third ' +
      'octaves from 100 Hz to 1.5 kHz. Negative means louder.',
  },
  insertionLossHighDb: {
    label: 'Loss high',
    unit: 'dB',
    digits: 1,
    meaning: 'Insertion loss from 1.5 to 16 kHz.',
  },
  openEarRmsDb: {
    label: 'Open-ear error',
    unit: 'dB',
    digits: 1,
    better: 'lower',
    meaning:
      'RMS third-octave difference between real sources with the headset on and with the open ear, from ' +
      '100 Hz to 8 kHz. A transparent headset scores 0 dB.',
  },
  groupDelayMs: {
    label: 'Added delay',
    unit: 'ms',
    digits: 2,
    meaning:
      'How much later real sound arrives than with the open ear: the median group delay of the third octaves from 100 Hz to 8 kHz.',
  },
  estimateRmsDb: {
    label: 'Estimate error',
    unit: 'dB',
    digits: 2,
    better: 'lower',
    meaning:
      'RMS difference between the estimated and the true eardrum response at the end of the run, in third ' +
      'octaves from 100 Hz to 10 kHz, both zeroed at 1 kHz. Lower is better.',
  },
  estimateMaxDb: {
    label: 'Estimate worst',
    unit: 'dB',
    digits: 1,
    better: 'lower',
    meaning: 'The largest estimate error in any third octave.',
  },
  targetRmsDb: {
    label: 'Target error',
    unit: 'dB',
    digits: 2,
    better: 'lower',
    meaning:
      'RMS difference between the equalized eardrum response and the target, in the same bands. Lower is better.',
  },
  targetMaxDb: {
    label: 'Target worst',
    unit: 'dB',
    digits: 1,
    better: 'lower',
    meaning: 'The largest target error in any third octave.',
  },
  canalLengthMm: {
    label: 'Canal length',
    unit: 'mm',
    digits: 1,
    meaning:
      'From ear tip to drum, as the controller estimates it: the fitted length, or c/2f with drumModel: paper.',
  },
  peakDb: {
    label: 'Peak error',
    unit: 'dB',
    digits: 2,
    better: 'lower',
    detail: true,
    meaning:
      'Coloration by narrow peaks, which are heard as ringing: the summed height of those that stand more than ' +
      '1 dB above the octave around them, per third octave. Lower is better.',
  },
  notchDb: {
    label: 'Notch error',
    unit: 'dB',
    digits: 2,
    better: 'lower',
    detail: true,
    meaning: 'The same for narrow notches, which are much harder to hear.',
  },
  erbDb: {
    label: 'ERB error',
    unit: 'dB',
    digits: 2,
    better: 'lower',
    detail: true,
    meaning:
      'Coloration as the ear resolves it: the mean level error in auditory bands, whatever the overall level.',
  },
  broadbandDb: {
    label: 'Broadband error',
    unit: 'dB',
    digits: 2,
    better: 'lower',
    detail: true,
    meaning:
      'The ERB error less the mean of peak and notch error: what is left for tilt and wide bumps. It can be negative.',
  },
  drivePeakDb: {
    label: 'Drive peak',
    unit: 'dBFS',
    digits: 1,
    detail: true,
    meaning: 'The largest sample sent to the driver.',
  },
};

export const METRIC_NAMES = Object.keys(METRICS) as MetricName[];

export const COLORATION_METRICS = ['peakDb', 'notchDb', 'erbDb', 'broadbandDb'] as const;

const LEADS: readonly MetricName[] = ['targetRmsDb', 'attenuationDb', 'openEarRmsDb'];

/** Of a controller's metrics, the one that says best whether it did its job. */
export function leadMetric(names: readonly MetricName[]): MetricName | undefined {
  return LEADS.find((name) => names.includes(name));
}

/** The number alone, as in a table cell under a heading with the unit; a dash when it is absent. */
export function formatMetric(name: MetricName, value: number | undefined, extraDigits = 0): string {
  if (value === undefined) return '–';
  const text = value.toFixed(METRICS[name].digits + extraDigits);
  // A small negative value would print as "-0.0".
  return Number(text) === 0 ? text.replace('-', '') : text;
}
