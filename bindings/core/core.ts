import type { LinkAllocation } from "../problem/allocation.js";
import { OBJECTIVES } from "../problem/instance.js";
import type { Problem } from "../problem/problem.js";
import type { Kernel } from "./exports/index.js";
import { type KeepGoing, loadModule, type Module } from "./module.js";
import { packAllocation, packGains, packLimits, unpackAllocation } from "./packing.js";
import { SolverError } from "./solver-error.js";
import { needsSharedSolver } from "./solvers.js";

/** One instance of the WASM module, which holds one problem at a time. */
export class Core {
  private constructor(
    private readonly module: Module,
    private readonly listener: { keepGoing: KeepGoing | null },
  ) {}

  static async load(bytes: BufferSource): Promise<Core> {
    const listener: Core["listener"] = { keepGoing: null };
    return new Core(await loadModule(bytes, () => listener.keepGoing?.() ?? true), listener);
  }

  get kernel(): Kernel {
    return this.module.scalars;
  }

  /** Copies the problem in and runs `work` on it. Each call starts from an empty heap, so a trap leaves nothing behind. */
  with<T>(problem: Problem, keepGoing: KeepGoing, work: () => T): T {
    if (this.listener.keepGoing)
      throw new SolverError("solve was called from inside onProgress; load a second solver for that");
    this.listener.keepGoing = keepGoing;
    try {
      this.module.scalars.reset();
      this.module.arrays.load(
        problem.pairCount,
        OBJECTIVES.indexOf(problem.objective),
        needsSharedSolver(problem) ? Math.max(1, Math.min(problem.pairsPerChannel, problem.pairCount)) : 0,
        problem.cellularCount,
        packLimits(problem),
        ...packGains(problem),
        problem.pairs.powerLevels,
      );
      return work();
    } catch (error) {
      if (!(error instanceof WebAssembly.RuntimeError)) throw error;
      throw new SolverError(`the WebAssembly core stopped (${error.message}); it may have run out of memory`, {
        cause: error,
      });
    } finally {
      this.listener.keepGoing = null;
    }
  }

  /** The incumbent, in SI units; or the last candidate, which need not be feasible. */
  readAllocation(problem: Problem, which: "incumbent" | "candidate" = "incumbent"): LinkAllocation {
    return unpackAllocation(problem, this.module.arrays.allocation(which === "candidate"));
  }

  /** Hands an allocation to the core as it is. */
  setCandidate(problem: Problem, allocation: LinkAllocation): void {
    this.module.arrays.setCandidate(packAllocation(problem, allocation));
  }

  /** After `presolve`: polishes and offers an allocation. The root then starts from its multipliers. */
  offerStart(problem: Problem, allocation: LinkAllocation): void {
    this.module.arrays.offerStart(packAllocation(problem, allocation));
  }
}
