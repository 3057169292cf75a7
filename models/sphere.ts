import { Complex } from '../dsp/complex.js';

/**
 * Pressure on a rigid sphere in a plane wave, over the free-field pressure at its center (Rayleigh's series):
 *
 *     H(μ, θ) = (1/μ²) Σ (2m + 1) j^(m − 1) Pₘ(cos θ) / h′ₘ(μ)
 *
 * with μ = 2πfa/c, hₘ the spherical Hankel function of the second kind, and θ the angle between the source
 * and the point on the sphere. Returns H as a function of cos θ, so that directions share the series.
 */
export function sphereScattering(mu: number): (cosAngle: number) => Complex {
  if (mu === 0) return () => new Complex(1);
  const terms = Math.ceil(mu + 4 * Math.cbrt(mu) + 4);
  const re = new Float64Array(terms);
  const im = new Float64Array(terms);
  let below = Complex.polar(1 / mu, -mu);
  let hankel = below.times(new Complex(0, 1));
  for (let m = 0; m < terms; m++) {
    const slope = below.minus(hankel.scaled((m + 1) / mu));
    ({ re: re[m], im: im[m] } = Complex.polar((2 * m + 1) / (mu * mu), ((m - 1) * Math.PI) / 2).over(slope));
    [below, hankel] = [hankel, hankel.scaled((2 * m + 1) / mu).minus(below)];
  }
  return (cosAngle) => {
    let sumRe = 0;
    let sumIm = 0;
    for (let m = 0, previous = 0, legendre = 1; m < terms; m++) {
      sumRe += re[m] * legendre;
      sumIm += im[m] * legendre;
      const next = ((2 * m + 1) * cosAngle * legendre - m * previous) / (m + 1);
      previous = legendre;
      legendre = next;
    }
    return new Complex(sumRe, sumIm);
  };
}
