import { PosedProblem } from "../decomposition/posed-problem";
import { Solver } from "../decomposition/solver";
import { smaller } from "../math/scalar";
import * as tuning from "../tuning";
import { CommonLevel } from "./common-level";
import { LocalSearch } from "./local/local-search";
import { OneChannel } from "./one-channel";
import { Polish } from "./polish/polish";
import { Prover, Root } from "./root";
import { BranchAndPrice } from "./search/branch-and-price";

/** Several pairs a channel, or power levels. A local search finds the allocation, and only a bound builds the rest. */
export class Shared implements Solver {
  private madeLocal: LocalSearch | null = null;
  private root: Root | null = null;
  private polish: Polish | null = null;
  private prover: Prover | null = null;
  /** Since the presolve: whether the local search has begun, and the work of its first descent and of its later ones, or -1. */
  private hasStarted: bool = false;
  private descentWork: f64 = -1;
  private explorationWork: f64 = -1;

  constructor(private posed: PosedProblem) {}

  start(): void {
    this.hasStarted = false;
    this.descentWork = this.explorationWork = -1;
  }

  private get local(): LocalSearch {
    if (!this.madeLocal) this.madeLocal = new LocalSearch(this.posed);
    if (!this.hasStarted) this.madeLocal!.start();
    this.hasStarted = true;
    return this.madeLocal!;
  }

  startFromCandidate(): void {
    this.posed.incumbent.offer();
    this.local.improveCandidate();
  }

  findAllocation(): void {
    const before = this.posed.work.done;
    this.local.run();
    this.descentWork = this.posed.work.done - before;
  }

  boundRoot(gap: f64): void {
    if (this.descentWork < 0) this.findAllocation();
    if (!this.prover) this.prover = this.chooseProver();
    this.local.startFromSingleLinks(tuning.SINGLE_STARTS);
    this.root!.build();
    this.prover!.boundRoot(gap);
  }

  /** A single channel whose links nothing else couples is that channel's own problem. bindings/methods/size.ts makes the same distinction. */
  private chooseProver(): Prover {
    const model = this.posed.model;
    const objective = this.posed.objective;
    const root = new Root(this.posed);
    let isAlone = model.channelCount == 1;
    for (let i = 0; i < model.pairCount; i++) if (model.pairs[i].askedInput > 0) isAlone = false;
    this.root = root;
    if (isAlone && !objective.isFair) return new OneChannel(root);
    if (isAlone && objective.followsWeakest) return new CommonLevel(root);
    this.polish = new Polish(root);
    return new BranchAndPrice(root, this.local, this.polish!);
  }

  /** The first call begins with more of the local search, as far as the root's gap leaves room for better allocations. */
  search(gap: f64, budget: f64): bool {
    const work = this.posed.work;
    if (this.explorationWork >= 0) return this.prover!.search(gap, budget);
    const before = work.done;
    if (this.posed.incumbent.exists) this.explore();
    else if (this.posed.status.bound > -Infinity) this.hunt();
    this.explorationWork = work.done - before;
    return true;
  }

  private explore(): void {
    const status = this.posed.status;
    const value = status.value;
    const subLinks = <f64>this.posed.model.pairCount * <f64>this.posed.model.channelCount;
    if (!this.local.descent.isCoupled && this.posed.model.levels.count == 0) return;
    this.local.explore(
      smaller(tuning.EXPLORATION_WORK * status.gap, smaller(tuning.MOST_KICKS, subLinks) * this.descentWork),
    );
    if (status.value > value) this.prover!.polish(this.posed.incumbent.best);
  }

  /** The polish often meets floors that the local search only comes near. */
  private hunt(): void {
    const descent = this.local.descent;
    for (
      let slice = 0;
      slice < tuning.HUNT_SLICES && !this.posed.incumbent.exists && !this.posed.work.expired;
      slice++
    ) {
      if (descent.leastMissed < Infinity) this.prover!.polish(descent.nearest);
      descent.leastMissed = Infinity;
      if (!this.posed.incumbent.exists) this.local.explore(tuning.HUNT_WORK / <f64>tuning.HUNT_SLICES);
    }
    if (this.posed.incumbent.exists) this.explore();
  }

  budget(gap: f64): f64 {
    return this.explorationWork < 0 ? Infinity : this.prover!.budget(gap) + this.explorationWork;
  }

  passes(): i32 {
    return this.prover ? this.prover!.passes() : 0;
  }

  polishSteps(): i32 {
    return this.polish ? this.polish!.iterations : 0;
  }
}
