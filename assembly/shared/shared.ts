import { PosedProblem } from "../decomposition/posed-problem";
import { Solver } from "../decomposition/solver";
import { CommonLevel } from "./common-level";
import { explorationWork } from "./effort";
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
    this.local.explore(explorationWork(this.posed.model, this.posed.incumbent.exists));
    if (!this.prover) this.prover = this.chooseProver();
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
