import { dbToGain } from '../../../dsp/decibels.js';
import type { Progress, Side } from '../../../sim/listening/trials.js';
import { post } from './post.js';

/** Resolves when the sound has ended. */
export type Play = (progress: Progress, side: Side) => Promise<unknown>;

const request = ({ listener, trial }: Progress, side: Side): Promise<Response> =>
  post('/sound', { listener, trial, side });

/** The server replies when the rig has finished. */
export const playOnRig: Play = request;

/** `volume` is in dB and at most 0, so the server's headroom holds. */
export function browserPlayer(volume: HTMLInputElement): Play {
  let output: GainNode | undefined;
  const gain = (): number => dbToGain(volume.valueAsNumber);
  volume.addEventListener('input', () =>
    output?.gain.setTargetAtTime(gain(), output.context.currentTime, 0.02),
  );
  return async (progress, side) => {
    // A browser allows sound only after a click or a key.
    output ??= new GainNode(new AudioContext(), { gain: gain() });
    const { context } = output;
    const buffer = await context.decodeAudioData(await (await request(progress, side)).arrayBuffer());
    const source = new AudioBufferSourceNode(context, { buffer });
    source.connect(output).connect(context.destination);
    source.start();
    await new Promise((resolve) => source.addEventListener('ended', resolve));
  };
}
