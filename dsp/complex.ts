/** Immutable complex number, for design formulas. Running filters use packed arrays instead. */
export class Complex {
  // Declared only: a field that starts out undefined would make V8 box every value.
  declare readonly re: number;
  declare readonly im: number;

  constructor(re: number, im = 0) {
    this.re = re;
    this.im = im;
  }

  static polar(magnitude: number, phase: number): Complex {
    return new Complex(magnitude * Math.cos(phase), magnitude * Math.sin(phase));
  }

  plus(z: Complex): Complex {
    return new Complex(this.re + z.re, this.im + z.im);
  }

  minus(z: Complex): Complex {
    return new Complex(this.re - z.re, this.im - z.im);
  }

  times(z: Complex): Complex {
    return new Complex(this.re * z.re - this.im * z.im, this.re * z.im + this.im * z.re);
  }

  over(z: Complex): Complex {
    const power = z.power();
    return new Complex((this.re * z.re + this.im * z.im) / power, (this.im * z.re - this.re * z.im) / power);
  }

  inverse(): Complex {
    const power = this.power();
    return new Complex(this.re / power, -this.im / power);
  }

  scaled(factor: number): Complex {
    return new Complex(this.re * factor, this.im * factor);
  }

  conjugate(): Complex {
    return new Complex(this.re, -this.im);
  }

  power(): number {
    return this.re * this.re + this.im * this.im;
  }

  abs(): number {
    return Math.sqrt(this.power());
  }

  arg(): number {
    return Math.atan2(this.im, this.re);
  }
}
