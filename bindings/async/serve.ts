// The worker's side: answers each request with the synchronous solver.
import type { Progress } from "../problem/result.js";
import { loadSolver, type Solver } from "../solver.js";
import { type Reply, type Request, toFailure } from "./messages.js";

type Send = (reply: Reply) => void;

/** The solver reports every millisecond; no screen shows more than one report a frame. */
const SECONDS_BETWEEN_REPORTS = 0.016;

function reporter(send: Send): (progress: Progress) => void {
  let due = 0;
  return (progress) => {
    if (progress.seconds < due) return;
    due = progress.seconds + SECONDS_BETWEEN_REPORTS;
    send({ kind: "progress", progress });
  };
}

function answer(solver: Solver, request: Request, send: Send): unknown {
  if (request.kind === "load") return undefined;
  if (request.kind === "evaluate") return solver.evaluate(request.instance, request.allocation);
  const { instance, options, wantsProgress } = request;
  return solver.solve(instance, wantsProgress ? { ...options, onProgress: reporter(send) } : options);
}

export function serve(send: Send): (request: Request) => Promise<void> {
  let solver: Solver | undefined;
  return async (request) => {
    try {
      solver ??= await loadSolver();
      send({ kind: "answer", value: answer(solver, request, send) });
    } catch (error) {
      send({ kind: "failure", failure: toFailure(error) });
    }
  };
}
