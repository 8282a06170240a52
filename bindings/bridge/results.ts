// A result as the clients hold it: flat, with tensors, and with the names and types of a batch's columns.
import type { Columns } from "../async/columns.js";
import { asList, isRecord, sizeOf } from "../input/lists.js";
import {
  ALLOCATION_FIELDS,
  ALLOCATION_KEYS,
  type Allocation,
  sharesChannels,
  type Size,
} from "../problem/allocation.js";
import { type Result, RESULT_FORMAT } from "../problem/result.js";
import { Tensor, type TensorData, withLists } from "./tensor.js";

export const vectorOf = (values: readonly number[] | null | undefined): Tensor | null =>
  values ? Tensor.vector(values) : null;

/** The keys of the cell's form of allocation, as tensors, or as nulls if there is no allocation. */
function tensorsOf(size: Size, allocation: Allocation | null): Record<string, Tensor | null> {
  const tensors: Record<string, Tensor | null> = {};
  for (const key of ALLOCATION_KEYS) {
    const { kind, axes, shared } = ALLOCATION_FIELDS[key];
    if (shared === !sharesChannels(size)) continue;
    const shape = axes.map((axis) => size[axis]);
    tensors[key] = allocation && new Tensor(shape, dataOf(kind, allocation[key] ?? [], sizeOf(shape)));
  }
  return tensors;
}

function dataOf(kind: string, values: readonly (number | null | number[])[], size: number): TensorData {
  const data =
    kind === "flag" ? new Uint8Array(size) : kind === "index" ? new Int32Array(size) : new Float64Array(size);
  values.forEach((value, k) => {
    if (Array.isArray(value)) data.set(value, k * value.length);
    else if (kind === "flag") data[value as number] = 1;
    else data[k] = value ?? -1;
  });
  return data;
}

export function flatResult(size: Size, result: Result): Record<string, unknown> {
  return {
    method: result.method,
    status: result.status,
    stopReason: result.stopReason,
    sumRate: result.sumRate,
    value: result.value,
    upperBound: result.upperBound,
    gap: result.gap,
    ...tensorsOf(size, result.allocation),
    pairRates: vectorOf(result.pairRates),
    harvests: vectorOf(result.harvests),
    cellularRates: vectorOf(result.cellularRates),
    reasons: result.reasons,
    iterations: result.iterations,
    trace: result.trace,
  };
}

export function flatColumns(columns: Columns): Record<string, unknown> {
  const entries = Object.entries(columns);
  return Object.fromEntries(
    entries.map(([name, { shape, data }]) => [name, Array.isArray(data) ? data : new Tensor(shape, data)]),
  );
}

/** A client's allocation in the library's form. Clients mark unserved pairs in a mask, or list them. */
export function allocationFrom(given: unknown): unknown {
  const allocation = withLists(given);
  if (!isRecord(allocation) || allocation.unserved === undefined) return allocation;
  const marks = Array.from(asList(allocation.unserved));
  if (marks.every((mark) => typeof mark === "boolean"))
    allocation.unserved = marks.flatMap((mark, i) => (mark ? i : []));
  return allocation;
}

/** The inverse of `flatResult`, for a result that the client hands back with its allocation's keys gathered. */
export function resultFrom(given: unknown): Result {
  const result = { format: RESULT_FORMAT, ...(withLists(given) as object) } as Result;
  const allocation = allocationFrom(result.allocation) as Allocation | null;
  if (allocation?.owner) allocation.owner = allocation.owner.map((pair) => (pair === -1 ? null : pair));
  if (allocation?.unserved?.length === 0) delete allocation.unserved;
  return result;
}
