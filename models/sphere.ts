import { Complex } from '../dsp/complex.js';
import type { Spectrum } from '../dsp/spectrum.js';

/** The factors of Pₘ(cos θ) in the series below, as far as they matter. */
function coefficients(mu: number): { re: Float64Array; im: Float64Array } {
  if (mu === 0) return { re: Float64Array.of(1), im: Float64Array.of(0) };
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
  return { re, im };
}

/** P₀(x) to Pₙ(x), by Bonnet's recursion. */
function legendre(x: number, n: number): number[] {
  const p = [1, x];
  for (let m = 1; m < n; m++) p.push(((2 * m + 1) * x * p[m] - m * p[m - 1]) / (m + 1));
  return p;
}

/**
 * Pressure on a rigid sphere in a plane wave, over the free-field pressure at its center (Rayleigh's series):
 *
 *     H(μ, θ) = (1/μ²) Σ (2m + 1) j^(m − 1) Pₘ(cos θ) / h′ₘ(μ)
 *
 * with μ = 2πfa/c, hₘ the spherical Hankel function of the second kind, and θ the angle between the source
 * and the point on the sphere. Takes every μ, and returns H at each as a function of cos θ: directions share the
 * coefficients, and frequencies share the Legendre polynomials.
 */
export function sphereScattering(mus: number[]): (cosAngle: number) => Spectrum {
  const series = mus.map(coefficients);
  const terms = Math.max(...series.map(({ re }) => re.length));
  return (cosAngle) => {
    const polynomials = legendre(cosAngle, terms - 1);
    const sums = { re: new Float64Array(mus.length), im: new Float64Array(mus.length) };
    series.forEach(({ re, im }, k) => {
      let sumRe = 0;
      let sumIm = 0;
      for (let m = 0; m < re.length; m++) {
        sumRe += re[m] * polynomials[m];
        sumIm += im[m] * polynomials[m];
      }
      sums.re[k] = sumRe;
      sums.im[k] = sumIm;
    });
    return sums;
  };
}
