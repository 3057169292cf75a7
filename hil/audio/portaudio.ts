import { promisify } from 'node:util';
import type { LibraryHandle } from 'koffi';
import { UnavailableError } from '../../sim/unavailable-error.js';
import { chooseDevices, deviceError, type AudioDevice, type Side } from './devices.js';
import { loadLibrary, onThisPlatform, sampleViews, type Koffi, type Pointer } from './native.js';
import type { StreamSettings } from './protocol.js';

const FILES = {
  linux: ['libportaudio.so.2', 'libportaudio.so'],
  darwin: ['', '/opt/homebrew/lib/', '/usr/local/lib/', '/opt/local/lib/'].map(
    (folder) => `${folder}libportaudio.2.dylib`,
  ),
  win32: [
    'portaudio.dll',
    'portaudio_x64.dll',
    'libportaudio-2.dll',
    'libportaudio.dll',
    'libportaudio64bit.dll',
  ],
};
const INSTALL = {
  linux: 'Install it, as with: sudo apt install libportaudio2',
  darwin: 'Install it with: brew install portaudio',
  win32: 'Put portaudio.dll in a folder on PATH',
};

// From portaudio.h.
const FLOAT32 = 1;
const DITHER_OFF = 2;
const UNDERFLOW_OR_OVERFLOW = 0xf;
const CONTINUE = 0;
const INVALID_SAMPLE_RATE = -9997;

const DEVICE_INFO = {
  structVersion: 'int',
  name: 'const char *',
  hostApi: 'int',
  inputs: 'int',
  outputs: 'int',
  lowInputLatencyS: 'double',
  lowOutputLatencyS: 'double',
  highInputLatencyS: 'double',
  highOutputLatencyS: 'double',
  defaultSampleRate: 'double',
};
type DeviceInfo = Omit<AudioDevice, 'index' | 'hostApi'> & { hostApi: number };

/** Fills `output` from `input`, both interleaved. `flagged` says that the card saw a dropout since the last block. */
export type StreamCallback = (input: Float32Array, output: Float32Array, flagged: boolean) => void;

/** The system's PortAudio, with at most one stream. Its callback API only: the blocking one corrupts channels on JACK. */
export class PortAudio {
  private stream?: Pointer;

  private constructor(
    private readonly koffi: Koffi,
    private readonly library: LibraryHandle,
  ) {
    koffi.struct('PaDeviceInfo', DEVICE_INFO);
    koffi.struct('PaHostApiInfo', { structVersion: 'int', type: 'int', name: 'const char *' });
    koffi.struct('PaStreamParameters', {
      device: 'int',
      channelCount: 'int',
      sampleFormat: 'unsigned long',
      suggestedLatency: 'double',
      hostApiSpecificStreamInfo: 'void *',
    });
    koffi.proto('int PaStreamCallback(void *, void *, unsigned long, void *, unsigned long, void *)');
  }

  static async load(): Promise<PortAudio> {
    const named = process.env.EARBENCH_PORTAUDIO;
    const missing = named
      ? `PortAudio cannot be loaded from ${named}. Correct or unset EARBENCH_PORTAUDIO.`
      : `PortAudio was not found. ${onThisPlatform(INSTALL)}, or set EARBENCH_PORTAUDIO to the library's file.`;
    const { koffi, library } = await loadLibrary(named ? [named] : onThisPlatform(FILES), missing);
    const portAudio = new PortAudio(koffi, library);
    const code = portAudio.call<number>('int Pa_Initialize()');
    if (code < 0) throw new UnavailableError(`PortAudio cannot start: ${portAudio.explain(code)}.`);
    return portAudio;
  }

  devices(): AudioDevice[] {
    return Array.from({ length: this.call<number>('int Pa_GetDeviceCount()') }, (_, index) => {
      const { name, hostApi, inputs, outputs, defaultSampleRate } = this.info<DeviceInfo>('Device', index);
      const api = this.info<{ name: string }>('HostApi', hostApi).name;
      return { index, name, hostApi: api, inputs, outputs, defaultSampleRate };
    });
  }

  /** Starts the stream, and returns its device's name. */
  async start(settings: StreamSettings, callback: StreamCallback): Promise<string> {
    const { sampleRate, blockSamples } = settings;
    const devices = this.devices();
    const chosen = chooseDevices(settings.device, settings, devices);
    const { name, defaultSampleRate } = chosen.outputs;
    const parameters = (side: Side): object => ({
      device: chosen[side].index,
      channelCount: settings[side],
      sampleFormat: FLOAT32,
      suggestedLatency: blockSamples / sampleRate,
      hostApiSpecificStreamInfo: null,
    });
    const inputAt = sampleViews(this.koffi, blockSamples * settings.inputs);
    const outputAt = sampleViews(this.koffi, blockSamples * settings.outputs);
    // PortAudio keeps to the block length that it is given, whatever the driver's.
    const onBlock = (
      input: Pointer,
      output: Pointer,
      _frames: number,
      _time: Pointer,
      flags: number,
    ): number => {
      callback(inputAt(input), outputAt(output), (flags & UNDERFLOW_OR_OVERFLOW) !== 0);
      return CONTINUE;
    };

    const opened: Pointer[] = [0n];
    let code = this.call<number>(
      'int Pa_OpenStream(_Out_ void **, PaStreamParameters *, PaStreamParameters *, double, unsigned long, unsigned long, PaStreamCallback *, void *)',
      ...[opened, parameters('inputs'), parameters('outputs'), sampleRate, blockSamples, DITHER_OFF],
      ...[this.koffi.register(onBlock, 'PaStreamCallback *'), null],
    );
    if (code >= 0) code = await this.callAside('int Pa_StartStream(void *)', (this.stream = opened[0]));
    if (code >= 0) return name;
    const problem =
      code === INVALID_SAMPLE_RATE
        ? `${name} does not run at ${sampleRate} Hz. Set "sampleRate" in the rig file to ${defaultSampleRate}, or change the device's rate.`
        : `${name} cannot be opened: ${this.explain(code)}. Close other programs that use it, or try another "blockSamples".`;
    throw deviceError(problem, devices);
  }

  /** Never settles if the device has gone. */
  async close(): Promise<void> {
    if (this.stream) {
      await this.callAside('int Pa_AbortStream(void *)', this.stream);
      await this.callAside('int Pa_CloseStream(void *)', this.stream);
    }
    await this.callAside('int Pa_Terminate()');
  }

  private call<T>(signature: string, ...args: unknown[]): T {
    return this.library.func(signature)(...args) as T;
  }

  /** On another thread: these calls wait for the callback, which needs this one. */
  private callAside(signature: string, ...args: unknown[]): Promise<number> {
    const call = promisify(this.library.func(signature).async) as (...args: unknown[]) => Promise<number>;
    return call(...args);
  }

  private info<T>(kind: 'Device' | 'HostApi', index: number): T {
    return this.koffi.decode(this.call(`void *Pa_Get${kind}Info(int)`, index), `Pa${kind}Info`) as T;
  }

  private explain(code: number): string {
    return this.call('const char *Pa_GetErrorText(int)', code);
  }
}
