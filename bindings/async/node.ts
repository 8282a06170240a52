// The entry `swipt-d2d/async`, in Node.
import { solverThreads } from "./node-solvers.js";
import { type AsyncSolver, type AsyncSolverOptions, connect } from "./solver.js";

export * from "./public.js";

/** Starts a solver in worker threads. While idle, they do not keep the process running. */
export function loadAsyncSolver(options?: AsyncSolverOptions): Promise<AsyncSolver> {
  return connect(solverThreads, options);
}
