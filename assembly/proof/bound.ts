// A proved upper bound on the domain's optimum, from any prices. docs/bound.md derives it.
import { Reals, Records, records } from "../math/arrays";
import { logOnePlus } from "../math/elementary";
import { clamp, larger, smaller } from "../math/scalar";
import { add, greater, lesser, mul, splat } from "../math/simd";
import { Model } from "../model/model";
import { Clock } from "../clock";
import { Market } from "../pricing/market";
import { PairRow } from "../pricing/pair-row";
import { PricePoint } from "../pricing/price-point";

/** Each term is allowed this relative error: hundreds of times what its few dozen operations can make. */
const ROUNDING: f64 = 1e-12;
const MOST_KNOTS = 40;
const MOST_LAMBDAS = 5;

/** A line under a knot's surplus, as a function of lambda. */
@unmanaged
class Tangent {
  slope: f64;
  offset: f64;
}

/** The pair's surplus with its budget's price added, at one t. Knots form a list in order of t. */
@unmanaged
class Knot {
  t: f64;
  surplus: f64;
  /** The bound from here to the next knot, and where it is reached. */
  ceiling: f64;
  peak: f64;
  next: i32;
  private padding: i32;
}

export class Bound {
  /** For each pair: how far its best t lifts the bound above its anchor, and that t. */
  readonly excess: Reals;
  readonly peak: Reals;
  private model: Model;
  private row: PairRow;
  /** The channels' prices, and each pair's least surplus on them: 0, or -Infinity on a channel that it must use. */
  private pi: Reals;
  private least: Reals;
  private second: Reals;
  private largestLambda: f64 = 0;
  private tangents: Records<Tangent> = records<Tangent>(2);
  private knots: Records<Knot> = records<Knot>(MOST_KNOTS);

  constructor(
    private market: Market,
    private clock: Clock,
  ) {
    const model = market.model;
    this.model = model;
    this.excess = Reals.zeros(model.pairCount);
    this.peak = Reals.zeros(model.pairCount);
    this.row = new PairRow(market);
    this.pi = Reals.zeros(model.channelCount);
    this.least = Reals.zeros(model.channelCount);
    this.second = Reals.zeros(model.channelCount);
  }

  /** `tolerance` is how far, in all, the result may lie above the best that these prices can prove. */
  prove(point: PricePoint, tolerance: f64): f64 {
    const model = this.model;
    const market = this.market;
    const prices = point.prices;
    market.setPrices(prices);
    this.priceChannels(point);
    let bound: f64 = 0;
    let channelSize: f64 = 0;
    for (let j = 0; j < model.channelCount; j++) {
      bound += this.pi[j] + market.energy.user[j] * market.domain.qHigh[j];
      channelSize += this.pi[j] + market.energy.user[j];
    }
    let size = channelSize * <f64>(model.pairCount + 1);
    for (let i = 0; i < model.pairCount; i++) {
      const pair = model.pairs[i];
      if (!pair.served) continue;
      const owed = prices.harvest[i] + prices.rate[i] * pair.minRate + prices.count[i] * market.leastChannels[i];
      bound += this.maximiseOverSplit(point, i, tolerance / <f64>model.pairCount) - owed;
      const rate = (1 + prices.rate[i]) * logOnePlus(pair.bestGain);
      const perLink = rate + this.largestLambda + this.energyPrice(i) + prices.count[i];
      size += owed + perLink * <f64>(model.channelCount + 1);
    }
    bound += ROUNDING * size;
    return isNaN(bound) ? Infinity : bound;
  }

  /** pi_j lies midway between the two best of {0, the pairs' values at their anchors}. */
  private priceChannels(point: PricePoint): void {
    const model = this.model;
    const best = this.pi;
    const second = this.second;
    best.fill(0, model.channelCount);
    second.fill(0, model.channelCount);
    for (let i = 0; i < model.pairCount; i++) {
      if (!model.pairs[i].served) continue;
      this.market.setSplit(i, point.anchor[i], this.market.domain.splits.low[i]);
      this.row.price(i);
      for (let j = 0; j < model.channelCount; j += 2) {
        const value = this.row.value.two(j);
        second.setTwo(j, greater(second.two(j), lesser(value, best.two(j))));
        best.setTwo(j, greater(best.two(j), value));
      }
    }
    for (let j = 0; j < model.channelCount; j += 2) best.setTwo(j, mul(splat(0.5), add(best.two(j), second.two(j))));
  }

  /** What the pair's own power is worth as energy: the part of lambda that does not change with s. */
  @inline private energyPrice(i: i32): f64 {
    return this.market.energy.pair[i] + this.market.energy.received[i] * this.model.pairs[i].bestGain;
  }

  /** A guess at the best lambda for t: as s grows, it falls so that the pair's channels keep their worth. */
  private budgetPrice(point: PricePoint, i: i32, t: f64): f64 {
    const lambda = point.prices.budget[i];
    const net = lambda - this.energyPrice(i);
    if (!(net > 0)) return lambda;
    const elasticity = smaller(1, ((1 + point.prices.rate[i]) * point.sensitivity[i]) / net);
    return lambda - net + net / (1 + elasticity * ((1 + t) / (1 + point.anchor[i]) - 1));
  }

  /** The surplus at lambda, with lambda added. It is convex in lambda, with slope 1 - `row.spent`. */
  private surplusAt(i: i32, lambda: f64): f64 {
    this.market.pairs[i].cost = splat(lambda - this.market.energy.pair[i]);
    this.row.price(i);
    this.clock.spend(this.model.channelCount);
    this.largestLambda = larger(this.largestLambda, lambda);
    return this.row.surplus(this.pi, this.least) + lambda;
  }

  /** Any lambda >= 0 is valid at a knot. While the knot lies above `enough`, a few cutting-plane steps seek a better. */
  private setKnot(k: i32, point: PricePoint, i: i32, t: f64, next: i32, enough: f64): void {
    const knot = this.knots[k];
    const falling = this.tangents[0];
    const rising = this.tangents[1];
    let lambda = this.budgetPrice(point, i, t);
    this.market.setSplit(i, t, this.market.domain.splits.low[i]);
    falling.slope = rising.slope = 0;
    knot.t = t;
    knot.next = next;
    knot.surplus = Infinity;
    for (let step = 0; step < MOST_LAMBDAS; step++) {
      const surplus = this.surplusAt(i, lambda);
      const slope = 1 - this.row.spent;
      knot.surplus = smaller(knot.surplus, surplus);
      if (!(knot.surplus > enough) || slope == 0 || (slope > 0 && lambda == 0)) break;
      const tangent = slope < 0 ? falling : rising;
      tangent.slope = slope;
      tangent.offset = surplus - slope * lambda;
      if (falling.slope < 0 && rising.slope > 0) {
        lambda = larger(0, (falling.offset - rising.offset) / (rising.slope - falling.slope));
        const mostGain = knot.surplus - (falling.offset + falling.slope * lambda);
        if (mostGain < 0.2 * (knot.surplus - enough)) break;
      } else {
        // Step a little past where the tangent reaches `enough`, but not far for lambda's size.
        const size = lambda > 0 ? larger(abs(lambda - this.energyPrice(i)), 0.1 * lambda) : Infinity;
        lambda = larger(0, lambda + clamp((-1.5 * (surplus - enough)) / slope, -0.3 * size, 0.3 * size));
      }
    }
  }

  /** Between two knots the surplus lies under its chord, and chord(t) - mu / t peaks at t = sqrt(mu / fall). */
  private setCeiling(left: Knot, mu: f64): void {
    const right = this.knots[left.next];
    const fall = (left.surplus - right.surplus) / (right.t - left.t);
    const t = fall > 0 ? clamp(sqrt(mu / fall), left.t, right.t) : right.t;
    left.peak = t;
    left.ceiling = (t == right.t ? right.surplus : left.surplus - fall * (t - left.t)) - mu / t;
  }

  /** An upper bound on max_t surplus(t) - mu / t, by splitting the interval with the highest ceiling. */
  private maximiseOverSplit(point: PricePoint, i: i32, tolerance: f64): f64 {
    const domain = this.market.domain;
    const knots = this.knots;
    const low = domain.splits.low[i];
    const high = domain.splits.high[i];
    const mu = point.prices.harvest[i];
    const anchor = clamp(point.anchor[i], low, high);
    for (let j = 0; j < this.model.channelCount; j++) this.least[j] = domain.owner[j] == i ? -Infinity : 0;
    this.largestLambda = 0;
    this.excess[i] = 0;
    this.peak[i] = anchor;
    this.setKnot(0, point, i, anchor, -1, Infinity);
    const atAnchor = knots[0].surplus - (mu > 0 ? mu / anchor : 0);
    if (low == high || atAnchor == -Infinity) return atAnchor;

    let count = 1;
    if (anchor < high) {
      knots[0].next = count;
      this.setKnot(count++, point, i, high, -1, atAnchor + mu / high);
      this.setCeiling(knots[0], mu);
    }
    if (anchor > low) {
      this.setKnot(count, point, i, low, 0, atAnchor + mu / low);
      this.setCeiling(knots[count++], mu);
    }
    let reached = atAnchor;
    let worst = this.highestCeiling(count);
    while (count < MOST_KNOTS && !this.clock.expired && worst.ceiling > reached + tolerance) {
      const t = splitPoint(worst.t, knots[worst.next].t, worst.peak);
      if (!(t > worst.t && t < knots[worst.next].t)) break;
      const knot = knots[count];
      this.setKnot(count, point, i, t, worst.next, reached + mu / t);
      worst.next = count++;
      this.setCeiling(worst, mu);
      this.setCeiling(knot, mu);
      for (let k = 0; k < count; k++) reached = larger(reached, knots[k].surplus - mu / knots[k].t);
      worst = this.highestCeiling(count);
    }
    this.excess[i] = worst.ceiling - atAnchor;
    this.peak[i] = worst.peak;
    return worst.ceiling;
  }

  private highestCeiling(count: i32): Knot {
    let highest = -1;
    for (let k = 0; k < count; k++) {
      const knot = this.knots[k];
      if (knot.next >= 0 && (highest < 0 || !(knot.ceiling <= this.knots[highest].ceiling))) highest = k;
    }
    return this.knots[highest];
  }
}

/** Near the peak, but well inside the interval; a long interval is cut where s has grown by a fixed factor. */
function splitPoint(left: f64, right: f64, peak: f64): f64 {
  if (1 + right > 9 * (1 + left)) return larger(3 * (1 + left), sqrt(1 + peak)) - 1;
  return clamp(peak, left + 0.25 * (right - left), right - 0.25 * (right - left));
}
