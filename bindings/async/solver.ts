import type { Allocations, Instances } from "../input/batch-types.js";
import { isRecord } from "../input/lists.js";
import { InputError, show } from "../problem/errors.js";
import type { Evaluation } from "../problem/evaluate.js";
import type { AnyInstance } from "../problem/instance.js";
import type { GivenAllocation, GivenPowers } from "../problem/allocation.js";
import type { Result } from "../problem/result.js";
import {
  type EvaluateBatchOptions,
  type EvaluatedDrop,
  evaluating,
  type SolveBatchOptions,
  type SolvedDrop,
  solving,
  toArrays,
  toStream,
} from "./batch.js";
import type { Columns } from "./columns.js";
import { MAX_WORKERS, Pool, type StartThread } from "./pool.js";
import { type AsyncSolveOptions, evaluate, solve } from "./single.js";
import type { SolverPool } from "./tasks.js";

/** Options of `loadAsyncSolver`. */
export interface AsyncSolverOptions {
  /** The number of worker threads, and so of solves that run at once. Default 1. */
  workers?: number;
}

/** A solver that runs in worker threads. Calls start in order, and each worker takes one at a time. */
export interface AsyncSolver {
  /** Solves one instance. It is copied when the call is made, so the caller may change it afterwards. */
  solve(instance: AnyInstance, options?: AsyncSolveOptions): Promise<Result>;
  /** Computes an allocation's rates and harvests, and checks it against every constraint. */
  evaluate(
    instance: AnyInstance,
    allocation: GivenAllocation | GivenPowers | null,
    options?: { tolerance?: number },
  ): Promise<Evaluation>;
  /**
   * Solves many drops on all workers, and yields their results in the input's order. It reads only a little ahead of
   * the loop that takes the results, and leaving that loop ends the batch.
   */
  solveBatch(instances: Instances, options?: SolveBatchOptions): AsyncGenerator<SolvedDrop>;
  /**
   * Solves many drops, and returns the results as flat arrays. This is faster than `solveBatch`, and fastest for an
   * instance with `dropAxis`. If the batch ends early, the error's `finished` holds the arrays so far.
   */
  solveToArrays(instances: Instances, options?: SolveBatchOptions): Promise<Columns>;
  /** Evaluates an allocation for each drop, and yields the evaluations in the input's order. */
  evaluateBatch(
    instances: Instances,
    allocations: Allocations,
    options?: EvaluateBatchOptions,
  ): AsyncGenerator<EvaluatedDrop>;
  /**
   * Evaluates an allocation for each drop, and returns flat arrays. In place of the list of constraints, `violation`
   * has the largest shortfall as a share of its limit, and `broken` names that constraint.
   */
  evaluateToArrays(instances: Instances, allocations: Allocations, options?: EvaluateBatchOptions): Promise<Columns>;
  /** Frees the workers, and rejects unfinished calls with an AbortError. A later call starts new workers. */
  close(): void;
}

/** Starts a pool of solvers, all of whose threads have loaded. */
export async function startPool(startThread: StartThread, options: AsyncSolverOptions = {}): Promise<SolverPool> {
  if (!isRecord(options as unknown)) {
    throw new InputError("options", `expected an object, such as { workers: 4 }, got ${show(options)}`);
  }
  const { workers = 1, ...others } = options;
  for (const key of Object.keys(others)) throw new InputError(key, "unknown key; the only option is workers");
  if (!Number.isInteger(workers) || workers < 1 || workers > MAX_WORKERS) {
    throw new InputError("workers", `expected a whole number from 1 to ${MAX_WORKERS}, got ${show(workers)}`);
  }
  const pool: SolverPool = new Pool(startThread, workers);
  await pool.start();
  return pool;
}

export async function connect(startThread: StartThread, options?: AsyncSolverOptions): Promise<AsyncSolver> {
  const pool = await startPool(startThread, options);
  return {
    solve: (instance, options) => solve(pool, instance, options),
    evaluate: (instance, allocation, options) => evaluate(pool, instance, allocation, options),
    solveBatch: (instances, options) => toStream(pool, () => solving(instances, options)),
    solveToArrays: async (instances, options) => toArrays(pool, solving(instances, options)),
    evaluateBatch: (instances, given, options) => toStream(pool, () => evaluating(instances, given, options)),
    evaluateToArrays: async (instances, given, options) => toArrays(pool, evaluating(instances, given, options)),
    close: () => pool.close(),
  };
}
