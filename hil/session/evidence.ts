import type { Estimate } from '../../dsp/measure/quality.js';
import { energy } from '../../dsp/samples.js';
import { EARS, type Ear } from '../../dsp/stereo.js';
import type { Rig } from '../rig.js';
import { microphonesOf, type Place } from './channels.js';
import type { Pass } from './pass.js';
import { isHeard } from './paths.js';

/** One path is clearly the louder at this ratio of energies: 6 dB. */
export const CLEARLY = 4;

export const other = (ear: Ear): Ear => (1 - ear) as Ear;

/** Who heard what. */
export class Evidence {
  private readonly gains = new Map<Estimate, number>();
  readonly microphones: number[];
  readonly outputs: number[];

  constructor(
    readonly pass: Pass,
    readonly rig: Rig,
  ) {
    this.microphones = microphonesOf(rig).map(({ channel }) => channel);
    this.outputs = [...pass.paths.keys()];
    for (const row of pass.paths.values()) {
      for (const path of row.values()) this.gains.set(path, isHeard(path) ? energy(path.response) : 0);
    }
  }

  path(output: number, input: number): Estimate {
    return this.pass.paths.get(output)!.get(input)!;
  }

  /** The path's energy, or 0 if it was not heard. */
  gain(output: number, input: number): number {
    return this.gains.get(this.path(output, input))!;
  }

  fromDriver(driver: Ear, place: Place, ear = driver): number {
    return this.gain(this.rig.outputs.drivers[driver], this.rig.inputs[place]![ear]);
  }

  isCrossed(place: Place): boolean {
    const crossed = EARS.map((ear) => this.fromDriver(ear, place, other(ear)));
    const straight = EARS.map((ear) => this.fromDriver(ear, place));
    return EARS.every((ear) => crossed[ear] > CLEARLY * straight[ear]);
  }

  sounds(output: number): boolean {
    return this.microphones.some((input) => this.gain(output, input) > 0);
  }

  hears(input: number): boolean {
    return this.outputs.some((output) => this.gain(output, input) > 0);
  }

  /** A live microphone has noise, unless the whole rig is a noiseless emulation. */
  isMute(input: number): boolean {
    const noiseOf = (channel: number): number => this.pass.levels.get(channel)!.noisePower;
    return noiseOf(input) < 1e-16 && this.microphones.some((channel) => noiseOf(channel) > 1e-14);
  }
}
