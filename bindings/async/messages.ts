// What passes between the caller's thread and the worker.
import { SolverError } from "../core/solver-error.js";
import { InputError } from "../problem/errors.js";
import type { Instance } from "../problem/instance.js";
import type { Allocation, Progress, SolveOptions } from "../problem/result.js";

export type Request =
  | { kind: "load" }
  | { kind: "solve"; instance: Instance; options?: SolveOptions; wantsProgress: boolean }
  | { kind: "evaluate"; instance: Instance; allocation: Allocation | null };

/** A request gets any number of `progress` replies, then one of the others. */
export type Reply =
  { kind: "progress"; progress: Progress } | { kind: "answer"; value: unknown } | { kind: "failure"; failure: Failure };

/** An error as plain data, since a copy between threads would lose its class and its fields. */
type Failure = { field: string; detail: string } | { message: string; cause?: unknown };

export function toFailure(error: unknown): Failure {
  if (error instanceof InputError) return { field: error.field, detail: error.detail };
  if (error instanceof SolverError) return { message: error.message };
  return { message: `the solver failed (${String(error)})`, cause: error };
}

export function toError(failure: Failure): Error {
  if ("field" in failure) return new InputError(failure.field, failure.detail);
  return new SolverError(failure.message, "cause" in failure ? { cause: failure.cause } : undefined);
}
