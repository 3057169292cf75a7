import { nearestDirection, angleBetweenDeg, type Direction } from '../../dsp/direction.js';
import { energy } from '../../dsp/samples.js';
import { EAR_NAMES, EARS, perEar, type Stereo } from '../../dsp/stereo.js';
import { checkResampling } from '../../formats/audio-limits.js';
import type { Audio } from '../../formats/audio.js';
import type { KeyPath } from '../../formats/config/read.js';
import { InputError } from '../../formats/input-error.js';
import type { Sofa } from '../../formats/sofa.js';
import type { PathFile } from '../scenario/common.js';
import type { ScenarioConfig } from '../scenario/read.js';
import { MAX_RESPONSE_SAMPLES } from '../scenario/rules/size.js';
import { decoded, mixOf, responseAt, signalAt } from './decoded.js';

/** Fetches a file by the name that the scenario gives it. Throws InputError if it cannot. */
export type ReadFile = (name: string) => Promise<Uint8Array>;

const MAX_RESPONSE_S = 20;
/** A SOFA file that misses the wanted direction by more than this is worth a warning. */
const NEAR_DEG = 5;

/** The files of one scenario, each decoded once and brought to its sample rate. Errors name the key. */
export class Inputs {
  readonly warnings = new Set<string>();
  private readonly opened = new Map<string, Audio | Sofa>();
  private readonly sampleRate: number;
  private responseSamples = 0;

  constructor(
    private readonly config: ScenarioConfig,
    private readonly readFile: ReadFile,
  ) {
    this.sampleRate = config.value.sampleRate;
  }

  /** One channel of a file, or the mean of all; and if `keepStereo`, the two channels of a stereo file. */
  async signal(
    { file, channel }: { file: string; channel?: number },
    at: KeyPath,
    keepStereo: boolean,
  ): Promise<{ mono: Float32Array; stereo?: Stereo }> {
    const audio = await this.open(file, [...at, 'file']);
    if (!('channels' in audio))
      throw this.config.error([...at, 'file'], `${file} is a SOFA file, but a signal needs audio.`);
    const channels = channel
      ? [this.channel(audio.channels, channel, file, [...at, 'channel'])]
      : audio.channels;
    const stereo =
      keepStereo && channels.length === 2
        ? perEar((ear) => signalAt(channels[ear], audio.sampleRate, this.sampleRate))
        : undefined;
    const mono = stereo ? mixOf(stereo) : signalAt(mixOf(channels), audio.sampleRate, this.sampleRate);
    if (!(stereo ?? [mono]).some((samples) => samples.some(Boolean))) {
      const cancels = channels.some((samples) => samples.some(Boolean));
      this.warnings.add(`${file} is silent${cancels ? ' once mixed to mono; pick a channel' : ''}.`);
    }
    return { mono, stereo };
  }

  error(at: KeyPath, message: string): InputError {
    return this.config.error(at, message);
  }

  /** A text file, through one of the readers in formats/. */
  async table<T extends { warnings: readonly string[] }>(
    file: string,
    at: KeyPath,
    read: (bytes: Uint8Array, name: string) => T,
  ): Promise<T> {
    return this.placingErrors(at, async () => read(await this.readFile(file), file));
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
    this.responseSamples += 2 * seconds * this.sampleRate;
    if (this.responseSamples > MAX_RESPONSE_SAMPLES)
      throw this.config.error(
        [...at, 'file'],
        `with ${file}, the measured responses pass the limit of 1 GiB. Use fewer, or shorter ones.`,
      );
    const channels = path.channels ?? [1, all.length];
    const pair = perEar((ear) => this.channel(all, channels[ear], file, [...at, 'channels']));
    for (const ear of EARS) {
      if (energy(pair[ear]) === 0)
        this.warnings.add(`${this.config.place(at)}: the ${EAR_NAMES[ear]} response is silent.`);
    }
    return this.atOurRate(pair, opened.sampleRate);
  }

  /** The responses of a head or room. */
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
      directions: sofa.directions,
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
    return perEar((ear) => responseAt(pair[ear], fromHz, this.sampleRate));
  }

  private channel(all: readonly Float32Array[], channel: number, file: string, at: KeyPath): Float32Array {
    if (channel <= all.length) return all[channel - 1];
    throw this.config.error(
      at,
      `found channel ${channel}, but ${file} has ${all.length}. Channels count from 1.`,
    );
  }

  private async open(file: string, at: KeyPath): Promise<Audio | Sofa> {
    const opened =
      this.opened.get(file) ??
      (await this.placingErrors(at, async () => {
        const contents = await decoded(await this.readFile(file), file);
        const [{ length }] = 'channels' in contents ? contents.channels : contents.response(0);
        checkResampling(length, contents.sampleRate, this.sampleRate, file);
        return contents;
      }));
    if (opened.sampleRate !== this.sampleRate) {
      this.warnings.add(`${file} was resampled from ${opened.sampleRate} to ${this.sampleRate} Hz.`);
    }
    this.opened.set(file, opened);
    return opened;
  }

  /** Keeps what a reader warns of, and puts the key before its errors. */
  private async placingErrors<T extends { warnings: readonly string[] }>(
    at: KeyPath,
    read: () => Promise<T>,
  ): Promise<T> {
    try {
      const contents = await read();
      for (const warning of contents.warnings) this.warnings.add(warning);
      return contents;
    } catch (error) {
      throw error instanceof InputError ? this.config.error(at, error.message) : error;
    }
  }
}

export interface Binaural {
  readonly kind: Sofa['kind'];
  readonly directions: readonly Direction[];
  response(measurement: number): Stereo;
  warnIfFar(direction: Direction): void;
}
