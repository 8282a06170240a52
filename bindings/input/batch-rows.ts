// What a batch is given for each drop beside its gains: an assignment, a start, or an allocation to evaluate.
import { ALLOCATION_KEYS } from "../problem/allocation.js";
import { counted, InputError, show } from "../problem/errors.js";
import { checkStack, copyDrops, isStack, part, shaped } from "./batch-stack.js";
import type { Stack } from "./batch-types.js";
import { asList, asVector, isBlank, isList, isRecord, sizeOf } from "./lists.js";

type Rows = unknown[] | Stack;

/** Rows with the drops first, or an allocation's keys with such rows each. A single row serves all drops. */
export type PerDrop = Rows | { byKey: Record<string, Rows> };

const lengthOf = (rows: Rows): number => (Array.isArray(rows) ? rows.length : (rows.shape[0] ?? 1));

export function readRows(given: unknown, field: string): Rows {
  if (isStack(given)) return checkStack({ shape: given.shape, data: given.data }, field);
  if (isList(given)) return Array.from(given);
  throw new InputError(field, `expected a row for each drop, as a list or as { shape, data }, got ${show(given)}`);
}

/** Other keys, such as a result's `sumRate`, are left alone. */
export function readAllocations(given: unknown, field: string): PerDrop {
  if (Array.isArray(given)) return given;
  if (!isRecord(given)) {
    throw new InputError(
      field,
      `expected a list of allocations, or arrays such as power, or owner and pairPower, got ${show(given)}`,
    );
  }
  const keys = ALLOCATION_KEYS.filter((key) => given[key] !== undefined);
  for (const key of keys.includes("power") ? [] : (["owner", "pairPower"] as const)) {
    if (!keys.includes(key)) throw new InputError(`${field}.${key}`, "is missing; give owner and pairPower, or power");
  }
  return { byKey: Object.fromEntries(keys.map((key) => [key, readRows(given[key], `${field}.${key}`)])) };
}

/** Refuses rows that are too few for `drops`, or, if that is the batch's total, too many. */
export function checkDropCount(given: Record<string, PerDrop>, drops: number, isTotal: boolean, prefix = ""): void {
  for (const [name, rows] of Object.entries(given)) {
    if ("byKey" in rows) {
      checkDropCount(rows.byKey, drops, isTotal, `${name}.`);
      continue;
    }
    const length = lengthOf(rows);
    if (length === 1 || (isTotal ? length === drops : length >= drops)) continue;
    const has = isTotal ? counted(drops, "drop") : "more drops";
    throw new InputError(prefix + name, `has ${counted(length, "row")}, but the batch has ${has}; drops come first`);
  }
}

function sliceRows(rows: Rows, first: number, count: number): Rows {
  const total = lengthOf(rows);
  const [from, drops] = total === 1 ? [0, 1] : [first, count];
  if (Array.isArray(rows)) return rows.slice(from, from + drops);
  return { shape: [drops, ...rows.shape.slice(1)], data: copyDrops(rows.data, total, false, from, drops) };
}

export function sliceDrops(given: PerDrop, first: number, count: number): PerDrop {
  if (!("byKey" in given)) return sliceRows(given, first, count);
  const entries = Object.entries(given.byKey).map(([key, rows]) => [key, sliceRows(rows, first, count)]);
  return { byKey: Object.fromEntries(entries) };
}

/** Row k of a slice: a list, or a matrix such as one of pairs x channels, which stays one even for a single pair. */
export function rowOfDrop(slice: PerDrop, k: number): unknown {
  if ("byKey" in slice) {
    return Object.fromEntries(Object.entries(slice.byKey).map(([key, rows]) => [key, rowOfDrop(rows, k)]));
  }
  const row = lengthOf(slice) === 1 ? 0 : k;
  if (Array.isArray(slice)) return slice[row];
  const shape = slice.shape.slice(1);
  const entries = Array.from(part(slice.data, row * sizeOf(shape), (row + 1) * sizeOf(shape)));
  return shaped(entries, shape.length === 2 ? shape : shape.filter((length) => length !== 1));
}

/** The one value of drop k, such as its seed. */
export const entryOfDrop = (slice: PerDrop, k: number): unknown => asVector(asList(rowOfDrop(slice, k)))[0];

const isAllBlank = (value: unknown): boolean => (isList(value) ? Array.from(value).every(isAllBlank) : isBlank(value));

/** Allocation k of a slice, as `evaluate` takes it, or null if the drop has none. */
export function allocationOfDrop(slice: PerDrop, k: number): unknown {
  const row = rowOfDrop(slice, k) ?? null;
  if (!("byKey" in slice)) return row;
  const { unserved, ...allocation } = row as Record<string, unknown>;
  const powers = [allocation.cellularPower, allocation.power, allocation.pairPower, allocation.split];
  if (isAllBlank(powers.find((given) => asList(given ?? []).length > 0) ?? null)) return null;
  const flags = Array.from(asVector(asList(unserved ?? [])));
  return Object.assign(allocation, { unserved: flags.flatMap((flag, i) => (flag ? [i] : [])) });
}
