import { map, Observable, type Subscription } from 'rxjs';
import { EARS, perEar, type Stereo } from '../../../dsp/stereo.js';
import type { Plant } from '../../../sim/plant.js';
import type { Card, TakeHealth } from '../../card.js';
import type { Rig } from '../../rig.js';

/** The sound card as a plant, for one take. */
export interface CardPlant extends Plant {
  /** The eardrum microphones in the current block, if the rig has them. */
  drum(): Stereo | undefined;
  /** Set once the take is over. */
  health?: TakeHealth;
}

export function cardPlant(card: Card, { inputs, outputs }: Rig, latencySamples: number): CardPlant {
  const loudspeakers = outputs.loudspeakers;
  let heard: readonly Float32Array[] = [];
  let played: readonly Float32Array[] = [];
  const pairAt = (channels: readonly number[]): Stereo => perEar((ear) => heard[channels[ear] - 1]);

  const plant: CardPlant = {
    sampleRate: card.sampleRate,
    blockSamples: card.blockSamples,
    latencySamples,
    loudspeakers: loudspeakers.length,
    drum: () => inputs.drum && pairAt(inputs.drum),
    clock: (totalFrames) =>
      new Observable((subscriber) => {
        const onBlock: Parameters<Card['play']>[1] = (cardInputs, cardOutputs, start) => {
          heard = cardInputs;
          played = cardOutputs;
          // Once nobody listens, the outputs stay at zero.
          subscriber.next(start);
        };
        card.play(totalFrames, onBlock).then(
          (health) => {
            plant.health = health;
            subscriber.complete();
          },
          (error: unknown) => subscriber.error(error),
        );
      }),
    respond: (drive$) => (sources$) =>
      new Observable((subscriber): Subscription => {
        subscriber.add(
          drive$.subscribe((drive) =>
            EARS.forEach((ear) => played[outputs.drivers[ear] - 1].set(drive[ear])),
          ),
        );
        const mics$ = sources$.pipe(
          map((sources) => {
            loudspeakers.forEach(({ channel }, k) => played[channel - 1].set(sources.loudspeakers[k]));
            return { sources, inner: pairAt(inputs.inner), outer: pairAt(inputs.outer) };
          }),
        );
        return mics$.subscribe(subscriber);
      }),
  };
  return plant;
}
