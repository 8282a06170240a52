// The links that are on, on one channel, packed side by side. All work on them is free of the number of pairs that are off.
import { FAINT, GENEROUS } from "../../allowances";
import { Ints, Reals, Records, records } from "../../math/arrays";
import { RowSum } from "../../math/row-sum";
import { clamp, larger, smaller } from "../../math/scalar";
import { even, lane, lanes, splat } from "../../math/simd";
import { Model } from "../../model/model";
import { WorkLimit } from "../../solvers/work-limit";
import { LinkTerms, Terms } from "./link-terms";

/** The arrays of the state that a failed move undoes. */
const STATE_ARRAYS = 7;
const TERMS_BYTES = offsetof<LinkTerms<f64>>();

export class ActiveLinks {
  channel: i32 = 0;
  count: i32 = 0;
  /** Each link's pair, and each pair's link or -1. */
  readonly pair: Ints;
  readonly linkOf: Ints;
  readonly user: LinkTerms<f64> = records<LinkTerms<f64>>(1)[0];
  /** A link whose power is 0 has gone off, and waits for `keep`. */
  readonly power: Reals;
  /** What the other pairs put into a link's receiver. */
  readonly interference: Reals;
  /** The pull is d worth / d ln SINR, and the harm what a unit of interference costs: pull / disturbance. */
  readonly pull: Reals;
  readonly harm: Reals;
  /** What a unit of a link's power costs the other pairs, and what it cost them and the user at the last step. */
  readonly toll: Reals;
  readonly tax: Reals;
  /** In nats, at the last measurement. */
  readonly rate: Reals;
  q: f64 = 1;
  /** The part of the price of interference at the base station that is due to the ends of the user's range. */
  strain: f64 = 0;

  private scalars: Records<LinkTerms<f64>>;
  private vectors: Records<LinkTerms<v128>>;
  private stride: i32;
  /** By transmitter, and by receiver. */
  private gains: Reals;
  private transposed: Reals;
  private rowSum: RowSum;
  private kept: Reals;
  private keptUser: v128 = splat(0);

  constructor(
    readonly model: Model,
    readonly terms: Terms,
    private work: WorkLimit,
  ) {
    // One more link than fits may wait for a swap.
    const stride = even(model.places + 2);
    const state = Reals.zeros(STATE_ARRAYS * stride);
    this.stride = stride;
    this.pair = Ints.zeros(stride);
    this.linkOf = Ints.scratch(model.pairCount);
    this.power = state;
    this.pull = state.from(stride);
    this.harm = state.from(2 * stride);
    this.interference = state.from(3 * stride);
    this.toll = state.from(4 * stride);
    this.tax = state.from(5 * stride);
    this.rate = state.from(6 * stride);
    this.kept = Reals.zeros(STATE_ARRAYS * stride);
    this.scalars = records<LinkTerms<f64>>(stride);
    this.vectors = records<LinkTerms<v128>>(stride >> 1);
    this.gains = Reals.zeros(stride * stride);
    this.transposed = Reals.zeros(stride * stride);
    this.rowSum = new RowSum(stride);
    this.linkOf.fill(-1, model.pairCount);
  }

  @inline at(n: i32): LinkTerms<f64> {
    return this.scalars[n];
  }

  /** Links n and n + 1, for an even n. */
  @inline two(n: i32): LinkTerms<v128> {
    return this.vectors[n >> 1];
  }

  /** The gains from link n's transmitter, and those to its receiver. */
  @inline from(n: i32): Reals {
    return this.gains.from(n * this.stride);
  }

  @inline to(n: i32): Reals {
    return this.transposed.from(n * this.stride);
  }

  /** Becomes channel j with no pair on. */
  open(j: i32, q: f64, strain: f64): void {
    for (let n = 0; n < this.count; n++) this.linkOf[this.pair[n]] = -1;
    this.count = 0;
    this.channel = j;
    clear(this.user);
    this.terms.describeUser(this.user);
    this.q = clamp(q, this.user.low, this.user.high);
    this.strain = strain;
  }

  /** Adds pair i's link with no power yet, and returns its number; or -1 if the pair may not use the channel. */
  push(i: i32): i32 {
    const model = this.model;
    const n = this.count;
    const link = this.at(n);
    const given = model.link(i, this.channel);
    clear(link);
    link.own = given.a;
    link.fromUser = given.h;
    link.toBase = given.b;
    link.fairBase = link.fairScale = link.dueBase = link.dueScale = 1;
    if (!this.terms.describe(i, link)) return -1;
    link.firstWeight += link.weight;
    if (link.floor > 0) {
      link.floorPerGain = link.floor / link.own;
      link.inverseHigh = 1 / link.high;
    }
    this.spread(n);
    this.pair[n] = i;
    this.linkOf[i] = n;
    this.count++;

    const stride = this.stride;
    const pair = this.pair;
    const allGains = model.fromPair(0, this.channel);
    const pairStride = model.pairStride;
    const sent = allGains.from(i * pairStride);
    const from = this.from(n);
    const to = this.to(n);
    const gains = this.gains.from(n);
    const transposed = this.transposed.from(n);
    for (let m = 0; m <= n; m++) {
      const caused = sent[pair[m]];
      const heard = allGains[pair[m] * pairStride + i];
      from[m] = caused;
      transposed[m * stride] = caused;
      to[m] = heard;
      gains[m * stride] = heard;
    }
    this.clearState(n);
    if (!(n & 1)) this.clearState(n + 1);
    this.interference[n] = to.dot(this.power, n + 1);
    this.toll[n] = from.dot(this.harm, n + 1);
    this.tax[n] = this.toll[n];
    this.kept[3 * stride + n] = this.interference[n];
    this.kept[4 * stride + n] = this.toll[n];
    this.work.spend((n >> 2) - 42);
    return n;
  }

  /** Takes off the last link, whose power must no longer count in the others' interference. */
  pop(): void {
    const n = --this.count;
    this.linkOf[this.pair[n]] = -1;
    this.clearState(n);
  }

  /** A lane that holds no link must have no power, no pull and no harm. */
  @inline private clearState(n: i32): void {
    for (let at = n; at < 3 * this.stride; at += this.stride) {
      this.power[at] = 0;
      this.kept[at] = 0;
    }
  }

  /** Sets link n's power, and the interference that it causes. */
  @inline shift(n: i32, p: f64): void {
    this.interference.addScaled(p - this.power[n], this.from(n), this.count);
    this.power[n] = p;
  }

  /** Raises all powers by one factor until one is at its highest. Where power is free that never loses, and the power control does it slowly. */
  raiseAll(): void {
    let fullest = this.model.hasUsers ? this.q / this.user.high : 0;
    if (this.terms.onLevels) return;
    for (let n = 0; n < this.count; n++)
      if (this.power[n] > FAINT) fullest = larger(fullest, this.power[n] / this.at(n).high);
    for (let n = 0; n < this.count; n++)
      if (this.power[n] > FAINT) this.shift(n, smaller(this.power[n] / fullest, this.at(n).high));
    if (this.model.hasUsers) this.q /= fullest;
  }

  /** The power nearest to p, in decibels, that link n may send while it is on. */
  allowed(n: i32, p: f64): f64 {
    const link = this.at(n);
    const within = clamp(p, larger(link.low, FAINT), link.high);
    if (!this.terms.onLevels) return within;
    const below = this.model.levels.atMost(this.pair[n], within);
    const above = this.model.levels.atLeast(this.pair[n], within);
    return within * within > below * above && above <= link.high ? above : below;
  }

  /** Link n's noise and interference. */
  @inline disturbance(n: i32): f64 {
    return this.at(n).noise + this.at(n).fromUser * this.q + larger(0, this.interference[n]);
  }

  /** Whether the user can meet its floor. */
  get isBearable(): bool {
    let atBase: f64 = 0;
    if (!this.model.hasUsers) return true;
    for (let n = 0; n < this.count; n++) atBase += this.power[n] * this.at(n).toBase;
    return this.model.userFloor[this.channel] * (1 + atBase) <= GENEROUS * this.user.high;
  }

  /** Each adds what these changes in the powers, or in the harms, bring about. It returns how many are not 0. */
  @inline addInterference(changes: Reals): i32 {
    return this.rowSum.addTo(this.interference, changes, this.gains, this.stride, this.count);
  }

  @inline addTolls(changes: Reals): i32 {
    return this.rowSum.addTo(this.toll, changes, this.transposed, this.stride, this.count);
  }

  /** Drops the links that have gone off, and makes this the state that `undo` returns to. */
  keep(): void {
    for (let n = this.count - 1; n >= 0; n--) if (this.power[n] == 0) this.remove(n);
    this.copyState(this.kept, this.power);
    this.keptUser = lanes(this.q, this.strain);
  }

  undo(): void {
    this.copyState(this.power, this.kept);
    this.q = lane(this.keptUser, 0);
    this.strain = lane(this.keptUser, 1);
  }

  @inline private copyState(target: Reals, source: Reals): void {
    const stride = this.stride;
    const count = this.count;
    for (let at = 0; at < STATE_ARRAYS * stride; at += stride) target.from(at).copy(source.from(at), count);
  }

  /** The last link takes number n. */
  private remove(n: i32): void {
    const last = this.count - 1;
    const stride = this.stride;
    const i = this.pair[last];
    if (n < last) {
      this.pair[last] = this.pair[n];
      this.pair[n] = i;
      this.linkOf[i] = n;
      memory.copy(changetype<usize>(this.at(n)), changetype<usize>(this.at(last)), TERMS_BYTES);
      this.spread(n);
      for (let at = 0; at < STATE_ARRAYS * stride; at += stride) this.power[at + n] = this.power[at + last];
      this.from(n).copy(this.from(last), last + 1);
      this.to(n).copy(this.to(last), last + 1);
      for (let m = 0; m < last; m++) {
        this.from(m)[n] = this.from(m)[last];
        this.to(m)[n] = this.to(m)[last];
      }
    }
    this.pop();
  }

  /** Copies link n's terms into its lane. */
  private spread(n: i32): void {
    const source = changetype<usize>(this.at(n));
    const target = changetype<usize>(this.two(n)) + ((<usize>(n & 1)) << 3);
    for (let at: usize = 0; at < TERMS_BYTES; at += 16) {
      store<u64>(target + 2 * at, load<u64>(source + at));
      store<u64>(target + 2 * at, load<u64>(source + at, 8), 16);
    }
  }
}

@inline
function clear(link: LinkTerms<f64>): void {
  for (let at: usize = 0; at < TERMS_BYTES; at += 16) v128.store(changetype<usize>(link) + at, splat(0));
}
