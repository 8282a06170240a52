import { coreBytes } from "./core/bytes.js";
import { Core } from "./core/core.js";
import { solveProblem } from "./methods/solve.js";
import { evaluateGiven, type EvaluateOptions } from "./input/allocation.js";
import type { GivenAllocation, GivenPowers } from "./problem/allocation.js";
import type { Evaluation } from "./problem/evaluate.js";
import type { AnyInstance } from "./problem/instance.js";
import { parseOptions } from "./input/options.js";
import { parseInstance } from "./input/instance.js";
import type { Result, SolveOptions } from "./problem/result.js";

/** Solves instances and scores allocations on the calling thread. `loadSolver` makes one. */
export interface Solver {
  /**
   * Finds an allocation for the instance, which it validates and does not change. Throws an `InputError` for bad input,
   * or if the method cannot take the instance.
   */
  solve(instance: AnyInstance, options?: SolveOptions): Result;
  /**
   * Scores an allocation from any source: its rates and harvests, and the slack of every constraint. Throws an
   * `InputError` if the allocation is null or malformed.
   */
  evaluate(
    instance: AnyInstance,
    allocation: GivenAllocation | GivenPowers | null,
    options?: EvaluateOptions,
  ): Evaluation;
}

export function solverOn(core: Core): Solver {
  return {
    solve: (instance, options) => solveProblem(core, parseInstance(instance), parseOptions(options)),
    evaluate: (instance, allocation, options) => evaluateGiven(parseInstance(instance), allocation, options),
  };
}

/** Compiles the WebAssembly core, and gives a solver. It serves any number of solves, and there is nothing to free. */
export async function loadSolver(): Promise<Solver> {
  return solverOn(await Core.load(coreBytes()));
}
