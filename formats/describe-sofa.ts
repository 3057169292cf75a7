import type { Description } from './describe.js';
import { readSofa } from './sofa.js';

interface Range {
  readonly min: number;
  readonly max: number;
}

function rangeOf(values: readonly number[]): Range {
  return { min: values.reduce((a, b) => Math.min(a, b)), max: values.reduce((a, b) => Math.max(a, b)) };
}

function span({ min, max }: Range, unit: string): string {
  const [low, high] = [min, max].map((value) => `${Number(value.toFixed(2))}${unit}`);
  return low === high ? low : `${low} to ${high}`;
}

export async function describeSofa(bytes: Uint8Array, name: string): Promise<Description> {
  const sofa = await readSofa(bytes, name);
  const { convention, kind, sampleRate, measurements, receivers, taps, directions, warnings } = sofa;
  const facts = { convention, kind, sampleRate, measurements, receivers, taps };
  const lines: [string, string][] = [
    ['Convention', convention],
    ['Read as', `${kind} responses`],
    ['Sample rate', `${sampleRate} Hz`],
    ['Measurements', `${measurements}`],
    ['Receivers', receivers === 2 ? '2 (left, right)' : `${receivers}`],
    ['Length', `${taps} taps, ${((1000 * taps) / sampleRate).toFixed(1)} ms`],
  ];
  if (directions.length === 0) return { facts, lines, warnings };

  const azimuthDeg = rangeOf(directions.map((direction) => direction.azimuthDeg));
  const elevationDeg = rangeOf(directions.map((direction) => direction.elevationDeg));
  const distanceM = rangeOf(sofa.distancesM);
  lines.push(
    ['Azimuth', span(azimuthDeg, '°')],
    ['Elevation', span(elevationDeg, '°')],
    ['Distance', span(distanceM, ' m')],
  );
  return { facts: { ...facts, azimuthDeg, elevationDeg, distanceM }, lines, warnings };
}
