// The scaled problem by channel, for the proof and the polish. A channel's links are the pairs, in their order, and then its
// user, if there are users.
//
//   SINR_k = own_k p_k / (noise_k + sum over l != k of g_lk p_l)
import { Presolve } from "../decomposition/presolve";
import { Reals } from "../math/arrays";
import { larger } from "../math/scalar";
import { even } from "../math/simd";
import { Model } from "../model/model";
import { Reception } from "../model/reception";

export class Network {
  readonly pairCount: i32;
  readonly channelCount: i32;
  /** The links of one channel, and that count rounded up to whole vectors. */
  readonly width: i32;
  readonly stride: i32;
  /** The user's link, or -1. */
  readonly user: i32;
  /** The presolve's limits on each pair's number of channels. */
  readonly leastChannels: Reals;
  readonly mostChannels: Reals;

  constructor(
    readonly model: Model,
    presolve: Presolve,
  ) {
    const width = model.pairCount + <i32>model.hasUsers;
    this.pairCount = model.pairCount;
    this.channelCount = model.channelCount;
    this.width = width;
    this.stride = even(width);
    this.user = model.hasUsers ? model.pairCount : -1;
    this.leastChannels = presolve.least;
    this.mostChannels = presolve.most;
  }

  /** A user whose rate does not count has the gain 1, so that its floor is the model's v. */
  @inline own(k: i32, j: i32): f64 {
    return k != this.user ? this.model.link(k, j).a : this.model.userWeight[j] > 0 ? this.model.uplink[j] : 1;
  }

  /** What each pair's receiver gets from another link's transmitter k on channel j. */
  @inline toPairs(k: i32, j: i32): Reals {
    return k == this.user ? this.model.fromUser(j) : this.model.fromPair(k, j);
  }

  /** g_kl */
  @inline gain(k: i32, l: i32, j: i32): f64 {
    return l != this.user ? this.toPairs(k, j)[l] : k != l ? this.model.link(k, j).b : 0;
  }

  /** Adds what each other link's receiver gets from transmitter k at this power. */
  @inline addInterference(k: i32, j: i32, p: f64, interference: Reals): void {
    interference.addScaled(p, this.toPairs(k, j), this.pairCount);
    if (this.user >= 0) interference[this.user] += p * this.gain(k, this.user, j);
  }

  @inline hasLevels(k: i32): bool {
    return this.model.levels.count > 0 && k != this.user;
  }

  /** The most that any receiver gets from transmitter k on channel j, and at least the noise. */
  reach(k: i32, j: i32): f64 {
    let most = larger(1, this.own(k, j));
    for (let l = 0; l < this.width; l++) most = larger(most, this.gain(k, l, j));
    return most;
  }

  /** Link k's SINR floor on channel j. */
  @inline floorOf(k: i32, j: i32, reception: Reception): f64 {
    return k == this.user ? this.model.userFloor[j] * this.own(k, j) : reception.floor[k];
  }

  /** Whether it matters that a sub-link of pair i is on, even with a power near 0. */
  isOnOff(i: i32): bool {
    if (this.model.levels.count > 0 || this.model.places < this.pairCount) return true;
    return this.mostChannels[i] < <f64>this.channelCount || this.floor(i, 0) > 0;
  }

  /** Whether pair i's rate floor is part of `floor`, because one sub-link must carry it. */
  @inline hasOneChannel(i: i32): bool {
    return this.mostChannels[i] <= 1;
  }

  noise(i: i32, t: f64): f64 {
    return this.model.receiver(i).noise(t);
  }

  rateFactor(i: i32, t: f64): f64 {
    return this.model.receiver(i).rateFactor(t);
  }

  /** The SINR floor of pair i's sub-links. */
  floor(i: i32, t: f64): f64 {
    return this.model.receiver(i).linkFloor(t, this.hasOneChannel(i));
  }

  /** The input that pair i's receiver needs. */
  need(i: i32, t: f64): f64 {
    return this.model.pairs[i].need(t);
  }

  /** The best t that this input allows, or Infinity. */
  leastSplit(i: i32, input: f64): f64 {
    return larger(this.model.pairs[i].leastT(input, false), this.model.receiver(i).leastT);
  }
}
