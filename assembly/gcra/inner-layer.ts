// The steps of SCA-OA. The loops over them are in bindings/methods.
import { Incumbent } from "../decomposition/incumbent";
import { Domain } from "../exclusive/domain";
import { PowerSolver, Settings } from "../exclusive/local/power-solver";
import { LinkPrices } from "../exclusive/pricing/link-prices";
import { smaller } from "../math/scalar";
import { IDLE } from "../model/allocation";
import { harvestPriceFor } from "../model/best-split";
import { Model } from "../model/model";
import { Objective } from "../objective/objective";
import { WorkLimit } from "../solvers/work-limit";
import * as tuning from "../tuning";
import { Cuts } from "./cuts";
import { Expander } from "./expander";
import { LinkTable } from "./link-table";
import { Master } from "./master";
import { Milp } from "./milp";
import { Solution } from "./solution";
import { Expansion, SurrogateLinks } from "./surrogate";

export class InnerLayer {
  readonly master: Master;
  readonly solver: PowerSolver;
  /** Where SCA stands, the last NLP's solution, and two places for the drivers to keep a point in. */
  readonly current: Solution;
  readonly last: Solution;
  readonly kept: StaticArray<Solution>;
  readonly expansion: Expansion;
  private model: Model;
  private links: LinkTable;
  private cuts: Cuts;
  private settings: Settings;
  private expander: Expander;

  constructor(
    model: Model,
    private objective: Objective,
    private domain: Domain,
    private work: WorkLimit,
  ) {
    const prices = new LinkPrices(model, domain);
    const expansion = new Expansion(model, model.pairCount);
    const milp = new Milp(model.pairCount, model.channelCount);
    const links = new LinkTable(model);
    this.model = model;
    this.links = links;
    this.expansion = expansion;
    this.master = new Master(milp, work);
    this.solver = new PowerSolver(new SurrogateLinks(model, expansion), work);
    this.current = new Solution(model);
    this.last = new Solution(model);
    this.kept = [new Solution(model), new Solution(model)];
    this.cuts = new Cuts(prices, objective, work, links, expansion, milp);
    this.expander = new Expander(prices, objective, work, links, expansion, milp.barred);
    this.settings = new Settings(domain.splits, objective);
  }

  /** Call after the presolve has set the domain's ranges. */
  start(): void {
    this.settings.penalty = tuning.GCRA_PENALTY * this.objective.unit;
    this.links.read(this.model, this.domain, this.work);
    this.restart();
  }

  /** Leaves every channel idle. */
  restart(): void {
    const budget = tuning.GCRA_FIRST_BUDGET * this.objective.unit;
    const model = this.model;
    const current = this.current;
    const ranges = this.domain.splits;
    current.value = current.point.value = current.point.sumRate = -Infinity;
    current.multipliers.clear();
    this.master.relaxation.weighted.forget();
    for (let j = 0; j < model.channelCount; j++) current.point.leaveIdle(j);
    for (let i = 0; i < model.pairCount; i++) {
      const t = smaller(tuning.GCRA_FIRST_SPLIT * ranges.low[i], ranges.high[i]);
      current.point.t[i] = t;
      current.multipliers.budget[i] = budget;
      current.multipliers.harvest[i] = model.pairs[i].harvests ? harvestPriceFor(budget, model.pairs[i].noise, t) : 0;
    }
  }

  raisePenalty(): void {
    this.settings.penalty *= tuning.GCRA_PENALTY_RISE;
  }

  /** The SCA update. It starts a new convex problem, so the cuts are dropped. */
  convexify(): void {
    this.master.dropCuts();
    this.expander.expand(this.current);
    const milp = this.master.milp;
    milp.barred.from(milp.at(milp.pairCount, 0)).fill(0, milp.channelCount);
  }

  /** Until the next convexification, only a pair that may gain a channel takes one, and only from one that may lose it. */
  holdLinks(): void {
    const milp = this.master.milp;
    const owner = this.current.point.owner;
    for (let i = 0; i < milp.pairCount; i++) {
      const count = this.count(i);
      for (let j = 0; j < milp.channelCount; j++) {
        if (owner[j] != i && count >= milp.most[i]) milp.barred[milp.at(i, j)] = -Infinity;
        if (owner[j] != i || count > milp.least[i]) continue;
        for (let other = 0; other <= milp.pairCount; other++)
          if (other != i) milp.barred[milp.at(other, j)] = -Infinity;
      }
    }
  }

  /** Any multipliers give a valid cut, so those of the current point start the master off. */
  addFirstCut(): void {
    this.master.dropCuts();
    this.cuts.add(this.current, true);
  }

  /** Adds the last NLP's cut. Tells whether the master can go on. */
  addCut(): bool {
    if (this.master.milp.cutCount == tuning.MOST_CUTS || this.last.value == -Infinity) return false;
    this.cuts.add(this.last, false);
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
    this.solver.solve(point, this.current.multipliers, this.settings);
    last.multipliers.copy(this.solver.multipliers);
    this.solver.readFloorPrices(last.floorPrices);
    // An NLP that stalls pays for its violation as for a shortfall, so that SCA can convexify there and go on.
    const paid = this.solver.rows.penaltyPaid() + this.settings.penalty * this.solver.violation;
    last.value = isFinite(paid) ? this.solver.sumRate - paid : -Infinity;
    return last.value;
  }

  /** The sum of nu R + mu (1 + 1 / t): to first order, what the floors on rates and harvests take from the value. */
  costOfFloors(): f64 {
    const multipliers = this.current.multipliers;
    let cost: f64 = 0;
    for (let i = 0; i < this.model.pairCount; i++) {
      cost += multipliers.rate[i] * this.model.pairs[i].minRate;
      if (this.model.pairs[i].harvests) cost += multipliers.harvest[i] * (1 + 1 / this.current.point.t[i]);
    }
    return cost;
  }

  /** Pair i's number of channels at the current point. */
  count(i: i32): i32 {
    let count = 0;
    for (let j = 0; j < this.model.channelCount; j++) count += <i32>(this.current.point.owner[j] == i);
    return count;
  }

  /** Values the current point by the true equations, if it is feasible, and offers it as the incumbent. */
  judge(incumbent: Incumbent): f64 {
    const current = this.current;
    incumbent.candidate.copy(current.point);
    current.point.value = current.point.sumRate = -Infinity;
    if (incumbent.offer()) {
      current.point.value = current.value = incumbent.candidate.value;
      current.point.sumRate = incumbent.candidate.sumRate;
      current.point.t.copy(incumbent.candidate.t, this.model.pairCount);
    }
    return current.value;
  }
}
