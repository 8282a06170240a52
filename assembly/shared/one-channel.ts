// A network of one channel whose links nothing else couples is that channel's own problem. Its solver holds the tree, and
// each bound here goes on with it for a slice of work. Energy efficiency follows Dinkelbach's rule.
import { larger, smaller } from "../math/scalar";
import { Restriction } from "../model/restriction";
import { Rows } from "../model/rows";
import { SubLinks } from "../model/sub-links";
import { Objective } from "../objective/objective";
import { SearchStatus } from "../solvers/search-status";
import { Branching } from "../solvers/tree-search";
import { WorkLimit } from "../solvers/work-limit";
import { ClusterBound } from "./channel/cluster-bound";
import { writeWorth } from "./coupling";
import { SharedFormulation } from "./formulation";
import { Network } from "./network";
import { ROUNDING } from "./proof/lagrangian";
import { Pricing } from "./relaxation/pricing";
import { explorationWork } from "./effort";
import * as tuning from "../tuning";

export class OneChannel extends SharedFormulation {
  protected pricing: Pricing = changetype<Pricing>(0);
  protected worth: Rows;
  protected isExplored: bool = false;
  private published: f64 = -Infinity;
  protected restarts: i32 = 0;
  /** Only where the links are too many for the tree to bound them well. */
  private clusters: ClusterBound | null = null;

  constructor(network: Network, objective: Objective, restriction: Restriction, status: SearchStatus, work: WorkLimit) {
    super(network, objective, restriction, status, work);
    this.worth = new Rows(network.model.pairStride);
    this.pricing = new Pricing(network, this.domain, this.reception, work);
    if (network.width > tuning.MOST_SEARCHED_LINKS) this.clusters = new ClusterBound(this.pricing.channel, work);
  }

  protected startRoot(): void {
    this.isExplored = false;
  }

  bound(cutoff: f64): f64 {
    if (this.isEmpty) return -Infinity;
    const objective = this.objective;
    const solver = this.pricing.solver;
    const nodes = solver.status.nodes;
    const clusters = this.clusters;
    const slice = this.isExplored ? tuning.SLICE_WORK : 0;
    if (!this.isExplored) {
      this.explore();
      solver.prove(0, this.negligible, -Infinity, 0);
    } else {
      // Under energy efficiency, a score under 0 at eta = cutoff proves the cutoff.
      if (objective.aim(this.prices, cutoff)) this.pose();
      const gap = this.prices.power > 0 ? 0 : larger(0, this.gapOf(cutoff));
      solver.prove(gap, 0, objective.scoreOf(cutoff, this.prices) - objective.demand(this.prices), slice);
    }
    this.publish();
    if (clusters) clusters.run(slice);
    this.status.nodes += solver.status.nodes - nodes;
    const constant = objective.demand(this.prices);
    const score = smaller(solver.status.bound, clusters ? clusters.bound : Infinity) + constant;
    const bound = score > -Infinity ? objective.valueOf(score + ROUNDING * abs(constant), this.prices) : score;
    this.status.bound = smaller(this.status.bound, bound);
    return bound;
  }

  private explore(): void {
    const solver = this.pricing.solver;
    const hasStart = this.status.value > -Infinity;
    this.isExplored = true;
    this.objective.aim(this.prices, larger(0, this.status.value));
    this.pose();
    if (hasStart) solver.improve(this.incumbent.best.on(0).power);
    solver.explore(explorationWork(this.network));
    for (
      this.publish();
      !this.work.expired && this.status.value > this.prices.power * (1 + tuning.WORTH_A_TURN);
      this.publish()
    ) {
      if (!this.objective.aim(this.prices, this.status.value)) return;
      this.pose();
      solver.improve(this.incumbent.best.on(0).power);
      solver.explore();
    }
  }

  protected pose(): void {
    writeWorth(this.network.model, this.objective, this.prices, this.worth);
    this.pricing.pose(0, this.worth);
    this.pricing.solver.restart();
    if (this.clusters) this.clusters!.restart();
    if (this.status.value > -Infinity) this.pricing.solver.offer(this.incumbent.best.on(0).power);
    this.published = -Infinity;
    this.restarts++;
  }

  /** Offers the solver's best point. */
  protected publish(): void {
    const solver = this.pricing.solver;
    if (!(solver.status.value > this.published)) return;
    this.published = solver.status.value;
    this.incumbent.candidate.on(0).power.copy(solver.power, this.network.width);
    this.incumbent.offer();
  }

  round(cutoff: f64): void {}

  branch(cutoff: f64, state: usize): Branching {
    return this.pricing.solver.isSearching || (this.prices.power > 0 && this.prices.power != cutoff)
      ? Branching.Again
      : Branching.Leaf;
  }

  enter(state: usize): void {}

  stateBytes(): usize {
    return 0;
  }

  budget(gap: f64): f64 {
    return this.clusters ? 0 : tuning.ONE_CHANNEL_WORK;
  }

  offerStart(start: SubLinks): void {
    this.incumbent.candidate.read(start);
    if (!this.isEmpty) this.incumbent.offer();
  }

  passes(): i32 {
    return this.restarts;
  }

  localSteps(): i32 {
    return 0;
  }
}
