import { Expansion } from "./surrogate";
import { Reals } from "../math/arrays";
import { larger } from "../math/scalar";
import { add, div, greater, lesser, mul, mulAdd, splat, sub, where } from "../math/simd";
import { Model } from "../model/model";
import { Objective } from "../objective/objective";
import { LinkPrices } from "../exclusive/pricing/link-prices";
import { LinkTable } from "./link-table";
import { Solution } from "./solution";
import * as tuning from "../tuning";

/** Two limits on a link's powers both bind where they are this close, relatively. */
export const CORNER: f64 = 1e-4;

/** For one pair, on each channel: where a cut takes its tangents, and the multiplier of the link's floor. Any are valid. */
export class Tangents {
  readonly p: Reals;
  readonly q: Reals;
  readonly floorPrices: Reals;
  /** The coefficients of the Lagrangian  C ln SINR + P ln p + Q ln q, without the floor's multiplier. */
  readonly C: Reals;
  readonly P: Reals;
  readonly Q: Reals;
  private model: Model;

  constructor(
    private prices: LinkPrices,
    private objective: Objective,
    private links: LinkTable,
    private expansion: Expansion,
  ) {
    const model = prices.model;
    this.model = model;
    this.C = Reals.zeros(model.channelCount);
    this.P = Reals.zeros(model.channelCount);
    this.Q = Reals.zeros(model.channelCount);
    this.p = Reals.zeros(model.channelCount);
    this.q = Reals.zeros(model.channelCount);
    this.floorPrices = Reals.zeros(model.channelCount);
  }

  /** A link in use has its tangents at the NLP's solution. Any other has them near its best powers. */
  choose(at: Solution, i: i32, rounds: i32): void {
    const channels = this.model.channelCount;
    const owner = at.point.owner;
    let strongest: f64 = 0;
    for (let j = 0; j < channels; j++) if (owner[j] == i) strongest = larger(strongest, at.floorPrices[j]);
    this.weigh(at, i);
    this.approachBestPowers(at, i, rounds);
    this.floorPrices.fill(0, channels);
    if (strongest > tuning.BINDING_FLOOR * this.objective.weights[i]) this.priceFloors(at, i);
    for (let j = 0; j < channels; j++) {
      if (owner[j] != i) continue;
      this.p[j] = at.point.p[j];
      this.q[j] = at.point.q[j];
      this.floorPrices[j] = at.floorPrices[j];
    }
  }

  private weigh(at: Solution, i: i32): void {
    const expansion = this.expansion;
    const energy = this.prices.energy;
    const w = splat(this.objective.weights[i] + at.multipliers.rate[i]);
    for (let j = 0, k = expansion.at(i, 0); j < this.model.channelCount; j += 2, k += 2) {
      const harvested = mulAdd(splat(energy.received[i]), this.links.a.two(k), splat(energy.pair[i]));
      this.C.setTwo(j, mul(w, expansion.alpha.two(k)));
      this.P.setTwo(j, mul(harvested, expansion.p0.two(k)));
      this.Q.setTwo(j, mul(energy.user.two(j), expansion.q0.two(k)));
    }
  }

  /** From the points of expansion, p and q take turns to move to their best. */
  private approachBestPowers(at: Solution, i: i32, rounds: i32): void {
    const model = this.model;
    const links = this.links;
    const pAt = this.p;
    const qAt = this.q;
    const channels = model.channelCount;
    const first = this.expansion.at(i, 0);
    const zero = splat(0);
    const one = splat(1);
    const s = splat(model.pairs[i].noise + at.point.t[i]);
    const inverseLambda = splat(1 / at.multipliers.budget[i]);
    pAt.copy(this.expansion.p0.from(first), channels);
    qAt.copy(this.expansion.q0.from(first), channels);
    for (let j = 0; rounds > 0 && j < channels; j += 2) {
      const h = links.h.two(first + j);
      const u = links.u.two(first + j);
      const v = links.v.two(first + j);
      const pMax = links.pMax.two(first + j);
      const qLow = model.userLeast.two(j);
      const C = this.C.two(j);
      const P = this.P.two(j);
      const Q = this.Q.two(j);
      const freeQ = greater(qLow, lesser(one, div(mul(Q, s), mul(h, greater(zero, sub(C, Q))))));
      let p = pAt.two(j);
      for (let round = 0; round < rounds; round++) {
        const floor = mulAdd(u, p, v);
        const hq = mul(h, floor);
        const byLogQ = v128.and(f64x2.gt(floor, freeQ), lesser(zero, sub(Q, div(mul(C, hq), add(hq, s)))));
        const byLogP = add(add(C, P), div(mul(byLogQ, mul(u, p)), floor));
        p = lesser(greater(mul(splat(0.1), p), mul(byLogP, inverseLambda)), pMax);
      }
      pAt.setTwo(j, p);
      qAt.setTwo(j, lesser(one, greater(freeQ, mulAdd(u, p, v))));
    }
  }

  /**
   * Lifts each point to its link's floor at the least s, with the multiplier that holds p there. Without one, a pair that
   * its floors hold would prefer any unused link, at a power under the floor, to its own. It loosens the cut in s.
   */
  private priceFloors(at: Solution, i: i32): void {
    const model = this.model;
    const links = this.links;
    const first = this.expansion.at(i, 0);
    const zero = splat(0);
    const one = splat(1);
    const s = splat(model.pairs[i].noise + this.prices.domain.splits.low[i]);
    const lambda = splat(at.multipliers.budget[i]);
    const gamma = splat(model.pairs[i].linkFloor);
    for (let j = 0; j < model.channelCount; j += 2) {
      const a = links.a.two(first + j);
      const h = links.h.two(first + j);
      const pAt = this.p.two(j);
      const qAt = this.q.two(j);
      const needed = mul(gamma, mulAdd(h, qAt, s));
      const binds = f64x2.lt(mul(a, pAt), mul(splat(1 + CORNER), needed));
      if (!v128.any_true(binds)) continue;
      const u = links.u.two(first + j);
      const v = links.v.two(first + j);
      // a p = gamma (h q + s), with q where it is, or pushed up along the user's floor.
      const pushed = div(mul(gamma, mulAdd(h, v, s)), sub(a, mul(gamma, mul(h, u))));
      const p = greater(pAt, lesser(links.pMax.two(first + j), greater(div(needed, a), pushed)));
      const floor = mulAdd(u, p, v);
      const q = lesser(one, greater(qAt, floor));
      const follows = v128.and(f64x2.ge(floor, mul(splat(1 - CORNER), q)), div(mul(u, p), floor));
      const P = this.P.two(j);
      const Q = this.Q.two(j);
      const interfered = div(mul(h, q), mulAdd(h, q, s));
      const C = div(sub(mul(lambda, p), mulAdd(follows, Q, P)), sub(one, mul(follows, interfered)));
      const price = sub(C, this.C.two(j));
      const priced = v128.and(binds, v128.and(f64x2.gt(price, zero), f64x2.lt(price, splat(Infinity))));
      this.p.setTwo(j, where(priced, p, pAt));
      this.q.setTwo(j, where(priced, q, qAt));
      this.floorPrices.setTwo(j, v128.and(priced, price));
    }
  }
}
