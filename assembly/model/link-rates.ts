import { Reals } from "../math/arrays";
import { shannon } from "../math/elementary";
import { add, div, mul, mulAdd, splat, sub } from "../math/simd";

/** A list of links in use, an array a quantity, with each one's rate and its derivatives. */
export class LinkRates {
  count: i32 = 0;
  readonly a: Reals;
  readonly h: Reals;
  readonly p: Reals;
  readonly q: Reals;
  readonly s: Reals;
  readonly rate: Reals;
  /** dr/dp and dr/dD, where D = h q + s; so dr/dq = h dr/dD and dr/ds = dr/dD. */
  readonly byPower: Reals;
  readonly byNoise: Reals;
  /** Minus the second derivatives: in p twice, in p and D, in D twice. */
  readonly bendPower: Reals;
  readonly bendMixed: Reals;
  readonly bendNoise: Reals;

  constructor(capacity: i32) {
    this.a = Reals.zeros(capacity);
    this.h = Reals.zeros(capacity);
    this.p = Reals.zeros(capacity);
    this.q = Reals.zeros(capacity);
    this.s = Reals.zeros(capacity);
    this.rate = Reals.zeros(capacity);
    this.byPower = Reals.zeros(capacity);
    this.byNoise = Reals.zeros(capacity);
    this.bendPower = Reals.zeros(capacity);
    this.bendMixed = Reals.zeros(capacity);
    this.bendNoise = Reals.zeros(capacity);
  }

  @inline place(k: i32, a: f64, h: f64, p: f64, q: f64, s: f64): void {
    this.a[k] = a;
    this.h[k] = h;
    this.p[k] = p;
    this.q[k] = q;
    this.s[k] = s;
  }

  /** r = ln(U / D) with U = a p + D, so dr/dp = a / U and dr/dD = 1 / U - 1 / D = -a p / (U D). */
  evaluate(): void {
    // Held in locals, since V8 would load each field again after every store.
    const gains = this.a;
    const heard = this.h;
    const p = this.p;
    const q = this.q;
    const s = this.s;
    const one = splat(1);
    for (let k = 0, count = this.count; k < count; k += 2) {
      const a = gains.two(k);
      const signal = mul(a, p.two(k));
      const D = mulAdd(heard.two(k), q.two(k), s.two(k));
      const U = add(signal, D);
      const inverse = div(one, mul(U, D));
      const inverseU = mul(inverse, D);
      const byPower = mul(a, inverseU);
      const byNoise = sub(splat(0), mul(signal, inverse));
      this.rate.setTwo(k, shannon(signal, D));
      this.byPower.setTwo(k, byPower);
      this.byNoise.setTwo(k, byNoise);
      this.bendPower.setTwo(k, mul(byPower, byPower));
      this.bendMixed.setTwo(k, mul(byPower, inverseU));
      this.bendNoise.setTwo(k, mul(byNoise, mul(inverse, add(U, D))));
    }
  }
}
