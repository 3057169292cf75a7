import { EARS, perEar, silence, type Stereo } from '../dsp/stereo.js';
import { RESEAT_S } from './acoustics/operators.js';
import { SwitchedPath } from './acoustics/switched-path.js';
import type { RunBlock } from './meters/meter.js';
import type { Scene } from './scene/scene.js';

/**
 * For a controller that both plays and hears through. Takes the hear-through's sound out of `reproduced`, and the player's out
 * of `worn`, so that each is judged on its own job. It passes their drives through the true paths, as if the driver were linear.
 */
export function separating(
  { scenario, seatings }: Scene,
  blockSamples: number,
): (block: RunBlock, share: Stereo) => RunBlock {
  const pathsTo = (name: 'toInner' | 'toDrum'): readonly SwitchedPath[] =>
    perEar((ear) => {
      const stages = seatings.map((seating) => ({
        startSample: seating.startSample,
        responses: seating[name],
      }));
      return new SwitchedPath(
        stages,
        ear,
        scenario.latencySamples,
        Math.round(RESEAT_S * scenario.sampleRate),
        blockSamples,
      );
    });
  const toInner = pathsTo('toInner');
  let toWorn: readonly SwitchedPath[] | undefined;
  const [reproduced, worn] = [silence(blockSamples), silence(blockSamples)];
  const negated = new Float32Array(blockSamples);

  return (block, share) => {
    toWorn ??= pathsTo(block.worn === block.drum ? 'toDrum' : 'toInner');
    for (const ear of EARS) {
      const drive = block.drive[ear];
      // After a mute the share is stale.
      for (let n = 0; n < blockSamples; n++) negated[n] = drive[n] === 0 ? 0 : -share[ear][n];
      reproduced[ear].set(block.reproduced[ear]);
      toInner[ear].addTo(negated, reproduced[ear], block.start, blockSamples);
      if (!block.worn) continue;
      for (let n = 0; n < blockSamples; n++) negated[n] = -negated[n] - drive[n];
      worn[ear].set(block.worn[ear]);
      toWorn[ear].addTo(negated, worn[ear], block.start, blockSamples);
    }
    return { ...block, reproduced, worn: block.worn && worn, separated: true };
  };
}
