import { nearestDirection, angleBetweenDeg, type Direction } from '../../dsp/direction.js';
import { resampleResponse, resampleSignal } from '../../dsp/resample.js';
import { energy } from '../../dsp/samples.js';
import { EAR_NAMES, EARS, perEar, type Stereo } from '../../dsp/stereo.js';
import { decodeAudio, type Audio } from '../../formats/audio.js';
import type { KeyPath } from '../../formats/config/read.js';
import { InputError } from '../../formats/input-error.js';
import { isSofa, readSofa, type Sofa } from '../../formats/sofa.js';
import type { PathFile } from '../scenario/common.js';
import type { ScenarioConfig } from '../scenario/read.js';

/** Fetches a file by the name that the scenario gives it. Throws InputError if it cannot. */
export type ReadFile = (name: string) => Promise<Uint8Array>;

const MAX_RESPONSE_S = 20;
/** A SOFA file that misses the wanted direction by more than this is worth a warning. */
const NEAR_DEG = 5;

/** The files of one scenario, each decoded once and brought to its sample rate. Errors name the key. */
export class Inputs {
  readonly warnings = new Set<string>();
  private readonly decoded = new Map<string, Audio | Sofa>();
  private readonly sampleRate: number;

  constructor(
    private readonly config: ScenarioConfig,
    private readonly readFile: ReadFile,
  ) {
    this.sampleRate = config.value.sampleRate;
  }

  /** One channel of a file, or the mean of all. */
  async signal({ file, channel }: { file: string; channel?: number }, at: KeyPath): Promise<Float32Array> {
    const audio = await this.open(file, [...at, 'file']);
    if (!('channels' in audio))
      throw this.config.error([...at, 'file'], `${file} is a SOFA file, but a signal needs audio.`);
    const channels = channel
      ? [this.channel(audio.channels, channel, file, [...at, 'channel'])]
      : audio.channels;
    const mono = new Float32Array(channels[0].length);
    for (const samples of channels)
      for (let n = 0; n < mono.length; n++) mono[n] += samples[n] / channels.length;
    if (energy(mono) === 0) {
      this.warnings.add(
        `${file} is silent${channels.some((samples) => energy(samples) > 0) ? ' once mixed to mono; pick a channel' : ''}.`,
      );
    }
    const resampled =
      audio.sampleRate === this.sampleRate ? mono : resampleSignal(mono, audio.sampleRate, this.sampleRate);
    return resampled.length > 0 ? resampled : new Float32Array(1);
  }

  /** A pair of impulse responses. `direction` picks among the measurements of a SOFA file. */
  async path(path: PathFile, at: KeyPath, direction?: Direction): Promise<Stereo> {
    const { file, measurement } = path;
    const opened = await this.open(file, [...at, 'file']);
    const count = 'channels' in opened ? 1 : opened.measurements;
    if (measurement !== undefined && measurement > count) {
      throw this.config.error([...at, 'measurement'], `found ${measurement}, but ${file} holds ${count}.`);
    }
    const all =
      'channels' in opened ? opened.channels : opened.response(this.measurementOf(opened, path, direction));
    if (!path.channels && all.length > 2) {
      throw this.config.error(
        at,
        `${file} has ${all.length} channels. Name the left and right ones, such as channels: [1, 2].`,
      );
    }
    const seconds = all[0].length / opened.sampleRate;
    if (seconds > MAX_RESPONSE_S) {
      const message = `${file} lasts ${seconds.toFixed(1)} s, and an impulse response may last ${MAX_RESPONSE_S} s. Is it a recording?`;
      throw this.config.error([...at, 'file'], message);
    }
    const channels = path.channels ?? [1, all.length];
    const pair = perEar((ear) => this.channel(all, channels[ear], file, [...at, 'channels']));
    for (const ear of EARS) {
      if (energy(pair[ear]) === 0)
        this.warnings.add(`${this.config.place(at)}: the ${EAR_NAMES[ear]} response is silent.`);
    }
    return this.atOurRate(pair, opened.sampleRate);
  }

  /** The responses of a head or room, by nearest direction. */
  async binaural(file: string, at: KeyPath): Promise<Binaural> {
    const sofa = await this.open(file, at);
    if ('channels' in sofa)
      throw this.config.error(
        at,
        `${file} is audio, not SOFA. Give WAV paths as a source's toInner and toOuter.`,
      );
    if (sofa.directions.length === 0) {
      throw this.config.error(
        at,
        `${file} holds headphone responses, not directions. Use it as headset.driverToInner.`,
      );
    }
    if (sofa.receivers !== 2)
      throw this.config.error(at, `${file} has ${sofa.receivers} receivers, but a head has 2.`);
    return {
      kind: sofa.kind,
      nearest: (direction) => nearestDirection(sofa.directions, direction),
      response: (measurement) => {
        const [left, right] = sofa.response(measurement);
        return this.atOurRate([left, right], sofa.sampleRate);
      },
      warnIfFar: (direction) => void this.measurementOf(sofa, { file }, direction),
    };
  }

  private measurementOf(sofa: Sofa, { file, measurement }: PathFile, direction?: Direction): number {
    if (measurement !== undefined) return measurement - 1;
    if (!direction || sofa.directions.length === 0) {
      if (sofa.measurements > 1) {
        this.warnings.add(
          `${file} holds ${sofa.measurements} measurements; using the first. Choose another with measurement.`,
        );
      }
      return 0;
    }
    const nearest = nearestDirection(sofa.directions, direction);
    if (angleBetweenDeg(sofa.directions[nearest], direction) > NEAR_DEG) {
      const name = (d: Direction): string =>
        `azimuth ${Math.round(d.azimuthDeg)}°, elevation ${Math.round(d.elevationDeg)}°`;
      this.warnings.add(
        `${file} has no measurement near ${name(direction)}; using ${name(sofa.directions[nearest])}.`,
      );
    }
    return nearest;
  }

  private atOurRate(pair: Stereo, fromHz: number): Stereo {
    return fromHz === this.sampleRate
      ? pair
      : perEar((ear) => resampleResponse(pair[ear], fromHz, this.sampleRate));
  }

  private channel(all: readonly Float32Array[], channel: number, file: string, at: KeyPath): Float32Array {
    if (channel <= all.length) return all[channel - 1];
    throw this.config.error(
      at,
      `found channel ${channel}, but ${file} has ${all.length}. Channels count from 1.`,
    );
  }

  private async open(file: string, at: KeyPath): Promise<Audio | Sofa> {
    const known = this.decoded.get(file);
    if (known) return known;
    try {
      const bytes = await this.readFile(file);
      const opened = isSofa(bytes) ? await readSofa(bytes, file) : await decodeAudio(bytes, file);
      if ('channels' in opened && opened.channels[0].length === 0)
        throw new InputError(`${file} holds no samples.`);
      for (const warning of opened.warnings) this.warnings.add(warning);
      if (opened.sampleRate !== this.sampleRate) {
        this.warnings.add(`${file} was resampled from ${opened.sampleRate} to ${this.sampleRate} Hz.`);
      }
      this.decoded.set(file, opened);
      return opened;
    } catch (error) {
      throw error instanceof InputError ? this.config.error(at, error.message) : error;
    }
  }
}

export interface Binaural {
  readonly kind: Sofa['kind'];
  nearest(direction: Direction): number;
  response(measurement: number): Stereo;
  warnIfFar(direction: Direction): void;
}
