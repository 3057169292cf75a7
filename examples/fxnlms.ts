import { Convolver, type ControllerFactory } from 'earbench';

/** Filtered-x NLMS: adapts a filter until the inner microphone hears the first virtual source. */
const create: ControllerFactory<{ taps?: number; step?: number }> = (device, { taps = 512, step = 0.5 }) => {
  const { latencySamples, calibration, targets } = device;
  // A little more delay than the loop's lets a causal filter invert the driver.
  const targetDelaySamples = latencySamples + 32;

  const ears = ([0, 1] as const).map((ear) => {
    const target = targets[0].filter('toInner', ear, targetDelaySamples);
    const driver = () => new Convolver(calibration.driverToInner[ear], latencySamples);
    const [pathOfX, pathOfDrive] = [driver(), driver()];
    const weights = new Float32Array(taps);
    const filter = new Convolver(weights);
    const goal = new Float32Array(latencySamples); // no block is longer than the latency
    const fx = new Float32Array(taps + latencySamples); // x through the driver: history, then the block
    const newFx = fx.subarray(taps);

    return (x: Float32Array, inner: Float32Array, drive: Float32Array, frames: number) => {
      filter.process(x, drive, frames);
      pathOfX.process(x, newFx, frames);
      // The microphone hears old weights. Putting their share back keeps the update stable at any latency.
      pathOfDrive.process(drive, goal, frames);
      target.addTo(x, goal, frames);
      for (let n = 0; n < frames; n++) {
        let [error, power] = [goal[n] - inner[n], 1e-3];
        for (let k = 0; k < taps; k++) {
          error -= weights[k] * fx[taps + n - k];
          power += fx[taps + n - k] ** 2;
        }
        for (let k = 0; k < taps; k++) weights[k] += ((step * error) / power) * fx[taps + n - k];
      }
      filter.setResponse(weights);
      fx.copyWithin(0, frames);
    };
  });

  return {
    targetDelaySamples,
    process({ program, inner, frames }, drive) {
      for (let ear = 0; ear < 2; ear++) ears[ear](program[0], inner[ear], drive[ear], frames);
    },
  };
};

export default create;
