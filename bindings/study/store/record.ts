import { isRecord } from "../../input/lists.js";
import { MAX_DROPS } from "../plan/limits.js";
import { type Plan, seedOf } from "../plan/plan.js";

export const RECORD_FORMAT = "swipt-d2d/record@1";

/** `bounded` is the bound's own: a bound was proved, and infeasibility was not. */
const SUCCESSES = ["optimal", "feasible", "bounded"] as const;
/**
 * - `infeasible`: no allocation, and some method proved that there is none.
 * - `not-found`: no allocation, and no such proof.
 * - `invalid`: an allocator's answer broke a constraint.
 * - `error`: the method threw, or its thread died.
 */
const FAILURES = ["infeasible", "not-found", "invalid", "error"] as const;
export type Failure = (typeof FAILURES)[number];

const LONGEST_MESSAGE = 300;

/** What one method made of one drop at one point. */
export interface Entry {
  point: number;
  method: string;
  status: (typeof SUCCESSES)[number] | Failure;
  /** The sum rate over the number of pairs, in bit/s; null for a failure. */
  rate: number | null;
  /** To the lowest bound proved on this instance. */
  gap: number | null;
  /** The share of the pairs that are served. */
  served: number;
  seconds: number;
  timedOut?: true;
  /** Why it is `invalid` or an `error`. */
  message?: string;
}

/** One line of the record file: a drop's entries, by point and then in the order of the plan's series. */
export interface DropRecord {
  format: typeof RECORD_FORMAT;
  drop: number;
  seed: number;
  results: Entry[];
}

export function failed(point: number, method: string, status: Failure, seconds: number, message?: string): Entry {
  const entry: Entry = { point, method, status, rate: null, gap: null, served: 0, seconds };
  if (message !== undefined) entry.message = message.slice(0, LONGEST_MESSAGE);
  return entry;
}

export function recordOf(plan: Plan, drop: number, results: Entry[]): DropRecord {
  return { format: RECORD_FORMAT, drop, seed: seedOf(plan, drop), results };
}

/** Far above any real value, and low enough that sums of squares stay finite. */
const LARGEST_AMOUNT = 1e100;
const isAmount = (value: unknown): boolean => typeof value === "number" && value >= 0 && value <= LARGEST_AMOUNT;
const isAmong = (names: readonly unknown[], value: unknown): boolean => names.includes(value);

function isEntry(entry: unknown, point: number, method: string): boolean {
  if (!isRecord(entry) || entry.point !== point || entry.method !== method) return false;
  if (!isAmount(entry.seconds) || !isAmount(entry.served) || (entry.gap !== null && !isAmount(entry.gap))) return false;
  return entry.rate === null
    ? isAmong(FAILURES, entry.status)
    : isAmong(SUCCESSES, entry.status) && isAmount(entry.rate);
}

/** The record on a line, or undefined unless it is a whole record of this plan. */
export function parseRecord(plan: Plan, line: string): DropRecord | undefined {
  let record: unknown;
  try {
    record = JSON.parse(line);
  } catch {
    return undefined;
  }
  if (!isRecord(record) || record.format !== RECORD_FORMAT) return undefined;
  const { drop, seed, results } = record;
  const { series, points } = plan;
  if (typeof drop !== "number" || !Number.isInteger(drop) || drop < 0 || drop >= MAX_DROPS) return undefined;
  if (seed !== seedOf(plan, drop) || !Array.isArray(results) || results.length !== points.length * series.length) {
    return undefined;
  }
  const isWhole = results.every((entry, k) => isEntry(entry, Math.floor(k / series.length), series[k % series.length]));
  return isWhole ? (record as unknown as DropRecord) : undefined;
}
