import { addProduct } from './simd';

/** f, b ← f + k·b, b + k·f. */
export function latticeStage(f: usize, b: usize, count: i32, reflection: f32): void {
  const k = f32x4.splat(reflection);
  for (; count >= 4; count -= 4, f += 16, b += 16) {
    const forward = v128.load(f);
    const backward = v128.load(b);
    v128.store(f, addProduct(forward, k, backward));
    v128.store(b, addProduct(backward, k, forward));
  }
  for (; count > 0; count--, f += 4, b += 4) {
    const forward = load<f32>(f);
    store<f32>(f, forward + reflection * load<f32>(b));
    store<f32>(b, load<f32>(b) + reflection * forward);
  }
}
