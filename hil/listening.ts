import { angleBetweenDeg } from '../dsp/direction.js';
import { InputError } from '../formats/input-error.js';
import { framesOf, type Sound, type Stage } from '../sim/listening/sound.js';
import { FADE_IN_S, type Card, type TakeHealth } from './card.js';
import type { Rig } from './rig.js';

const TOLERANCE_DEG = 5;

/** A loudspeaker elsewhere would be heard as a fault of the headset, so the nearest is not good enough. */
export function rigStage({ sampleRate, outputs: { loudspeakers } }: Rig, peakDb: number): Stage {
  return {
    sampleRate,
    peakDb,
    loudspeakers,
    outputAt(direction, place) {
      const angles = loudspeakers.map((loudspeaker) => angleBetweenDeg(loudspeaker, direction));
      const nearest = Math.min(...angles);
      if (nearest <= TOLERANCE_DEG) return 2 + angles.indexOf(nearest);
      throw new InputError(
        `${place}: the rig has no loudspeaker within ${TOLERANCE_DEG}° of azimuth ${direction.azimuthDeg}°, ` +
          `elevation ${direction.elevationDeg}°. Add one to outputs.loudspeakers, or change the direction.`,
      );
    },
  };
}

/** Plays one sound through the card's limiter, after the silence that its fade-in needs. */
export function playOnRig(card: Card, { outputs }: Rig, sound: Sound): Promise<TakeHealth> {
  const channels = [...outputs.drivers, ...outputs.loudspeakers.map(({ channel }) => channel)];
  const lead = Math.ceil((FADE_IN_S * card.sampleRate) / card.blockSamples) * card.blockSamples;
  return card.play(lead + framesOf(sound), (_, blocks, start) => {
    if (start < lead) return;
    for (const { output, samples } of sound) {
      const block = blocks[channels[output] - 1];
      block.set(samples.subarray(start - lead, start - lead + block.length));
    }
  });
}
