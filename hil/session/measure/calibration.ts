import { dirname, resolve } from 'node:path';
import type { LevelTable } from '../../../dsp/bands.js';
import { readCurve } from '../../../formats/curve.js';
import { readInputFile } from '../../../sim/node/read-file.js';
import type { Rig } from '../../rig.js';
import { microphonesOf } from '../channels.js';

export interface MicrophoneCurves {
  /** By input channel. */
  readonly curves: ReadonlyMap<number, LevelTable>;
  readonly files: string[];
  readonly warnings: string[];
}

/** Reads the calibration files that the rig file at `rigPath` names. */
export async function readMicrophoneCurves(rig: Rig, rigPath: string): Promise<MicrophoneCurves> {
  const [curves, files, warnings] = [new Map<number, LevelTable>(), [] as string[], new Set<string>()];
  for (const { place, ear, channel } of microphonesOf(rig)) {
    const name = rig.inputs.calibration?.[place]?.[ear];
    if (name === undefined) continue;
    const path = resolve(dirname(rigPath), name);
    const curve = readCurve(await readInputFile(path, name), name);
    curves.set(
      channel,
      curve.frequencyHz.map((hz, k) => [hz, curve.levelDb[k]]),
    );
    files.push(path);
    for (const line of curve.warnings) warnings.add(line);
  }
  return { curves, files, warnings: [...warnings] };
}
