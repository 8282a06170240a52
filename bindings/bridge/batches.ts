// Calls on many drops. They run on the library's pool of workers, which the first of them starts.
import { availableParallelism } from "node:os";
import type { SolveBatchOptions } from "../async/batch.js";
import type { Columns } from "../async/columns.js";
import { type AsyncSolver, loadAsyncSolver } from "../async/node.js";
import type { BatchListeners } from "../async/run-batch.js";
import { UNSOLVED } from "../async/outcome.js";
import type { Allocations, Instances } from "../input/batch-types.js";
import { withVectorsOverDrops } from "../input/batch-values.js";
import { isRecord } from "../input/lists.js";
import { parseOptions } from "../input/options.js";
import { methodOf } from "../methods/solve.js";
import { counted, InputError, show } from "../problem/errors.js";
import type { Call, Context, Request } from "./call.js";
import { optionsFrom } from "./cells.js";
import { allocationFrom, flatColumns } from "./results.js";
import { Tensor, withLists } from "./tensor.js";

let pool: { workers: unknown; solver: AsyncSolver } | undefined;

async function solverWith(wanted: unknown, { mostWorkers }: Context): Promise<AsyncSolver> {
  const workers = typeof wanted === "number" ? Math.min(wanted, mostWorkers) : wanted;
  if (pool && pool.workers === workers) return pool.solver;
  const solver = await loadAsyncSolver({ workers: workers as number });
  pool?.solver.close();
  pool = { workers, solver };
  return solver;
}

/** A batch's stacked gains stay flat, as the pool takes them. */
function instancesFrom({ batch, dialect }: Request): Instances {
  if (Array.isArray(batch)) return withLists(batch) as Instances;
  if (!isRecord(batch)) throw new InputError("batch", `expected a batch or a list of instances, got ${show(batch)}`);
  const { gains, ...shared } = batch;
  if (isRecord(gains) && !(gains instanceof Tensor)) {
    for (const [name, gain] of Object.entries(gains)) {
      if (gain instanceof Tensor) continue;
      const { values, ...declared } = isRecord(gain) ? gain : { values: undefined };
      gains[name] = values instanceof Tensor ? { values, ...(withLists(declared) as object) } : withLists(gain);
    }
  }
  const stacked = Object.assign(withLists(shared) as object, { gains });
  return (dialect === "matlab" ? withVectorsOverDrops(stacked) : stacked) as unknown as Instances;
}

/** A row for each drop. A vector is one row, which serves all drops. */
function rowsFrom(given: unknown): unknown {
  if (given instanceof Tensor && given.shape.length > 1) return given;
  const lists = withLists(given);
  return Array.isArray(lists) && lists.some(Array.isArray) ? lists : [lists];
}

function isMask(rows: unknown): boolean {
  if (rows instanceof Tensor) return rows.data instanceof Uint8Array;
  return Array.isArray(rows) ? rows.every(isMask) : typeof rows === "boolean";
}

function allocationsFrom(given: unknown, field: string): Allocations {
  if (Array.isArray(given)) return given.map(allocationFrom) as Allocations;
  if (!isRecord(given) || given instanceof Tensor) return given as Allocations;
  const rows = Object.fromEntries(Object.entries(given).map(([key, part]) => [key, rowsFrom(part)]));
  if (rows.unserved !== undefined && !isMask(rows.unserved)) {
    throw new InputError(`${field}.unserved`, "in a batch, expected true or false for each drop and pair");
  }
  return rows as Allocations;
}

/** The library has two names for an option, one for all drops and one for each. A client has one. */
function solveOptionsFrom({ owner, start, starts, ...others }: Record<string, unknown>): SolveBatchOptions {
  const options = optionsFrom({ ...others, startCount: starts });
  if (owner !== undefined) options.owners = rowsFrom(owner);
  if (start !== undefined && start !== null) options.starts = allocationsFrom(start, "start");
  for (const name of ["seed", "admit"]) {
    if (Array.isArray(options[name])) [options[`${name}s`], options[name]] = [options[name], undefined];
  }
  return options;
}

/** The error, with its field as the client's user wrote it. */
function underClientName(error: unknown): unknown {
  if (!(error instanceof InputError)) return error;
  return new InputError(error.field.replace(/^(owner|start|seed|admit)s\b/, "$1"), error.detail);
}

function warnOfRefusals(errors: readonly string[], { warn }: Context): void {
  const isRefusal = (error: string): boolean => error !== "" && error !== UNSOLVED;
  const first = errors.findIndex(isRefusal);
  if (first < 0) return;
  const count = `${errors.filter(isRefusal).length} of ${counted(errors.length, "drop")}`;
  warn(`${count} refused, each with its cause in "error"; the first is drop ${first}: ${errors[first]}`);
}

async function runOnPool(
  request: Request,
  context: Context,
  run: (solver: AsyncSolver, instances: Instances, listeners: BatchListeners) => Promise<Columns>,
): Promise<object> {
  try {
    const columns = await context.heartbeat.during(async (listeners) => {
      const solver = await solverWith(withLists(request.workers) ?? availableParallelism(), context);
      const running = run(solver, instancesFrom(request), { ...listeners, onWarning: context.warn });
      return running.catch((error: unknown) => {
        if (!listeners.signal.aborted || error !== listeners.signal.reason) throw error;
        return (error as { finished: Columns }).finished;
      });
    });
    warnOfRefusals(columns.error.data as string[], context);
    return flatColumns(columns);
  } catch (error) {
    throw underClientName(error);
  }
}

export const solveBatch: Call = async (request, context) => {
  const { method, counts } = request.options ?? {};
  const columns = await runOnPool(request, context, (solver, instances, listeners) =>
    solver.solveToArrays(instances, { ...solveOptionsFrom(request.options ?? {}), ...listeners }),
  );
  return { ...columns, method: methodOf(parseOptions(optionsFrom({ method, counts }))) };
};

export const evaluateBatch: Call = (request, context) =>
  runOnPool(request, context, (solver, instances, listeners) => {
    const options = { ...optionsFrom(request.options ?? {}), ...listeners };
    return solver.evaluateToArrays(instances, allocationsFrom(request.allocation, "allocations"), options);
  });
