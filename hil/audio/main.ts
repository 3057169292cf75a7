// The audio process. It owns the device and the safety stage, where no controller's code can reach them.
import { UnavailableError } from '../../sim/unavailable-error.js';
import type { TakeHealth } from '../card.js';
import { Courier } from './courier.js';
import { LiveTake } from './live-take.js';
import { PortAudio } from './portaudio.js';
import {
  PULSE_MS,
  TEARDOWN_MS,
  type Answers,
  type Order,
  type Report,
  type StreamSettings,
} from './protocol.js';

/** After Ctrl-C, a session that still owes a block after this long cannot hear signals any more. */
const HUNG_MS = 2500;

const session = process.ppid;
let portAudio: PortAudio | undefined;
let stream: { settings: StreamSettings; courier: Courier } | undefined;
let playing: { take: LiveTake; finish: (health: TakeHealth) => void } | undefined;
let silenced = false;

function report(message: Report): void {
  // With a callback, a session that has gone is no error.
  process.send!(message, () => undefined);
}

async function open(settings: StreamSettings): Promise<string> {
  stream = { settings, courier: new Courier(settings) };
  await stream.courier.ready;
  let [streamFrames, reportedFrames] = [0, 0];
  setInterval(() => {
    if (streamFrames > reportedFrames) report({ type: 'pulse' });
    reportedFrames = streamFrames;
  }, PULSE_MS);

  return portAudio!.start(settings, (input, output, flagged) => {
    output.fill(0);
    if (silenced) playing?.take.safety.mute('it was interrupted');
    const health = playing?.take.step(input, output, flagged, streamFrames);
    streamFrames += settings.blockSamples;
    if (!health) return;
    playing!.finish(health);
    playing = undefined;
  });
}

async function obey(order: Order): Promise<Answers[keyof Answers]> {
  portAudio ??= await PortAudio.load();
  if (order.type === 'list') return portAudio.devices();
  if (order.type === 'open') return open(order.settings);
  const take = new LiveTake(stream!.settings, stream!.courier, order.totalFrames);
  return new Promise<TakeHealth>((finish) => (playing = { take, finish }));
}

/** By a signal, since an orderly exit would wait for the courier, and for a driver that may never answer. */
function end(): void {
  process.kill(process.pid, 'SIGKILL');
}

process.on('message', (order: Order) => {
  obey(order).then(
    (value) => report({ type: 'answer', value }),
    (error: Error) => {
      const message =
        error instanceof UnavailableError ? error.message : `The audio process failed: ${error.stack}`;
      report({ type: 'failure', message });
    },
  );
});

// The session has closed the card, or died.
process.on('disconnect', () => {
  playing = undefined;
  setTimeout(end, TEARDOWN_MS);
  void (portAudio?.close() ?? Promise.resolve()).finally(end);
});

for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) {
  process.on(signal, () => {
    silenced = true;
    setTimeout(() => {
      if (process.connected && stream?.courier.isAway) process.kill(session, 'SIGKILL');
    }, HUNG_MS);
  });
}
