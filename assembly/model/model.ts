// P1 in scaled form: powers p and q over their caps, received powers over the noise, rates in nats.
//
//   rate       r_ij = ln(1 + a p / (h q + s))      with s = 1 / split = 1 + t
//   link floor a p >= gamma (h q + s)
//   user floor q >= u p + v
//   harvest    T_i / e_i >= 1 + 1 / t              with T_i all the power that receiver i gets
import { Reals, Records, records } from "../math/arrays";
import { add, even, mul, mulAdd, splat } from "../math/simd";

/** Every floor is eased by this factor, so that rounding cannot make the model stricter than the instance. */
export const EASED: f64 = 1 - 1e-11;

/** One pair on two neighbouring channels, a lane each. */
@unmanaged
export class TwoLinks {
  a: v128;
  h: v128;
  u: v128;
  inverseA: v128;
}

/** One lane of `TwoLinks`; the other lane lies between its fields. */
@unmanaged
export class Link {
  a: f64;
  private otherA: f64;
  h: f64;
  private otherH: f64;
  u: f64;
}

@unmanaged
export class Pair {
  /** The demands as asked: the rate floor, and e. */
  askedRate: f64;
  askedInput: f64;
  /** gamma */
  linkFloor: f64;
  /** The largest a on any channel. */
  bestGain: f64;
  /** The demands in force, which are 0 for a pair that is not served: the rate floor, e, and 1 / e or 0. */
  minRate: f64;
  minInput: f64;
  inverseInput: f64;
  served: bool;
  private padding: u32;

  @inline get harvests(): bool {
    return this.inverseInput > 0;
  }
}

export class Model {
  /** The counts, rounded up to whole vectors. */
  readonly pairStride: i32;
  readonly channelStride: i32;
  readonly pairs: Records<Pair>;
  readonly links: Records<TwoLinks>;
  /** v for each channel. */
  readonly userFloor: Reals;
  /** What receiver r gets from user j at full power, and from transmitter i at full power; rows over r. */
  readonly userGain: Reals;
  readonly pairGain: Reals;
  /** 1 / e_r or 0, side by side. */
  readonly inverseInput: Reals;

  constructor(
    readonly pairCount: i32,
    readonly channelCount: i32,
  ) {
    const pairStride = even(pairCount);
    const channelStride = even(channelCount);
    this.pairStride = pairStride;
    this.channelStride = channelStride;
    this.pairs = records<Pair>(pairCount);
    this.links = records<TwoLinks>((channelStride >> 1) * pairCount);
    this.userFloor = Reals.zeros(channelCount);
    this.userGain = Reals.zeros(channelStride * pairStride);
    this.pairGain = Reals.zeros(pairCount * pairStride);
    this.inverseInput = Reals.zeros(pairCount);
  }

  /** Where pair i on channels j and j + 1 stands in `links`; j is even. */
  @inline slot(i: i32, j: i32): i32 {
    return (j >> 1) * this.pairCount + i;
  }

  @inline link(i: i32, j: i32): Link {
    return changetype<Link>(changetype<usize>(this.links[this.slot(i, j)]) + (((<usize>j) & 1) << 3));
  }

  @inline fromUser(j: i32): Reals {
    return this.userGain.from(j * this.pairStride);
  }

  @inline fromPair(i: i32): Reals {
    return this.pairGain.from(i * this.pairStride);
  }

  /** Puts pair i's demands in force, or waives them. */
  serve(i: i32, served: bool): void {
    const pair = this.pairs[i];
    pair.served = served;
    pair.minRate = served ? pair.askedRate : 0;
    pair.minInput = served ? pair.askedInput : 0;
    pair.inverseInput = pair.minInput > 0 ? 1 / (EASED * pair.minInput) : 0;
    this.inverseInput[i] = pair.inverseInput;
  }

  /** Adds to `received` what every receiver gets from the users' powers q and from the other pairs' total powers. */
  addReceived(q: Reals, pairPower: Reals, received: Reals): void {
    const stride = this.pairStride;
    for (let j = 0, count = this.channelCount; j < count; j += 2) {
      const first = this.fromUser(j);
      const second = first.from(stride);
      const firstQ = splat(q[j]);
      const secondQ = splat(q[j + 1]);
      for (let r = 0; r < stride; r += 2) {
        received.setTwo(r, add(received.two(r), mulAdd(firstQ, first.two(r), mul(secondQ, second.two(r)))));
      }
    }
    for (let i = 0, count = this.pairCount; i < count; i++) received.addScaled(pairPower[i], this.fromPair(i), stride);
  }

  /** The sum of the rate floors: no allocation has a lower sum rate. */
  leastSumRate(): f64 {
    let sum: f64 = 0;
    for (let i = 0; i < this.pairCount; i++) sum += this.pairs[i].minRate;
    return sum;
  }
}
