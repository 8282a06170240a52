// The problem in scaled form: powers p and q over their caps, received powers over the noise, rates in nats.
//
//   rate       r_ij = ln(1 + a p / (h q + s))      with s, a factor on r, and gamma as the pair's receiver makes them of t
//   link floor a p >= gamma (h q + s)
//   user       z = c q / (b p + 1) >= g,           that is, q >= u p + v with v = g / c and u = b v
//   harvest    T_i / e_i >= 1 + 1 / t              with T_i all the power that receiver i gets
import { EASED, GENEROUS, SINGLE_ROUNDING } from "../allowances";
import { Reals, Records, records, scratchRecords } from "../math/arrays";
import { larger } from "../math/scalar";
import { add, even, mul, mulAdd, splat } from "../math/simd";
import { Receiver } from "../receiver/receiver";
import * as tuning from "../tuning";
import { Levels } from "./levels";
import { SingleGains } from "./single-gains";

/** A sub-link: one pair on one channel. */
@unmanaged
export class Link {
  a: f64;
  h: f64;
  u: f64;
  b: f64;
}

@unmanaged
export class Pair {
  /** The floors as asked: the rate floor, and e. */
  askedRate: f64;
  askedInput: f64;
  /** An allocation should bring this factor more input than e. It is above 1 only where rounding the input matters. */
  inputMargin: f64;
  /** gamma at a split of 1, and what it comes to where one channel must carry the whole rate floor. */
  linkFloor: f64;
  soleLinkFloor: f64;
  /** The largest a on any channel. */
  bestGain: f64;
  /** In W. */
  maxPower: f64;
  weight: f64;
  /** s at t = 0: 1, and the antenna noise. */
  noise: f64;
  /** t, or NaN where the split is free. */
  fixedT: f64;
  minChannels: f64;
  maxChannels: f64;
  /** The power consumed is drain x (sum of p) + circuit. */
  drain: f64;
  circuit: f64;
  /** The floors in force, which are 0 for a pair that is not served: the rate floor, e, and 1 / e or 0. */
  minRate: f64;
  minInput: f64;
  inverseInput: f64;
  served: bool;
  private padding: u32;

  /**
   * The t for an allocation that brings this input, or Infinity. With `margin` it is a little higher, so that the harvest
   * floor still holds when the gains, the powers and the split are rounded to single precision.
   */
  @inline leastT(input: f64, margin: bool): f64 {
    const e = margin ? this.minInput * this.inputMargin : this.minInput;
    const t = input > e ? e / (input - e) : Infinity;
    return margin ? t + SINGLE_ROUNDING * (1 + t) : t;
  }

  /** The input that the receiver needs at this t. */
  @inline need(t: f64): f64 {
    return this.harvests ? this.minInput * (1 + 1 / t) : 0;
  }

  @inline get harvests(): bool {
    return this.inverseInput > 0;
  }

  @inline get hasFixedSplit(): bool {
    return !isNaN(this.fixedT);
  }
}

export class Model {
  /** The counts, rounded up to whole vectors. */
  readonly pairStride: i32;
  readonly channelStride: i32;
  readonly pairs: Records<Pair>;
  readonly receivers: StaticArray<Receiver>;
  /** The processing noise, in W. */
  noise: f64 = 0;
  /** For each user: v, the least q, omega, and c. */
  readonly userFloor: Reals;
  readonly userLeast: Reals;
  readonly userWeight: Reals;
  readonly uplink: Reals;
  /** Whether any omega is above 0, and sum omega ln(1 + c): what the users' rates are worth with no pair on air. */
  weighsUsers: bool = false;
  idleUserValue: f64 = 0;
  /** What receiver r gets from user j at full power, and from transmitter i at full power; rows over r. */
  readonly userGain: Reals;
  readonly pairGain: Reals;
  /** The distance between two channels' `pairGain`, which is 0 where all channels have the same. */
  private channelStep: i32;
  /** How many served pairs have a harvest floor. */
  harvesterCount: i32 = 0;
  /** 1 / e_r or 0, side by side. */
  readonly inverseInput: Reals;
  private links: Records<Link>;
  private received: Reals;
  private madeSingle: SingleGains | null = null;

  constructor(
    readonly pairCount: i32,
    readonly channelCount: i32,
    /** How many pairs may use one channel: from 1 to `pairCount`. */
    readonly places: i32,
    /** Without users, each channel has one that nobody hears, and that asks for nothing. */
    readonly hasUsers: bool,
    readonly levels: Levels,
    hasGainsByChannel: bool,
  ) {
    const pairStride = even(pairCount);
    const channelStride = even(channelCount);
    this.pairStride = pairStride;
    this.channelStride = channelStride;
    this.pairs = records<Pair>(pairCount);
    this.receivers = new StaticArray<Receiver>(pairCount);
    this.links = scratchRecords<Link>(channelCount * pairCount);
    this.userFloor = Reals.zeros(channelCount);
    this.userLeast = Reals.zeros(channelCount);
    this.userWeight = Reals.zeros(channelCount);
    this.uplink = Reals.zeros(channelCount);
    this.userGain = Reals.zeros(channelStride * pairStride);
    this.channelStep = hasGainsByChannel ? pairCount * pairStride : 0;
    this.pairGain = Reals.zeros(pairCount * pairStride * (hasGainsByChannel ? channelCount : 1));
    this.received = Reals.zeros(pairCount);
    this.inverseInput = Reals.zeros(pairCount);
  }

  @inline receiver(i: i32): Receiver {
    return load<Receiver>(changetype<usize>(this.receivers) + ((<usize>i) << 2));
  }

  @inline link(i: i32, j: i32): Link {
    return this.links[i * this.channelCount + j];
  }

  @inline fromUser(j: i32): Reals {
    return this.userGain.from(j * this.pairStride);
  }

  /** Entry i is 0. The solver of one pair a channel takes only gains that are the same on all channels. */
  @inline fromPair(i: i32, j: i32 = 0): Reals {
    return this.pairGain.from(j * this.channelStep + i * this.pairStride);
  }

  @inline get hasGainsByChannel(): bool {
    return this.channelStep > 0;
  }

  /** The least q that user j may send with no pair on its channel. */
  @inline leastUserPower(j: i32): f64 {
    return larger(this.userFloor[j], this.userLeast[j]);
  }

  /** The most that pair i may send on channel j: the user's floor allows no more, even at q = 1. */
  @inline mostPower(i: i32, j: i32): f64 {
    const u = this.link(i, j).u;
    const room = GENEROUS - this.userFloor[j];
    const p = u > room ? larger(0, room / u) : 1;
    return this.levels.count > 0 ? this.levels.atMost(i, p) : p;
  }

  /** Puts pair i's floors in force, or waives them. */
  serve(i: i32, served: bool): void {
    const pair = this.pairs[i];
    this.harvesterCount += <i32>(served && pair.askedInput > 0) - <i32>pair.harvests;
    pair.served = served;
    pair.minRate = served ? pair.askedRate : 0;
    pair.minInput = served ? pair.askedInput : 0;
    pair.inverseInput = pair.minInput > 0 ? 1 / (EASED * pair.minInput) : 0;
    this.inverseInput[i] = pair.inverseInput;
  }

  /** Adds to `received` what every receiver gets from the users' powers q and, by the first channel's gains, from the other pairs' total powers. */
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

  /** Adds the same over each receiver's e to `harvests`, for a search: a cell of many pairs gets about five digits. */
  addHarvests(q: Reals, pairPower: Reals, harvests: Reals): void {
    if (this.hasManyPairs) return this.single.addHarvests(q, pairPower, harvests, false);
    const received = this.received;
    received.fill(0, this.pairCount);
    this.addReceived(q, pairPower, received);
    for (let r = 0; r < this.pairStride; r += 2)
      harvests.setTwo(r, mulAdd(received.two(r), this.inverseInput.two(r), harvests.two(r)));
  }

  /** Whether the cell has so many pairs that its Newton systems are solved by products with the `single` gains. */
  @inline get hasManyPairs(): bool {
    return this.pairCount > tuning.MOST_DENSE_PAIRS;
  }

  get single(): SingleGains {
    if (this.madeSingle) return this.madeSingle!;
    const scales = Reals.zeros(this.pairCount);
    for (let r = 0; r < this.pairCount; r++)
      scales[r] = this.pairs[r].askedInput > 0 ? 1 / this.pairs[r].askedInput : 0;
    this.madeSingle = new SingleGains(
      this.channelCount,
      this.pairCount,
      this.userGain,
      this.pairGain,
      scales,
      this.inverseInput,
    );
    return this.madeSingle!;
  }

  /** z: user j's SINR. */
  @inline userSinr(i: i32, j: i32, p: f64, q: f64): f64 {
    return (this.uplink[j] * q) / (this.link(i, j).b * p + 1);
  }
}
