import { identity, Subject } from 'rxjs';
import { dbToGain } from '../../dsp/decibels.js';
import { Convolver } from '../../dsp/kernels/convolver.js';
import { Random } from '../../dsp/random.js';
import { EARS, type Stereo } from '../../dsp/stereo.js';
import { saturate } from '../../sim/acoustics/operators.js';
import type { DriverPaths, Scene } from '../../sim/scene/scene.js';
import type { Rig } from '../rig.js';
import type { Respond } from './jack-client.js';

const MICROPHONES = { inner: 'toInner', outer: 'toOuter', drum: 'toDrum' } as const;

/** What the rig's inputs hear of its outputs, `delaySamples` later than the scene alone would have it. */
export function acousticsOf({ scenario, seatings, real }: Scene, rig: Rig, delaySamples: number): Respond {
  const { inputs, outputs, blockSamples } = rig;
  const { micNoiseDb, saturationDb } = scenario.headset;
  const routes = [{ from: outputs.loopback!, to: inputs.loopback!, path: new Convolver([1], delaySamples) }];
  const noises: { to: number; random: Random }[] = [];
  for (const place of ['inner', 'outer', 'drum'] as const) {
    inputs[place]?.forEach((to, ear) => {
      const connect = (from: number, paths: DriverPaths): void => {
        const response = paths[MICROPHONES[place]]?.[ear];
        if (response) routes.push({ from, to, path: new Convolver(response, delaySamples) });
      };
      connect(outputs.drivers[ear], seatings[0]);
      outputs.loudspeakers.forEach(({ channel }, k) => connect(channel, real[k].stages[0]));
      noises.push({ to, random: new Random(scenario.seed, `mic/emulated/${to}`) });
    });
  }

  const sounding: Float32Array[] = [];
  const drive$ = new Subject<Stereo>();
  drive$
    .pipe(saturationDb === undefined ? identity : saturate(saturationDb, blockSamples))
    .subscribe((diaphragms) => {
      for (const ear of EARS) sounding[outputs.drivers[ear] - 1] = diaphragms[ear];
    });
  return (played, captured) => {
    Object.assign(sounding, played);
    drive$.next([played[outputs.drivers[0] - 1], played[outputs.drivers[1] - 1]]);
    for (const { from, to, path } of routes) path.addTo(sounding[from - 1], captured[to - 1], blockSamples);
    for (const { to, random } of noises) random.addNoise(captured[to - 1], dbToGain(micNoiseDb));
  };
}
