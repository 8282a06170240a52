/**
 * Solves cells and batches in worker threads. Browsers get the same calls from browser.ts.
 * @module swipt-d2d/async
 */
import { solverThreads } from "./node-solvers.js";
import { type AsyncSolver, type AsyncSolverOptions, connect } from "./solver.js";

export * from "./public.js";

/** Starts a solver in worker threads. While idle, they do not keep the process running. */
export function loadAsyncSolver(options?: AsyncSolverOptions): Promise<AsyncSolver> {
  return connect(solverThreads, options);
}
