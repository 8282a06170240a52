import { Ints, Reals } from "../math/arrays";
import { even } from "../math/simd";
import { IDLE } from "../model/allocation";
import * as tuning from "../tuning";

/**
 * The MILP master (P2.2): maximise the least of the cuts b_k + c_k . x, over reuse variables x in {0, 1} that give each
 * channel at most one pair, each pair a count within its limits, and all pairs `total` channels together.
 * Arrays over links run pair by pair. A last row, of pair `pairCount`, stands for leaving a channel idle.
 */
export class Milp {
  /** A pair's limits are at most 1 apart. */
  readonly least: Ints;
  readonly most: Ints;
  total: i32 = 0;
  cutCount: i32 = 0;
  readonly constants: Reals = Reals.zeros(tuning.MOST_CUTS);
  /** For each link: 0, or -Infinity where its x must be 0. */
  readonly barred: Reals;
  readonly stride: i32;
  private coefficients: Reals;

  constructor(
    readonly pairCount: i32,
    readonly channelCount: i32,
  ) {
    const stride = even(channelCount);
    this.stride = stride;
    this.least = Ints.zeros(pairCount);
    this.most = Ints.zeros(pairCount);
    this.barred = Reals.zeros((pairCount + 1) * stride);
    this.coefficients = Reals.zeros(tuning.MOST_CUTS * (pairCount + 1) * stride);
  }

  @inline at(i: i32, j: i32): i32 {
    return i * this.stride + j;
  }

  /** Cut k's coefficient for each link. */
  @inline cut(k: i32): Reals {
    return this.coefficients.from(k * (this.pairCount + 1) * this.stride);
  }

  /** Cut k's value at an assignment. */
  value(k: i32, owner: Ints): f64 {
    const cut = this.cut(k);
    let sum = this.constants[k];
    for (let j = 0; j < this.channelCount; j++) if (owner[j] != IDLE) sum += cut[this.at(owner[j], j)];
    return sum;
  }
}
