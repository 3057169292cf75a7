import type { Signal } from './signal.js';

/**
 * Turns a signal on and off at rising sample numbers, with raised-cosine ramps. It pauses while it is off, so a
 * source that starts late starts at its beginning.
 */
export function switched(
  signal: Signal,
  switches: readonly { sample: number; on: boolean }[],
  rampSamples: number,
): Signal {
  const one = new Float32Array(1);
  let on = !switches[0].on;
  let ramp = on ? rampSamples : 0;
  let [elapsed, next] = [0, 0];
  return (block) => {
    const steady =
      ramp === (on ? rampSamples : 0) && (switches[next]?.sample ?? Infinity) >= elapsed + block.length;
    if (steady) {
      if (on) signal(block);
      else block.fill(0);
    }
    for (let n = 0; !steady && n < block.length; n++) {
      while (switches[next]?.sample <= elapsed + n) on = switches[next++].on;
      ramp = Math.max(0, Math.min(rampSamples, ramp + (on ? 1 : -1)));
      if (ramp > 0) signal(one);
      block[n] = one[0] * Math.sin((Math.PI * ramp) / (2 * rampSamples)) ** 2;
    }
    elapsed += block.length;
  };
}
