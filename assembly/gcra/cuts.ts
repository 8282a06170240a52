// A cut is the convexified problem's Lagrangian at an NLP's multipliers, maximised over all continuous variables and
// bounded by a function that is linear in x. It holds for every assignment within the master's counts, and is tight at
// the NLP's own. docs/gcra.md derives it.
import { Expansion } from "./surrogate";
import { Objective } from "../objective/objective";
import { WorkLimit } from "../solvers/work-limit";
import { LinkPrices } from "../exclusive/pricing/link-prices";
import { Reals } from "../math/arrays";
import { logOf, logRatio } from "../math/elementary";
import { larger, smaller } from "../math/scalar";
import { add, div, greater, lesser, mul, mulAdd, splat, sub, where } from "../math/simd";
import { bestSplit } from "../model/best-split";
import { Model } from "../model/model";
import { Extremes } from "./extremes";
import { LinkTable } from "./link-table";
import { Milp } from "./milp";
import { Solution } from "./solution";
import { CORNER, Tangents } from "./tangents";
import * as tuning from "../tuning";

export class Cuts {
  private model: Model;
  private tangents: Tangents;
  /** For one pair, on each channel: g, or NaN if the link is barred. */
  private slopes: Reals;
  private lowest: Extremes;
  private highest: Extremes;

  constructor(
    private prices: LinkPrices,
    private objective: Objective,
    private work: WorkLimit,
    private links: LinkTable,
    private expansion: Expansion,
    private milp: Milp,
  ) {
    const model = prices.model;
    this.model = model;
    this.tangents = new Tangents(prices, objective, links, expansion);
    this.slopes = Reals.zeros(model.channelCount);
    this.lowest = new Extremes(model.channelCount, 1);
    this.highest = new Extremes(model.channelCount, -1);
  }

  /** `expandedThere` tells that the links were expanded at their best powers under these very multipliers. */
  add(at: Solution, expandedThere: bool): void {
    const model = this.model;
    const milp = this.milp;
    this.prices.energy.update(at.multipliers.harvest);
    let constant: f64 = 0;
    for (let j = 0; j < model.channelCount; j++) constant += this.prices.energy.user[j];
    for (let i = 0; i < model.pairCount; i++) {
      const worth = milp.cut(milp.cutCount).from(milp.at(i, 0));
      this.tangents.choose(at, i, expandedThere ? 0 : tuning.TANGENT_ROUNDS);
      this.boundLinks(at, i, worth);
      constant += at.multipliers.budget[i] - at.multipliers.rate[i] * model.pairs[i].minRate;
      if (model.pairs[i].harvests) constant += this.addSplit(at, i, worth);
      this.work.spend(model.channelCount);
    }
    milp.constants[milp.cutCount++] = constant;
  }

  /**
   * Bounds  C ln(a p / (h q + s)) - lambda p + P ln p + Q ln q + constants  over each link's polygon. The two convex
   * parts, ln(h q + s) and ln(u p + v), give way to their tangents in the logarithms; the rest has a closed form.
   */
  private boundLinks(at: Solution, i: i32, worth: Reals): void {
    const model = this.model;
    const links = this.links;
    const expansion = this.expansion;
    const first = expansion.at(i, 0);
    const zero = splat(0);
    const one = splat(1);
    const w = splat(this.objective.weights[i] + at.multipliers.rate[i]);
    const s = splat(model.pairs[i].noise + at.point.t[i]);
    const lambda = splat(at.multipliers.budget[i]);
    const gamma = model.pairs[i].linkFloor;
    const logGamma = splat(gamma > 0 ? logOf(gamma, 1) : 0);
    for (let j = 0, count = model.channelCount; j < count; j += 2) {
      const a = links.a.two(first + j);
      const h = links.h.two(first + j);
      const u = links.u.two(first + j);
      const v = links.v.two(first + j);
      const pMax = links.pMax.two(first + j);
      const qLow = model.userLeast.two(j);
      const p0 = expansion.p0.two(first + j);
      const q0 = expansion.q0.two(first + j);
      const pAt = this.tangents.p.two(j);
      const qAt = this.tangents.q.two(j);
      const floorPrice = this.tangents.floorPrices.two(j);
      const d = this.prices.energy.user.two(j);
      const C = add(this.tangents.C.two(j), floorPrice);
      const P = this.tangents.P.two(j);
      const Q = this.tangents.Q.two(j);
      const D = mulAdd(h, qAt, s);
      const share = div(C, D);
      const byLogQ = sub(Q, mul(share, mul(h, qAt)));
      const up = mul(u, pAt);
      const floor = add(up, v);
      // q follows p along the user's floor, and not along its least power. At their corner any blend is a tangent.
      const onFloor = add(add(C, P), div(mul(lesser(zero, byLogQ), up), floor));
      const atCorner = f64x2.lt(f64x2.abs(sub(floor, qLow)), mul(splat(CORNER), qLow));
      const blended = lesser(greater(onFloor, mul(lambda, pAt)), add(C, P));
      const byLogP = where(atCorner, blended, where(f64x2.gt(floor, qLow), onFloor, add(C, P)));
      const leastQ = where(atCorner, lesser(floor, qLow), greater(floor, qLow));
      const p = lesser(greater(mul(splat(1e-30), pAt), div(byLogP, lambda)), pMax);
      const q = where(f64x2.lt(byLogQ, zero), leastQ, one);
      let sum = sub(
        mulAdd(w, expansion.beta.two(first + j), add(P, Q)),
        mulAdd(floorPrice, logGamma, mulAdd(lambda, p, d)),
      );
      sum = mulAdd(C, logRatio(mul(a, pAt), D), sum);
      if (v128.any_true(v128.or(f64x2.ne(pAt, p0), f64x2.ne(qAt, q0)))) {
        sum = mulAdd(P, logRatio(pAt, p0), mulAdd(Q, logRatio(qAt, q0), sum));
      }
      sum = mulAdd(byLogP, logRatio(p, pAt), sum);
      sum = mulAdd(byLogQ, logRatio(q, qAt), sum);
      const usable = f64x2.eq(this.milp.barred.two(first + j), zero);
      worth.setTwo(j, v128.and(usable, sum));
      this.slopes.setTwo(j, where(usable, mul(share, s), splat(NaN)));
    }
  }

  /** W(G) = max over t of -G ln((noise + t) / s) - mu (1 + 1 / t), where G sums the slopes of the links in use. */
  private splitWorth(at: Solution, i: i32, G: f64): f64 {
    const ranges = this.prices.domain.splits;
    const mu = at.multipliers.harvest[i];
    const noise = this.model.pairs[i].noise;
    const t = bestSplit(larger(G, 1e-100), mu, noise, ranges.low[i], ranges.high[i]);
    return -G * logOf(noise + t, noise + at.point.t[i]) - mu * (1 + 1 / t);
  }

  /**
   * With n links, G - n mean sums (g - mean) over the links that join, less that over those that leave. W is convex, so
   * it lies under its chords from n mean to the least and the largest G. Returns the constant.
   */
  private addSplit(at: Solution, i: i32, worth: Reals): f64 {
    const channels = this.model.channelCount;
    const slopes = this.slopes;
    const owner = at.point.owner;
    let present: f64 = 0;
    let inUse: f64 = 0;
    for (let j = 0; j < channels; j++) {
      if (owner[j] != i) continue;
      present += slopes[j];
      inUse += 1;
    }
    const fewest = this.milp.least[i];
    const count = this.milp.most[i];
    const lowest = this.lowest;
    const highest = this.highest;
    lowest.choose(slopes, channels, count);
    highest.choose(slopes, channels, count);
    const mean = inUse > 0 ? present / inUse : highest.sum(count) / <f64>max(count, 1);
    const base = this.splitWorth(at, i, mean * <f64>fewest);
    let oneMore: f64 = 0;
    let rising = -Infinity;
    let falling = Infinity;
    for (let n = max(fewest, 1); n <= count; n++) {
      const G = mean * <f64>n;
      const there = this.splitWorth(at, i, G);
      const step = 1e-6 * G + 1e-12;
      const down = larger(0, smaller(lowest.sum(n), G - step));
      const up = larger(highest.sum(n), G + step);
      rising = larger(rising, (this.splitWorth(at, i, up) - there) / (up - G));
      falling = smaller(falling, down < G ? (there - this.splitWorth(at, i, down)) / (G - down) : rising);
      oneMore = there - base;
    }
    if (rising == -Infinity) return base;
    let constant = base - oneMore * <f64>fewest;
    for (let j = 0; j < channels; j++) {
      const leaves = owner[j] == i;
      const change = leaves ? mean - slopes[j] : slopes[j] - mean;
      if (isNaN(change)) continue;
      const bonus = larger(change * rising, change * falling);
      worth[j] += oneMore + (leaves ? -bonus : bonus);
      if (leaves) constant += bonus;
    }
    return constant;
  }
}
