import { InputError, show } from "../problem/errors.js";
import type { Evaluation } from "../problem/evaluate.js";
import type { Instance } from "../problem/instance.js";
import { isRecord } from "../input/lists.js";
import type { Allocation, Result, SolveOptions } from "../problem/result.js";
import { Queue, type StartThread } from "./queue.js";

export interface AsyncSolveOptions extends SolveOptions {
  /** Aborting rejects the call with the signal's reason. To keep the best allocation so far, use `timeLimit`. */
  signal?: AbortSignal;
  /** Called up to about 60 times a second. Returning `false` rejects the call with an AbortError. */
  onProgress?: SolveOptions["onProgress"];
}

/** The solver in a worker. Calls run one at a time, in order, on a copy of their input. */
export interface AsyncSolver {
  solve(instance: Instance, options?: AsyncSolveOptions): Promise<Result>;
  evaluate(instance: Instance, allocation: Allocation | null): Promise<Evaluation>;
  /** Frees the worker, and rejects unfinished calls with an AbortError. A later call starts a new worker. */
  close(): void;
}

/** Takes out the two options that stay on this thread. The worker validates the rest. */
async function solve(queue: Queue, instance: Instance, given: AsyncSolveOptions = {}): Promise<unknown> {
  if (!isRecord(given)) throw new InputError("options", `expected an object, got ${show(given)}`);
  const { signal, onProgress, ...options }: AsyncSolveOptions = given;
  if (signal !== undefined && typeof signal?.throwIfAborted !== "function") {
    throw new InputError("signal", `expected an AbortSignal, such as controller.signal, got ${show(signal)}`);
  }
  if (onProgress !== undefined && typeof onProgress !== "function") {
    throw new InputError("onProgress", `expected a function, got ${show(onProgress)}`);
  }
  return queue.run({ kind: "solve", instance, options, wantsProgress: !!onProgress }, { signal, onProgress });
}

export async function connect(startThread: StartThread): Promise<AsyncSolver> {
  const queue = new Queue(startThread);
  try {
    await queue.run({ kind: "load" });
  } catch (error) {
    queue.close();
    throw error;
  }
  return {
    solve: (instance, options) => solve(queue, instance, options) as Promise<Result>,
    evaluate: (instance, allocation) => queue.run({ kind: "evaluate", instance, allocation }) as Promise<Evaluation>,
    close: () => queue.close(),
  };
}
