// Batches as the library offers them: a stream of drops, or arrays.
import { readAllocations, readRows } from "../input/batch-rows.js";
import type { Allocations, Instances, Rows } from "../input/batch-types.js";
import { InputError } from "../problem/errors.js";
import type { Evaluation } from "../problem/evaluate.js";
import type { Result, SolveOptions } from "../problem/result.js";
import { checkListeners, handOver } from "./arguments.js";
import { type Columns, joinColumns, type PlacedColumns } from "./columns.js";
import { type Batch, type BatchListeners, runBatch } from "./run-batch.js";
import type { Extras, SolverPool } from "./tasks.js";

/**
 * Options for solving a batch. The options of `solve` apply to every drop: `timeLimit` is for each drop, and one `seed`
 * serves all unless `seeds` is given.
 */
export interface SolveBatchOptions extends Omit<SolveOptions, "onProgress" | "starts">, BatchListeners {
  /** An assignment to keep for each drop, as the option `owner` gives for one. */
  owners?: Rows;
  /**
   * An allocation to start from for each drop, as the option `start` gives for one. A number is the option `starts` of
   * `solve`.
   */
  starts?: Allocations | number;
  /** The option `starts` of `solve`, for when `starts` holds allocations. */
  startCount?: number;
  /** A `seed` for each drop. */
  seeds?: ArrayLike<number>;
  /** An `admit` for each drop. */
  admits?: ArrayLike<boolean | number>;
}

/** Options for evaluating an allocation for each drop of a batch. */
export interface EvaluateBatchOptions extends BatchListeners {
  /** A constraint counts as met within this share of its limit. Default 1e-6. */
  tolerance?: number;
}

/** One drop of `solveBatch`: its `index` in the input, from 0, with its `result`, or the `error` in its input. */
export type SolvedDrop =
  { index: number; result: Result; error?: undefined } | { index: number; result?: undefined; error: InputError };

/**
 * One drop of `evaluateBatch`: its `index` in the input, from 0, with its `evaluation`, or the `error` in its input.
 * The evaluation is null for a drop that was given no allocation.
 */
export type EvaluatedDrop =
  | { index: number; evaluation: Evaluation | null; error?: undefined }
  | { index: number; evaluation?: undefined; error: InputError };

export function solving(instances: Instances, given: SolveBatchOptions = {}): Batch {
  checkListeners(given);
  const { signal, onProgress, onWarning, owners, starts, startCount, seeds, admits, ...others } = given;
  const isCount = typeof starts === "number";
  if (isCount && startCount !== undefined)
    throw new InputError("startCount", "cannot be given together with a number in starts");
  const solve: SolveOptions = { ...others, starts: isCount ? starts : startCount };
  const extras: Extras = {};
  const perDrop = { owner: owners, start: isCount ? undefined : starts, seed: seeds, admit: admits };
  for (const option of ["owner", "start", "seed", "admit"] as const) {
    const [name, rows] = [`${option}s` as const, perDrop[option]];
    if (rows === undefined) continue;
    if (solve[option] !== undefined) throw new InputError(name, `cannot be given together with ${option}`);
    extras[name] = option === "start" ? readAllocations(rows, name) : readRows(rows, name);
  }
  return { instances, job: { solve }, extras, signal, onProgress, onWarning };
}

export function evaluating(instances: Instances, allocations: Allocations, given: EvaluateBatchOptions = {}): Batch {
  checkListeners(given);
  const { signal, onProgress, onWarning, ...evaluate } = given;
  const extras = { allocations: readAllocations(allocations, "allocations") };
  return { instances, job: { evaluate }, extras, signal, onProgress, onWarning };
}

/** The batch is described late, so that bad arguments surface where the stream is read. */
export async function* toStream<Drop>(pool: SolverPool, describe: () => Batch): AsyncGenerator<Drop> {
  const batch = describe();
  let index = 0;
  for await (const { first, packed } of runBatch(pool, batch, "outcomes")) {
    // After a failure, chunks that had finished early follow a gap. A stream has none.
    if (first !== index) continue;
    for (const { result, evaluation, refusal } of packed) {
      batch.signal?.throwIfAborted();
      const error = refusal && new InputError(refusal.field, refusal.detail);
      yield (error ? { index, error } : result ? { index, result } : { index, evaluation }) as Drop;
      index++;
    }
  }
}

/** If the batch ends early, its error's `finished` holds the arrays so far. */
export async function toArrays(pool: SolverPool, batch: Batch): Promise<Columns> {
  const parts: PlacedColumns[] = [];
  try {
    for await (const part of runBatch(pool, batch, "columns")) parts.push(part);
  } catch (error) {
    handOver(error, "finished", joinColumns(parts, batch.job), batch.signal);
    throw error;
  }
  return joinColumns(parts, batch.job);
}
