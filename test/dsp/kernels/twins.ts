// Each SIMD kernel as plain TypeScript, to test and to time it against.

/** The textbook algorithm, with the constructor, buffers and `process` of NlmsBank. */
export class PlainNlmsBank {
  error = new Float32Array(256);
  output = new Float32Array(256);
  filters;

  constructor(shapes) {
    this.filters = shapes.map((shape) => {
      const arrays = (count, length) => Array.from({ length: count }, () => new Float32Array(length));
      const [r, x] = [shape.inputs, shape.drives ? shape.inputs : 0].map((count) =>
        arrays(count, shape.taps + 256),
      );
      const [references, sources] = [r, x].map((lines) => lines.map((line) => line.subarray(shape.taps)));
      const w = arrays(shape.inputs, shape.taps);
      return {
        ...shape,
        r,
        x,
        w,
        references,
        sources,
        steps: new Float32Array(256),
        energy: 0,
        mean: 0,
        seen: 0,
      };
    });
  }

  process(frames) {
    for (let n = 0; n < frames; n++) {
      let e = this.error[n];
      let u = 0;
      for (const filter of this.filters) {
        for (let input = 0; input < filter.inputs; input++) {
          const r = filter.r[input];
          if (filter.predicts) e -= dot(filter.w[input], r, n + 1);
          if (filter.drives) u += dot(filter.w[input], filter.x[input], n + 1);
          filter.energy += r[n + filter.taps] ** 2 - r[n] ** 2;
        }
      }
      for (const filter of this.filters) {
        if (filter.steps[n] === 0) continue;
        filter.seen = Math.min(filter.seen + 1, filter.memorySamples);
        filter.mean += (filter.energy - filter.mean) / filter.seen;
        const gain = (filter.steps[n] * e) / (filter.energy + 0.01 * filter.mean);
        for (let input = 0; input < filter.inputs; input++)
          addScaled(filter.w[input], gain, filter.r[input], n + 1);
      }
      this.error[n] = e;
      this.output[n] = u;
    }
    for (const { r, x } of this.filters) for (const line of [...r, ...x]) line.copyWithin(0, frames);
  }
}

function dot(w, x, at) {
  let sum = 0;
  for (let k = 0; k < w.length; k++) sum += w[k] * x[at + k];
  return sum;
}

function addScaled(w, gain, x, at) {
  for (let k = 0; k < w.length; k++) w[k] += gain * x[at + k];
}

/** The convolution sum, with the constructor and `process` of Convolver. */
export class PlainConvolver {
  constructor(response, delaySamples = 0) {
    this.reversed = Float32Array.from(response).reverse();
    this.history = response.length - 1 + delaySamples;
    this.line = new Float32Array(this.history + 4096);
  }

  process(input, output, frames) {
    this.line.set(input.subarray(0, frames), this.history);
    for (let n = 0; n < frames; n++) output[n] = dot(this.reversed, this.line, n);
    this.line.copyWithin(0, frames, frames + this.history);
  }
}

/** RVSS-NLMS as its equations read, with the constructor, buffers and `adapt` of RvssNlms. */
export class PlainRvss {
  constructor(taps, memoryFactor) {
    [this.weights, this.input, this.desired] = [1, 3, 2].map((count) => new Float32Array(count * taps));
    this.alpha = 1 - 1 / (memoryFactor * taps);
  }

  adapt() {
    const { weights, input, desired, alpha } = this;
    const taps = weights.length;
    const initial = dot(desired, desired, 0) / 2 / (dot(input, input, 0) / 3) / taps;
    const floor = 1e-3 * dot(input, input, 0);
    let delta = this.delta ?? initial;
    const squares = desired.map((d, n) => {
      const e = d - dot(weights, input, n + 1);
      const norm = Math.sqrt(dot(input.subarray(n + 1, n + 1 + taps), input, n + 1) + floor);
      const r = Math.abs(e) / norm;
      addScaled(weights, (Math.min(r, Math.sqrt(delta)) * Math.sign(e)) / norm, input, n + 1);
      delta = alpha * delta + (1 - alpha) * Math.min(r * r, delta);
      return r * r;
    });
    const quiet =
      squares
        .sort()
        .subarray(0, taps / 2)
        .reduce((a, b) => a + b) /
      (taps / 2);
    const rise = quiet - (this.quiet ?? quiet);
    this.delta = rise / delta > 20 ? initial : delta + Math.max(0, rise);
    this.quiet = quiet;
  }
}
