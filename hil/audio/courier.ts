import { once } from 'node:events';
import { readSync, writeSync } from 'node:fs';
import { isMainThread, Worker, workerData } from 'node:worker_threads';
import { INPUTS_FD, OUTPUTS_FD, packet, type Packet, type StreamSettings } from './protocol.js';

const [HOME, AWAY] = [0, 1];

interface Shared {
  readonly state: Int32Array;
  readonly inputs: Uint8Array;
  readonly outputs: Uint8Array;
}

/** A thread that takes a block to the session and brings its answer back. A pipe has no timeout, but waiting for a thread has. */
export class Courier {
  readonly inputs: Packet;
  readonly outputs: Packet;
  readonly ready: Promise<unknown>;
  private readonly state = new Int32Array(new SharedArrayBuffer(4));

  constructor({ inputs, outputs, blockSamples }: StreamSettings) {
    this.inputs = packet(inputs, blockSamples);
    this.outputs = packet(outputs, blockSamples);
    const shared: Shared = { state: this.state, inputs: this.inputs.bytes, outputs: this.outputs.bytes };
    this.ready = once(new Worker(new URL(import.meta.url), { workerData: shared }), 'online');
  }

  get isAway(): boolean {
    return Atomics.load(this.state, 0) === AWAY;
  }

  /** Sends `inputs`, and says whether `outputs` came back in time. */
  exchange(patienceMs: number): boolean {
    Atomics.store(this.state, 0, AWAY);
    Atomics.notify(this.state, 0);
    // The last block's notice may come only now.
    while (this.isAway) if (Atomics.wait(this.state, 0, AWAY, patienceMs) === 'timed-out') return false;
    return true;
  }
}

function carry({ state, inputs, outputs }: Shared): void {
  for (;;) {
    while (Atomics.load(state, 0) === HOME) Atomics.wait(state, 0, HOME);
    try {
      for (let sent = 0; sent < inputs.length;) sent += writeSync(INPUTS_FD, inputs, sent);
      for (let got = 0; got < outputs.length;) {
        const more = readSync(OUTPUTS_FD, outputs, got, outputs.length - got, null);
        if (more === 0) throw new Error('The session has gone.');
        got += more;
      }
    } catch {
      // Silence, until this process too has noticed.
      outputs.fill(0);
    }
    Atomics.store(state, 0, HOME);
    Atomics.notify(state, 0);
  }
}

if (!isMainThread) carry(workerData as Shared);
