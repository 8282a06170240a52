// One pair's part of the Lagrangian at a given split and price of power:
//
//   S(t, lambda) = lambda + the largest sum of phi_j - pi_j over the sets of channels that the domain allows the pair
import { Ints, Reals } from "../../math/arrays";
import { larger, smaller } from "../../math/scalar";
import { partitionAt, placeOfLargest } from "../../math/select";
import { Objective } from "../../objective/objective";
import { WorkLimit } from "../../solvers/work-limit";
import * as tuning from "../../tuning";
import { LinkPrices } from "../pricing/link-prices";
import { PairRow } from "../pricing/pair-row";

export class PairSurplus {
  readonly row: PairRow;
  /** phi - pi + sigma for each link of the row; sigma prices the count, so that the best set is the links above 0. */
  readonly net: Reals;
  /** 1 for a link whose channel allows no other owner. */
  readonly forced: Ints;
  /** The best set's sum of p. */
  spent: f64 = 0;
  /** The largest lambda + |sigma| since `select`. */
  largestPrice: f64 = 0;
  private pair: i32 = 0;
  private forcedCount: i32 = 0;
  private fixedCost: f64 = 0;
  private margin: f64 = 0;
  private tolerance: f64 = 0;
  private ranked: Reals;
  /** `forced`, for each channel. */
  private decided: Ints;

  constructor(
    private prices: LinkPrices,
    private pi: Reals,
    private objective: Objective,
    work: WorkLimit,
  ) {
    const channels = prices.model.channelCount;
    this.row = new PairRow(prices, work);
    this.net = Reals.scratch(channels);
    this.forced = Ints.zeros(channels);
    this.decided = Ints.zeros(channels);
    this.ranked = Reals.scratch(channels);
  }

  /** Call when the domain has changed. */
  readDomain(): void {
    for (let j = 0; j < this.prices.model.channelCount; j++)
      this.decided[j] = <i32>(this.prices.domain.choices(j) == 1);
  }

  /** Turns to pair i, whose terms hold this lambda. `tolerance` is for each link's ceiling. */
  select(i: i32, lambda: f64, tolerance: f64): void {
    const prices = this.prices;
    const terms = prices.pairs[i];
    const row = this.row;
    row.select(i);
    this.pair = i;
    this.fixedCost = terms.cost - lambda;
    this.margin = terms.sigma + tuning.FAR_FROM_WINNING * this.objective.unit;
    this.tolerance = tolerance;
    this.largestPrice = 0;
    this.forcedCount = 0;
    terms.sigma = 0;
    for (let k = 0; k < row.count; k++) {
      this.forced[k] = this.decided[row.at(k).channel];
      this.forcedCount += this.forced[k];
    }
  }

  /** It is jointly convex in t and lambda, and its slope in lambda is 1 - `spent`. */
  at(t: f64, lambda: f64): f64 {
    const prices = this.prices;
    const i = this.pair;
    const row = this.row;
    const net = this.net;
    const forced = this.forced;
    const pi = this.pi;
    prices.setSplit(i, t);
    prices.pairs[i].cost = this.fixedCost + lambda;
    row.bound(pi, this.margin, this.tolerance);
    let count = 0;
    for (let k = 0, links = row.count; k < links; k++) {
      const link = row.at(k);
      const value = max(link.lower.value, link.upper.value) - pi[link.channel];
      net[k] = value;
      count += forced[k] | (<i32>(value > 0));
    }
    const sigma = this.countPrice(count);
    if (!isFinite(sigma)) return -abs(sigma);
    let sum = lambda - sigma * prices.domain.countLimit(i, sigma);
    let spent: f64 = 0;
    for (let k = 0, links = row.count; k < links; k++) {
      const value = net[k] + sigma;
      net[k] = value;
      if (value <= 0 && !forced[k]) continue;
      sum += value;
      spent += row.at(k).best.p;
    }
    this.spent = spent;
    this.largestPrice = larger(this.largestPrice, lambda + abs(sigma));
    return sum;
  }

  /** Midway between the last link that the count's limit takes and the first that it leaves; infinite if none can. */
  private countPrice(count: i32): f64 {
    const domain = this.prices.domain;
    const short = <f64>count < domain.least[this.pair];
    if (!short && <f64>count <= domain.most[this.pair]) return 0;
    const ranked = this.ranked;
    const taken = <i32>(short ? domain.least : domain.most)[this.pair] - this.forcedCount;
    let free = 0;
    for (let k = 0; k < this.row.count; k++)
      if (!this.forced[k] && this.net[k] > -Infinity) ranked[free++] = this.net[k];
    if (taken < 0 || taken > free) return Infinity;
    if (taken > 0) partitionAt(ranked, free, taken - 1);
    const left = ranked.from(taken);
    const room = 2 * this.objective.unit;
    const firstLeft = taken < free ? left[placeOfLargest(left, free - taken)] : ranked[taken - 1] - room;
    const middle = -0.5 * (firstLeft + (taken > 0 ? ranked[taken - 1] : firstLeft + room));
    return short ? larger(0, middle) : smaller(0, middle);
  }
}
