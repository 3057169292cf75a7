import { promisify } from 'node:util';
import type { LibraryHandle } from 'koffi';
import { UnavailableError } from '../../sim/unavailable-error.js';
import { loadLibrary, onThisPlatform, sampleViews, type Koffi, type Pointer } from '../audio/native.js';

const FILES = {
  linux: ['libjack.so.0'],
  darwin: ['', '/opt/homebrew/lib/', '/usr/local/lib/'].map((folder) => `${folder}libjack.0.dylib`),
  win32: ['libjack64.dll', 'libjack.dll'],
};
const INSTALL = {
  linux: 'Install it, as with: sudo apt install jackd2',
  darwin: 'Install it with: brew install jack',
  win32: 'Install it from jackaudio.org',
};
const START = 'jackd -r -S -t 5000 -d dummy -r 48000 -p 256';

// From jack/types.h.
const [NO_START_SERVER, USE_EXACT_NAME] = [1, 2];
const [PORT_IS_INPUT, PORT_IS_OUTPUT] = [1, 2];
const SERVER_FAILED = 0x10;
const AUDIO = '32 bit float mono audio';

/** Fills `captured`, which is zeroed, from `played`: the card's inputs and outputs, as its user sees them. */
export type Respond = (played: readonly Float32Array[], captured: readonly Float32Array[]) => void;

/** A JACK client that PortAudio lists as a sound device. One for each process. */
export class JackClient {
  readonly sampleRate: number;
  readonly blockSamples: number;
  /** Resolves if the server stops. */
  readonly gone: Promise<void>;

  private constructor(
    private readonly koffi: Koffi,
    private readonly library: LibraryHandle,
    private readonly client: Pointer,
  ) {
    this.sampleRate = this.call('uint32_t jack_get_sample_rate(void *)');
    this.blockSamples = this.call('uint32_t jack_get_buffer_size(void *)');
    koffi.proto('void JackShutdown(void *)');
    this.gone = new Promise((resolve) => {
      const callback = koffi.register(() => resolve(), 'JackShutdown *');
      this.call('void jack_on_shutdown(void *, JackShutdown *, void *)', callback, null);
    });
  }

  static async open(name: string): Promise<JackClient> {
    const missing = `The emulated rig needs JACK. ${onThisPlatform(INSTALL)}`;
    const { koffi, library } = await loadLibrary(onThisPlatform(FILES), missing);
    // Its messages go to a C function that only reads them: JACK's threads must not wait for this one to be heard.
    const ignore = koffi
      .load(onThisPlatform({ linux: null, darwin: null, win32: 'msvcrt.dll' }))
      .symbol('strlen') as Pointer;
    for (const kind of ['error', 'info']) library.func(`void jack_set_${kind}_function(void *)`)(ignore);

    const status = [0];
    const open = library.func('void *jack_client_open(const char *, int, _Out_ int *, ...)');
    const client = open(name, NO_START_SERVER | USE_EXACT_NAME, status) as Pointer | null;
    if (client) return new JackClient(koffi, library, client);
    throw new UnavailableError(
      status[0] & SERVER_FAILED
        ? `No JACK server is running. Start one in another terminal; this one needs no sound card:\n  ${START}`
        : `JACK refuses a client named "${name}". Stop the one that runs, or give another --name.`,
    );
  }

  async start(channels: { inputs: number; outputs: number }, respond: Respond): Promise<void> {
    const { koffi, library, blockSamples } = this;
    const bufferOf = library.func('void *jack_port_get_buffer(void *, uint32_t)');
    const viewAt = sampleViews(koffi, blockSamples);
    const ports = (length: number, prefix: string, flags: number): (() => Float32Array[]) => {
      const register =
        'void *jack_port_register(void *, const char *, const char *, unsigned long, unsigned long)';
      const all = Array.from({ length }, (_, k) =>
        this.call<Pointer>(register, `${prefix}_${k + 1}`, AUDIO, flags, 0),
      );
      return () => all.map((port) => viewAt(bufferOf(port, blockSamples) as Pointer));
    };
    const played = ports(channels.outputs, 'playback', PORT_IS_INPUT);
    const captured = ports(channels.inputs, 'capture', PORT_IS_OUTPUT);
    const onBlock = (frames: number): number => {
      // If the server's period changes, the device stops.
      if (frames !== blockSamples) return 1;
      respond(
        played(),
        captured().map((samples) => samples.fill(0)),
      );
      return 0;
    };
    koffi.proto('int JackProcess(uint32_t, void *)');
    const callback = koffi.register(onBlock, 'JackProcess *');
    this.call('int jack_set_process_callback(void *, JackProcess *, void *)', callback, null);
    await this.callAside('int jack_activate(void *)');
  }

  /** May never settle if the server has gone. */
  close(): Promise<void> {
    return this.callAside('int jack_client_close(void *)');
  }

  private call<T>(signature: string, ...args: unknown[]): T {
    return this.library.func(signature)(this.client, ...args) as T;
  }

  /** On another thread: these calls wait for the callback, which needs this one. */
  private async callAside(signature: string): Promise<void> {
    await (promisify(this.library.func(signature).async) as (client: Pointer) => Promise<number>)(
      this.client,
    );
  }
}
