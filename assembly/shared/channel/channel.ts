// The problem of one channel. Powers are scaled to [0, 1], rates are in nats, and a link is on where its power is above 0.
//
//   maximise     sum over the links that are on of   w_i ln(1 + SINR_i) - price_i p_i + bonus_i
//   with         SINR_i = a_i p_i / (noise_i + sum over k != i of g_ki p_k)
//   such that    SINR_i >= floor_i and least_i <= p_i <= most_i for each link that is on, and at most `maxActive` are.
import { FAINT, FLOOR_TOLERANCE } from "../../allowances";
import { Ints, Reals } from "../../math/arrays";
import { logOnePlus } from "../../math/elementary";
import { RowSum } from "../../math/row-sum";
import { clamp, larger } from "../../math/scalar";
import { even } from "../../math/simd";
import { levelAtLeast, levelAtMost } from "../../model/levels";

export enum LinkState {
  Free,
  Off,
  On,
}

/** The data, which its owner writes directly. It starts as the plain sum rate, with all gains 0. */
export class Channel {
  /** The number of links. The owner may lower it from `capacity`, to use one object for several channels. */
  count: i32;
  readonly stride: i32;
  /** a, above 0. */
  readonly own: Reals;
  /** Above 0. */
  readonly noise: Reals;
  /** w, at least 0. */
  readonly weight: Reals;
  readonly price: Reals;
  readonly bonus: Reals;
  readonly floor: Reals;
  readonly least: Reals;
  readonly most: Reals;
  /** A `LinkState` for each link. */
  readonly state: Ints;
  /** The most links that may be on, not counting `user`. */
  maxActive: i32;
  /** The cellular user's link, whose state must be `On`; or -1. */
  user: i32 = -1;
  /** How many power levels each link has; 0 where it may send at any power. */
  readonly levelCount: Ints;
  private levelTable: Reals;
  private gains: Reals;

  /** From `prepare`: each link's range of power while it is on, which is [0, 0] if it cannot be. */
  readonly lowest: Reals;
  readonly highest: Reals;
  hasFloors: bool = false;
  hasLevels: bool = false;
  limitsActive: bool = false;
  /** Whether raising all powers by one factor is always allowed up to a cap, and never a loss. */
  favoursPower: bool = false;
  private transposed: Reals;
  private disturbance: Reals;
  private rowSum: RowSum;

  constructor(
    readonly capacity: i32,
    readonly levelCapacity: i32 = 0,
  ) {
    const stride = even(capacity);
    this.count = capacity;
    this.maxActive = capacity;
    this.stride = stride;
    this.own = filled(1, capacity);
    this.noise = filled(1, capacity);
    this.weight = filled(1, capacity);
    this.price = Reals.zeros(capacity);
    this.bonus = Reals.zeros(capacity);
    this.floor = Reals.zeros(capacity);
    this.least = Reals.zeros(capacity);
    this.most = filled(1, capacity);
    this.state = Ints.zeros(capacity);
    this.levelCount = Ints.zeros(capacity);
    this.levelTable = Reals.zeros(capacity * levelCapacity);
    this.gains = Reals.zeros(stride * stride);
    this.lowest = Reals.zeros(capacity);
    this.highest = Reals.zeros(capacity);
    this.transposed = Reals.zeros(stride * stride);
    this.disturbance = Reals.zeros(capacity);
    this.rowSum = new RowSum(capacity);
  }

  /** g_ki for each receiver i. Entry k stays 0. */
  @inline from(k: i32): Reals {
    return this.gains.from(k * this.stride);
  }

  /** Link k's levels, rising and above 0. Those outside its range of power are not used. */
  @inline levels(k: i32): Reals {
    return this.levelTable.from(k * this.levelCapacity);
  }

  /** g_ki for each transmitter k, as of the last `prepare`. */
  @inline to(i: i32): Reals {
    return this.transposed.from(i * this.stride);
  }

  /** Becomes the problem of these links of another channel, alone. */
  takeLinks(whole: Channel, links: Ints, count: i32): void {
    this.count = count;
    this.maxActive = whole.maxActive;
    this.user = -1;
    for (let i = 0; i < count; i++) {
      const k = links[i];
      if (k == whole.user) this.user = i;
      this.own[i] = whole.own[k];
      this.noise[i] = whole.noise[k];
      this.weight[i] = whole.weight[k];
      this.price[i] = whole.price[k];
      this.bonus[i] = whole.bonus[k];
      this.floor[i] = whole.floor[k];
      this.least[i] = whole.least[k];
      this.most[i] = whole.most[k];
      this.state[i] = whole.state[k];
      this.levelCount[i] = whole.levelCount[k];
      for (let level = 0; level < whole.levelCount[k]; level++) this.levels(i)[level] = whole.levels(k)[level];
      for (let j = 0; j < count; j++) this.from(i)[j] = whole.from(k)[links[j]];
    }
  }

  /** Derives what the solvers read from what the owner wrote. */
  prepare(): void {
    const count = this.count;
    let usable = 0;
    this.hasFloors = false;
    this.hasLevels = false;
    this.favoursPower = true;
    this.highest.fill(0, count);
    for (let k = 0; k < count; k++) {
      const row = this.from(k);
      for (let i = 0; i < count; i++) this.to(i)[k] = row[i];
      const least = this.levelAtLeast(k, this.least[k]);
      const most = this.levelAtMost(k, larger(this.most[k], FAINT));
      this.lowest[k] = 0;
      if (this.state[k] == LinkState.Off || least > most) continue;
      this.lowest[k] = least;
      this.highest[k] = most;
      usable += <i32>(k != this.user);
      if (this.floor[k] > 0) this.hasFloors = true;
      if (this.levelCount[k] > 0) this.hasLevels = true;
      if (this.price[k] > 0 || this.levelCount[k] > 0) this.favoursPower = false;
    }
    this.limitsActive = usable > this.maxActive;
  }

  /** Whether being on at all asks link k for some power. */
  hasThreshold(k: i32): bool {
    return this.floor[k] > 0 || this.lowest[k] > 0;
  }

  /** How many links are on, the user apart. */
  activeIn(power: Reals): i32 {
    let active = 0;
    for (let k = 0; k < this.count; k++) active += <i32>(power[k] > 0 && k != this.user);
    return active;
  }

  /** The least power from p up that link k's levels allow, or Infinity. */
  levelAtLeast(k: i32, p: f64): f64 {
    return levelAtLeast(this.levels(k), this.levelCount[k], p);
  }

  /** The greatest power up to p that link k's levels allow, or 0. */
  levelAtMost(k: i32, p: f64): f64 {
    return levelAtMost(this.levels(k), this.levelCount[k], p);
  }

  /** The power that link k may use that is nearest to p, in decibels. */
  nearestPower(k: i32, p: f64): f64 {
    const within = clamp(p, larger(this.lowest[k], FAINT), this.highest[k]);
    const below = this.levelAtMost(k, within);
    const above = this.levelAtLeast(k, within);
    return within * within > below * above ? above : below;
  }

  /** disturbance_i += sum over k of g_ki power_k. Returns how many powers are not 0. */
  @inline addInterference(power: Reals, disturbance: Reals): i32 {
    return this.rowSum.addTo(disturbance, power, this.gains, this.stride, this.count);
  }

  /** toll_k += sum over i of g_ki harm_i. Returns how many harms are not 0. */
  @inline addTolls(harm: Reals, toll: Reals): i32 {
    return this.rowSum.addTo(toll, harm, this.transposed, this.stride, this.count);
  }

  /** Writes the noise and interference at each receiver. */
  disturb(power: Reals, disturbance: Reals): void {
    disturbance.copy(this.noise, this.count);
    this.addInterference(power, disturbance);
  }

  /** The objective, or -Infinity if the powers break a constraint. */
  valueOf(power: Reals): f64 {
    const disturbance = this.disturbance;
    let value: f64 = 0;
    this.disturb(power, disturbance);
    for (let i = 0; i < this.count; i++) {
      const p = power[i];
      if (this.state[i] == (p > 0 ? LinkState.Off : LinkState.On)) return -Infinity;
      if (p == 0) continue;
      const sinr = (this.own[i] * p) / disturbance[i];
      if (!(p >= this.least[i] && p <= larger(this.most[i], FAINT)) || this.levelAtMost(i, p) != p) return -Infinity;
      if (sinr < (1 - FLOOR_TOLERANCE) * this.floor[i]) return -Infinity;
      value += this.weight[i] * logOnePlus(sinr) - this.price[i] * p + this.bonus[i];
    }
    return this.activeIn(power) > this.maxActive ? -Infinity : value;
  }
}

function filled(value: f64, count: i32): Reals {
  const values = Reals.scratch(count);
  values.fill(value, count);
  return values;
}
