import { PosedProblem } from "../decomposition/posed-problem";
import { Solver } from "../decomposition/solver";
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
  /** Since the presolve: whether the local search has begun, and whether it has made its own descent. */
  private hasStarted: bool = false;
  private hasSearched: bool = false;

  constructor(private posed: PosedProblem) {}

  start(): void {
    this.hasStarted = this.hasSearched = false;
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
    this.hasSearched = true;
    this.local.run();
  }

  boundRoot(gap: f64): void {
    if (!this.hasSearched) this.findAllocation();
    if (!this.prover) this.prover = this.chooseProver();
    this.local.explore(this.posed.incumbent.exists && this.local.descent.isCoupled ? tuning.EXPLORATION_WORK : 0);
    this.root!.build();
    this.prover!.boundRoot(gap);
    // Only now that the root has not proved the cell infeasible is a long hunt for an allocation worth while.
    if (!this.posed.incumbent.exists && this.posed.status.bound > -Infinity) this.local.explore(tuning.HUNT_WORK);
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

  search(gap: f64, budget: f64): bool {
    return this.prover!.search(gap, budget);
  }

  budget(gap: f64): f64 {
    return this.prover!.budget(gap);
  }

  passes(): i32 {
    return this.prover ? this.prover!.passes() : 0;
  }

  polishSteps(): i32 {
    return this.polish ? this.polish!.iterations : 0;
  }
}
