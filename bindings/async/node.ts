// The entry `swipt-d2d/async`, in Node.
import { Worker } from "node:worker_threads";
import type { StartThread } from "./queue.js";
import { type AsyncSolver, connect } from "./solver.js";

export { SolverError } from "../core/solver-error.js";
export { InputError } from "../problem/errors.js";
export type { AsyncSolveOptions, AsyncSolver } from "./solver.js";

/** node-worker.ts as one script, put here by scripts/build-async.js. */
declare const WORKER_SOURCE: string;

const startThread: StartThread = (onReply, onCrash) => {
  // The host's flags, such as --input-type and --import, are not meant for this script.
  const worker = new Worker(WORKER_SOURCE, { eval: true, execArgv: [] });
  worker.on("message", onReply);
  worker.on("error", (error) => onCrash(error.message));
  worker.on("exit", (status) => onCrash(`it exited with status ${status}`));
  return {
    send: (request) => worker.postMessage(request),
    hold: (busy) => (busy ? worker.ref() : worker.unref()),
    end: () => void worker.terminate(),
  };
};

/** Starts a solver in a worker thread. While idle, it does not keep the process running. */
export function loadAsyncSolver(): Promise<AsyncSolver> {
  return connect(startThread);
}
