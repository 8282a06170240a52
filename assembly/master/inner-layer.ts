// The steps of SCA-OA. The loops over them are in bindings/methods.
import { Clock } from "../clock";
import { InteriorPoint, Settings } from "../convex/interior-point";
import { Expansion, SurrogateLinks } from "../convex/surrogate";
import { Incumbent } from "../convex/incumbent";
import { Offer } from "../pricing/two-links";
import { Market } from "../pricing/market";
import { PairRow } from "../pricing/pair-row";
import { larger, smaller } from "../math/scalar";
import { IDLE } from "../model/allocation";
import { harvestPriceFor } from "../model/best-split";
import { Model } from "../model/model";
import { Cuts, FAINT, Solution } from "./cuts";
import { MOST_CUTS, Master } from "./master";

/** What missing a whole demand costs, over a typical link's worth: far above the prices of feasible drops. */
const PENALTY: f64 = 3e3;

/** An NLP that stalls with its constraints met this closely still has a useful value; the feasibility check has the last word. */
const NEARLY_SOLVED: f64 = 1e-4;

export class InnerLayer {
  readonly master: Master;
  readonly solver: InteriorPoint;
  /** Where SCA stands, the last NLP's solution, and three places for the drivers to keep a point in. */
  readonly current: Solution;
  readonly last: Solution;
  readonly kept: StaticArray<Solution>;
  readonly expansion: Expansion;
  private model: Model;
  private cuts: Cuts;
  private settings: Settings;
  private row: PairRow;

  constructor(
    private market: Market,
    clock: Clock,
  ) {
    const model = market.model;
    const expansion = new Expansion(model);
    const master = new Master(model.pairCount, model.channelCount, clock);
    this.model = model;
    this.expansion = expansion;
    this.master = master;
    this.solver = new InteriorPoint(new SurrogateLinks(model, expansion), clock);
    this.current = new Solution(model);
    this.last = new Solution(model);
    this.kept = [new Solution(model), new Solution(model), new Solution(model)];
    this.cuts = new Cuts(market, expansion, master);
    this.row = new PairRow(market);
    this.settings = new Settings(market.domain.splits, market.objective);
  }

  /** Starts from idle channels, after the presolve has set the market's ranges. */
  start(): void {
    const unit = this.market.unit;
    const model = this.model;
    const current = this.current;
    const ranges = this.market.domain.splits;
    this.settings.penalty = PENALTY * unit;
    current.value = current.point.sumRate = -Infinity;
    current.prices.clear();
    for (let j = 0; j < model.channelCount; j++) current.point.leaveIdle(j);
    for (let i = 0; i < model.pairCount; i++) {
      const t = smaller(1.1 * ranges.low[i], ranges.high[i]);
      current.point.t[i] = t;
      current.prices.budget[i] = 0.5 * unit;
      current.prices.harvest[i] = harvestPriceFor(0.5 * unit, 1, t);
    }
  }

  /**
   * The SCA update. A link in use is expanded where it stands; any other at its best powers under the current prices.
   * This starts a new convex problem, so the cuts are dropped.
   */
  convexify(): void {
    const model = this.model;
    const market = this.market;
    const master = this.master;
    const expansion = this.expansion;
    const point = this.current.point;
    market.setPrices(this.current.prices);
    master.linkCount = master.cutCount = 0;
    for (let i = 0; i < model.pairCount; i++) {
      market.setSplit(i, point.t[i], market.domain.splits.low[i]);
      this.row.select(i);
      this.row.priceExactly();
      for (let k = 0; k < this.row.count; k++) this.list(i, this.row.at(k).channel, this.row.at(k).best);
      expansion.tighten(i, point.t[i]);
    }
  }

  private list(i: i32, j: i32, best: Offer): void {
    const master = this.master;
    const point = this.current.point;
    const k = this.expansion.at(i, j);
    const pMax = this.market.largestPower(i, j);
    const inUse = point.owner[j] == i;
    // A link that the prices would switch off is still expanded at a power that it could use.
    this.expansion.p0[k] = inUse ? point.p[j] : larger(best.p, 1e-3 * abs(pMax));
    const link = this.model.link(i, j);
    const leastQ = larger(link.u * this.expansion.p0[k] + this.model.userFloor[j], FAINT / (1 + link.h));
    this.expansion.q0[k] = inUse ? point.q[j] : larger(best.q, leastQ);
    if (!inUse && !(best.value > -Infinity && pMax > FAINT)) return;
    master.pair[master.linkCount] = i;
    master.channel[master.linkCount++] = j;
  }

  /** Any multipliers give a valid cut, so those of the current point start the master off. */
  addFirstCut(): void {
    this.master.cutCount = 0;
    this.cuts.add(this.current);
  }

  /** Adds the last NLP's cut. Tells whether there was room for it. */
  addCut(): bool {
    if (this.master.cutCount == MOST_CUTS) return false;
    this.cuts.add(this.last);
    return true;
  }

  /** Solves the NLP for the master's assignment, or for the current point's, and returns its value. */
  solveNlp(fromMaster: bool): f64 {
    const model = this.model;
    const last = this.last;
    const point = last.point;
    last.copy(this.current);
    for (let j = 0; j < model.channelCount; j++) {
      const i = fromMaster ? this.master.owner[j] : point.owner[j];
      const k = this.expansion.at(max(i, 0), j);
      if (i == IDLE) point.leaveIdle(j);
      else point.assign(j, i, this.expansion.p0[k], this.expansion.q0[k]);
    }
    const converged = this.solver.solve(point, this.current.prices, this.settings);
    last.prices.copy(this.solver.rows.prices);
    this.solver.readFloorPrices(last.floorPrices);
    last.value =
      converged || this.solver.violation < NEARLY_SOLVED
        ? this.solver.sumRate - this.solver.rows.penaltyPaid()
        : -Infinity;
    return last.value;
  }

  /** Values the current point by the true equations, if it is feasible, and offers it as the incumbent. */
  judge(incumbent: Incumbent): f64 {
    const current = this.current;
    incumbent.candidate.copy(current.point);
    current.point.sumRate = -Infinity;
    if (incumbent.offer()) {
      current.point.sumRate = current.value = incumbent.candidate.sumRate;
      current.point.t.copy(incumbent.candidate.t, this.model.pairCount);
    }
    return current.value;
  }
}
