import type { RigCheck } from '../../hil/session/check.js';
import type { Finding } from '../../hil/session/finding.js';
import type { MeasureResult } from '../../hil/session/measure/write.js';
import type { PathReading } from '../../hil/session/readings.js';
import { table } from '../table.js';

const cell = (value: number | undefined): string => value?.toFixed(1) ?? '-';

function pathTable(paths: readonly PathReading[]): string {
  const rows = paths.map(({ from, to, gainDb, signalToNoiseDb, distortionDb }) => [
    from,
    to,
    gainDb?.toFixed(1) ?? 'not heard',
    cell(signalToNoiseDb),
    cell(distortionDb),
  ]);
  return table([['From', 'To', 'Gain, dB', 'S/N, dB', 'Distortion, dB'], ...rows], 2);
}

function latencyLine({ latencySamples, latencyFrom, sampleRate }: RigCheck | MeasureResult): string {
  if (latencySamples === undefined) return 'Latency: not found';
  const from = latencyFrom === 'loopback' ? 'the loopback' : "the onset of the drivers' response";
  return `Latency: ${latencySamples} samples (${((1000 * latencySamples) / sampleRate).toFixed(2)} ms), from ${from}`;
}

const findingLines = (findings: readonly Finding[]): string[] =>
  findings.map(({ severity, message, advice }) => `${severity}: ${message}\n  ${advice}`);

export function checkSummary(check: RigCheck): string {
  const { device, sampleRate, blockSamples, latencySpreadSamples, driftPpm, inputs, paths, findings } = check;
  const steadiness =
    driftPpm === undefined
      ? ''
      : `\nIt varied by ${latencySpreadSamples} samples. Clock drift: ${cell(driftPpm)} ppm`;
  const rows = inputs.map(({ name, noiseDb, headroomDb }) => [
    name,
    noiseDb?.toFixed(1) ?? 'silent',
    cell(headroomDb),
  ]);
  return [
    `${device}, at ${sampleRate} Hz in blocks of ${blockSamples}\n${latencyLine(check)}${steadiness}`,
    table([['Input', 'Noise, dBFS', 'Headroom, dB'], ...rows], 1),
    ...(paths.length > 0 ? [pathTable(paths)] : []),
    ...findingLines(findings),
    check.status === 'ok' ? 'The rig is ready.' : 'The rig is not ready.',
  ].join('\n\n');
}

export function measureSummary(result: MeasureResult, scenario: string): string {
  return [
    latencyLine(result),
    ...result.seatings.map(
      ({ repeats, paths }, k) =>
        `Seating ${k + 1}, ${repeats === 1 ? 'one repeat' : `mean of ${repeats} repeats`}\n${pathTable(paths)}`,
    ),
    ...findingLines(result.findings),
    result.seatings.length > 0 ? `Scenario: ${scenario}` : 'Nothing was written.',
  ].join('\n\n');
}
