// One instance, solved or evaluated in a worker.
import type { Evaluation } from "../problem/evaluate.js";
import type { Progress, Result, SolveOptions } from "../problem/result.js";
import { checkListeners, explainCopy, handOver } from "./arguments.js";
import { abortError, type RunOptions } from "./pool.js";
import type { SolveNote, SolverPool, SolverTask } from "./tasks.js";

/** The options of `solve`, with ways to watch and stop a solve that runs in a worker. */
export interface AsyncSolveOptions extends SolveOptions {
  /** Aborting rejects the call with the signal's reason, whose `best` is then the result so far, or null. */
  signal?: AbortSignal;
  /** Called up to about 60 times a second. Returning `false` rejects the call with an AbortError, which has `best`. */
  onProgress?: SolveOptions["onProgress"];
}

async function call(pool: SolverPool, task: SolverTask, options?: RunOptions<SolveNote>): Promise<unknown> {
  try {
    // A call that must wait takes its copy now, as the caller is free to change the input.
    return await pool.run(pool.hasIdleThread ? task : structuredClone(task), options);
  } catch (error) {
    throw explainCopy(error, "arguments");
  }
}

export async function solve(pool: SolverPool, instance: unknown, given: AsyncSolveOptions = {}): Promise<Result> {
  checkListeners(given);
  const { signal, onProgress, ...options } = given;
  let best: Result | null = null;
  const onNote = (note: SolveNote): void => {
    best = note.best;
    const progress = Object.defineProperty(note.progress, "best", { value: () => note.best }) as Progress;
    if (onProgress?.(progress) === false) throw abortError("onProgress stopped the solve");
  };
  const watched = signal !== undefined || onProgress !== undefined;
  try {
    return (await call(pool, { kind: "solve", instance, options, watched }, { signal, onNote })) as Result;
  } catch (error) {
    if (watched) handOver(error, "best", best, signal);
    throw error;
  }
}

export function evaluate(
  pool: SolverPool,
  instance: unknown,
  allocation: unknown,
  options?: object,
): Promise<Evaluation> {
  return call(pool, { kind: "evaluate", instance, allocation, options }) as Promise<Evaluation>;
}
