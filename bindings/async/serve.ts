// The thread's side: does each task with the synchronous solver.
import { coreBytes } from "../core/bytes.js";
import { Core } from "../core/core.js";
import { evaluateGiven } from "../input/allocation.js";
import { parseInstance } from "../input/instance.js";
import { parseOptions } from "../input/options.js";
import { solveProblem } from "../methods/solve.js";
import type { Progress } from "../problem/result.js";
import { prepare, solveChunk } from "./chunk.js";
import type { SetUp, TaskTools } from "./messages.js";
import type { SolveNote, SolverTask } from "./tasks.js";

/** The solver reports every millisecond; no screen shows more than one report a frame. */
const MS_BETWEEN_REPORTS = 16;
/** Reading out a large cell's result is slow, so reports are spaced to take at most this share of the time. */
const REPORTING_SHARE = 0.05;

function reporter({ note }: TaskTools<SolveNote>): (progress: Progress) => void {
  let due = 0;
  return (progress) => {
    const start = performance.now();
    if (start < due) return;
    note({ progress: { ...progress }, best: progress.best() });
    due = start + Math.max(MS_BETWEEN_REPORTS, (performance.now() - start) / REPORTING_SHARE);
  };
}

export const setUpSolver: SetUp<SolverTask, unknown, SolveNote> = async () => {
  const core = await Core.load(coreBytes());
  return (task, tools) => {
    if (task.kind === "prepare") return prepare(task.job, task.instance);
    if (task.kind === "chunk") return solveChunk(core, task.chunk, tools.transfer);
    const problem = parseInstance(task.instance);
    if (task.kind === "evaluate") return evaluateGiven(problem, task.allocation, task.options);
    const options = parseOptions(task.options);
    return solveProblem(core, problem, task.watched ? { ...options, onProgress: reporter(tools) } : options);
  };
};
