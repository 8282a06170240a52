import { Expansion } from "./surrogate";
import { Reals } from "../math/arrays";
import { larger } from "../math/scalar";
import { add, div, greater, laneSum, mul, splat, sub } from "../math/simd";
import { Allocation, IDLE } from "../model/allocation";
import { Objective } from "../objective/objective";
import { WorkLimit } from "../solvers/work-limit";
import { LinkPrices } from "../exclusive/pricing/link-prices";
import { PairRow } from "../exclusive/pricing/pair-row";
import { FAINT, LinkTable } from "./link-table";
import { Solution } from "./solution";
import * as tuning from "../tuning";

/** Chooses each link's point of expansion: where it stands if it is in use, and otherwise its best powers. */
export class Expander {
  private row: PairRow;

  /** `barred` gets 0 for each link that can be used, and -Infinity for the others. */
  constructor(
    private prices: LinkPrices,
    private objective: Objective,
    work: WorkLimit,
    private links: LinkTable,
    private expansion: Expansion,
    private barred: Reals,
  ) {
    this.row = new PairRow(prices, work);
  }

  expand(at: Solution): void {
    const prices = this.prices;
    const model = prices.model;
    const expansion = this.expansion;
    const point = at.point;
    prices.set(at.multipliers, this.objective);
    for (let j = 0; j < model.channelCount; j++) prices.energy.user[j] = this.energyWorth(point, j);
    for (let i = 0; i < model.pairCount; i++) {
      prices.setSplit(i, point.t[i]);
      this.takeBestPowers(i);
    }
    for (let j = 0; j < model.channelCount; j++) {
      if (point.owner[j] == IDLE) continue;
      const k = expansion.at(point.owner[j], j);
      expansion.p0[k] = point.p[j];
      expansion.q0[k] = point.q[j];
      this.barred[k] = 0;
    }
    for (let i = 0; i < model.pairCount; i++) {
      const first = expansion.at(i, 0);
      expansion.tighten(i, this.links.a.from(first), this.links.h.from(first), model.pairs[i].noise + point.t[i]);
    }
  }

  /**
   * What it would cost to silence user j. It supplies a share x = h q t / e of a receiver's surplus T - e, so t would grow
   * by 1 / (1 - x), and the multiplier with it. The multiplier alone would put a user that a receiver depends on at its least
   * power, and the surrogate cannot undo that.
   */
  private energyWorth(point: Allocation, j: i32): f64 {
    const model = this.prices.model;
    const received = this.prices.energy.received;
    const gains = model.fromUser(j);
    const q = splat(point.q[j]);
    let sum = splat(0);
    for (let r = 0; r < model.pairStride; r += 2) {
      const x = mul(mul(gains.two(r), q), mul(point.t.two(r), model.inverseInput.two(r)));
      sum = add(sum, div(mul(received.two(r), gains.two(r)), greater(splat(1 / tuning.MOST_MARKUP), sub(splat(1), x))));
    }
    return laneSum(sum);
  }

  private takeBestPowers(i: i32): void {
    const links = this.links;
    const row = this.row;
    const p0 = this.expansion.p0;
    const q0 = this.expansion.q0;
    const barred = this.barred;
    const first = this.expansion.at(i, 0);
    row.select(i);
    row.price();
    barred.from(first).fill(-Infinity, this.prices.model.channelCount);
    for (let n = 0, count = row.count; n < count; n++) {
      const link = row.at(n);
      const best = link.best;
      const k = first + link.channel;
      p0[k] = larger(best.p, FAINT * link.pMax);
      q0[k] = larger(best.q, link.u * p0[k] + links.v[k]);
      if (best.value > -Infinity && link.pMax > FAINT) barred[k] = 0;
    }
  }
}
