// The entry `swipt-d2d/async`, in a browser.
import { SolverError } from "../core/solver-error.js";
import type { StartThread } from "./pool.js";
import { type AsyncSolver, type AsyncSolverOptions, connect } from "./solver.js";

export * from "./public.js";

/** browser-worker.ts as one script, put here by scripts/build-async.js, so no bundler or server has a file to find. */
declare const WORKER_SOURCE: string;

const NOT_STARTED = "it could not start; a Content Security Policy must allow worker-src blob:";

let workerUrl: string | undefined;

const startThread: StartThread = (onReply, onCrash) => {
  if (typeof Worker !== "function") {
    throw new SolverError('this engine has no Web Workers; use loadSolver from "swipt-d2d"');
  }
  workerUrl ??= URL.createObjectURL(new Blob([WORKER_SOURCE], { type: "text/javascript" }));
  const worker = new Worker(workerUrl, { name: "swipt-d2d" });
  worker.onmessage = ({ data }) => onReply(data);
  worker.onerror = (event) => {
    event.preventDefault();
    onCrash(event.message || NOT_STARTED);
  };
  return { send: (task, transfer) => worker.postMessage(task, transfer), end: () => worker.terminate() };
};

/** Starts a solver in Web Workers. */
export function loadAsyncSolver(options?: AsyncSolverOptions): Promise<AsyncSolver> {
  return connect(startThread, options);
}
