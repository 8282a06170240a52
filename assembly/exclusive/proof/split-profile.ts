// Bounds max over t of S(t, lambda(t)) - mu / t for one pair, by chords between knots.
import { Reals, Records, records, scratchRecords } from "../../math/arrays";
import { clamp, larger, smaller } from "../../math/scalar";
import { WorkLimit } from "../../solvers/work-limit";
import { LinkPrices } from "../pricing/link-prices";
import { DualPoint } from "../dual-point";
import * as tuning from "../../tuning";
import { PairSurplus } from "./pair-surplus";

export const MOST_KNOTS = 40;
/** A slope in lambda under this is rounding; following it would take lambda, and the allowance for rounding, far out. */
const FLAT: f64 = 1e-4;

/** A line under a knot's surplus, as a function of lambda. */
@unmanaged
class Tangent {
  slope: f64;
  offset: f64;
}

/** S at one t. A pair's knots form a list in order of t. */
@unmanaged
export class Knot {
  t: f64;
  surplus: f64;
  /** The bound from here to the next knot, and where it is reached. */
  ceiling: f64;
  peak: f64;
  /** How far S may rise over its chord on the way there. */
  lift: f64;
  next: i32;
  private padding: i32;
}

export class SplitProfile {
  /** The last pair's knots: how many, and the one of least t. */
  readonly knots: Records<Knot> = scratchRecords<Knot>(MOST_KNOTS);
  count: i32 = 0;
  first: i32 = 0;
  /** How far its best t lifts the bound above t0, and that t. */
  excess: f64 = 0;
  peak: f64 = 0;
  private nets: Reals;
  private tangents: Records<Tangent> = records<Tangent>(2);
  /** lambda at t0, and the part of it that is not expected to change with s. */
  private lambda: f64 = 0;
  private steady: f64 = 0;
  private elasticity: f64 = 0;
  private s0: f64 = 0;
  private noise: f64 = 0;
  private pair: i32 = 0;

  constructor(
    private prices: LinkPrices,
    readonly surplus: PairSurplus,
    private work: WorkLimit,
  ) {
    this.nets = Reals.scratch(MOST_KNOTS * prices.model.channelStride);
  }

  /** The row's `net` at knot k. */
  @inline netAt(k: i32): Reals {
    return this.nets.from(k * this.prices.model.channelStride);
  }

  /** Divides the interval with the highest ceiling, until that is within `tolerance` of a value reached. */
  maximise(point: DualPoint, i: i32, tolerance: f64): f64 {
    const domain = this.prices.domain;
    const knots = this.knots;
    const low = domain.splits.low[i];
    const high = domain.splits.high[i];
    const mu = point.multipliers.harvest[i];
    const t0 = clamp(point.t0[i], low, high);
    this.readBudgetMultiplier(point, i);
    this.count = this.first = 0;
    this.excess = 0;
    this.peak = t0;
    const start = this.addKnot(t0, -1, Infinity);
    const atT0 = start.surplus - (mu > 0 ? mu / t0 : 0);
    start.ceiling = atT0;
    if (low == high || atT0 == -Infinity) return atT0;

    if (t0 < high) {
      start.next = this.count;
      this.addKnot(high, -1, atT0 + mu / high);
      this.setCeiling(start, mu);
    }
    if (t0 > low) {
      this.first = this.count;
      this.setCeiling(this.addKnot(low, 0, atT0 + mu / low), mu);
    }
    let reached = atT0;
    let worst = this.highestCeiling();
    while (this.count < MOST_KNOTS && !this.work.expired && worst.ceiling > reached + tolerance) {
      const next = worst.next;
      const t = splitPoint(worst.t, knots[next].t, worst.peak, this.noise);
      if (!(t > worst.t && t < knots[next].t)) break;
      worst.next = this.count;
      this.setCeiling(this.addKnot(t, next, reached + mu / t), mu);
      this.setCeiling(worst, mu);
      for (let k = 0; k < this.count; k++) reached = larger(reached, knots[k].surplus - mu / knots[k].t);
      worst = this.highestCeiling();
    }
    this.excess = worst.ceiling - atT0;
    this.peak = worst.peak;
    return worst.ceiling;
  }

  /** As s grows, the price of power is expected to fall so that the pair's channels keep their worth. */
  private readBudgetMultiplier(point: DualPoint, i: i32): void {
    const prices = this.prices;
    const pair = prices.model.pairs[i];
    const terms = prices.pairs[i];
    const net = terms.cost - terms.ownEnergy * pair.bestGain;
    this.lambda = point.multipliers.budget[i];
    this.steady = this.lambda - net;
    this.elasticity = net > 0 ? smaller(1, point.splitWeight(i, terms.w) / net) : 0;
    this.noise = pair.noise;
    this.pair = i;
    this.s0 = pair.noise + point.t0[i];
  }

  /** Any lambda >= 0 is valid at a knot. While the knot lies above `enough`, a few cutting-plane steps seek a better. */
  private addKnot(t: f64, next: i32, enough: f64): Knot {
    const net = this.netAt(this.count);
    const knot = this.knots[this.count++];
    const falling = this.tangents[0];
    const rising = this.tangents[1];
    const growth = 1 + this.elasticity * ((this.noise + t) / this.s0 - 1);
    let lambda = this.lambda > 0 ? larger(0, this.steady + (this.lambda - this.steady) / growth) : 0;
    falling.slope = rising.slope = 0;
    knot.t = t;
    knot.next = next;
    knot.surplus = Infinity;
    for (let step = 0; step < tuning.MOST_LAMBDAS; step++) {
      const surplus = this.surplus.at(t, lambda);
      const slope = 1 - this.surplus.spent;
      if (surplus < knot.surplus) {
        knot.surplus = surplus;
        net.copy(this.surplus.net, this.surplus.row.count);
      }
      if (!(knot.surplus > enough) || abs(slope) < FLAT || (slope > 0 && lambda == 0) || this.work.expired) break;
      const tangent = slope < 0 ? falling : rising;
      tangent.slope = slope;
      tangent.offset = surplus - slope * lambda;
      if (falling.slope < 0 && rising.slope > 0) {
        lambda = larger(0, (falling.offset - rising.offset) / (rising.slope - falling.slope));
        const mostGain = knot.surplus - (falling.offset + falling.slope * lambda);
        if (mostGain < 0.2 * (knot.surplus - enough)) break;
      } else {
        // Step a little past where the tangent reaches `enough`, but not far for lambda's size.
        const size = lambda > 0 ? larger(abs(lambda - this.steady), 0.1 * lambda) : Infinity;
        lambda = larger(0, lambda + clamp((-1.5 * (surplus - enough)) / slope, -0.3 * size, 0.3 * size));
      }
    }
    return knot;
  }

  /** Between two knots the surplus lies under its chord plus the lift, and chord(t) - mu / t peaks at t = sqrt(mu / fall). */
  private setCeiling(left: Knot, mu: f64): void {
    const right = this.knots[left.next];
    const fall = (left.surplus - right.surplus) / (right.t - left.t);
    const t = fall > 0 ? clamp(sqrt(mu / fall), left.t, right.t) : right.t;
    left.peak = t;
    left.lift =
      fall > 0 && left.surplus < Infinity
        ? (left.surplus - right.surplus) * this.prices.model.receiver(this.pair).bulge(left.t, right.t)
        : 0;
    left.ceiling = (t == right.t ? right.surplus : left.surplus - fall * (t - left.t)) - mu / t + left.lift;
    if (left.lift > 0) left.ceiling = smaller(left.ceiling, left.surplus - mu / right.t);
  }

  private highestCeiling(): Knot {
    let highest = -1;
    for (let k = 0; k < this.count; k++) {
      const knot = this.knots[k];
      if (knot.next >= 0 && (highest < 0 || !(knot.ceiling <= this.knots[highest].ceiling))) highest = k;
    }
    return this.knots[highest];
  }
}

/** Near the peak, but well inside the interval; a long interval is cut where s has grown by a fixed factor. */
function splitPoint(left: f64, right: f64, peak: f64, noise: f64): f64 {
  if (noise + right > 9 * (noise + left)) return larger(3 * (noise + left), sqrt(noise * (noise + peak))) - noise;
  return clamp(peak, left + 0.25 * (right - left), right - 0.25 * (right - left));
}
