import * as v from "valibot";
import { counted, InputError, show, type Warn } from "../problem/errors.js";
import { evaluate, type Evaluation } from "../problem/evaluate.js";
import { MAX_MAGNITUDE } from "../problem/limits.js";
import type { Problem } from "../problem/problem.js";
import type { Allocation } from "../problem/result.js";
import { asList, asVector, isBlank, isList, type List } from "./lists.js";
import { expected, numberBetween, section, validate } from "./validate.js";

const allocationSchema = section({
  owner: v.unknown(),
  pairPower: v.unknown(),
  cellularPower: v.unknown(),
  split: v.unknown(),
  unserved: v.optional(v.unknown()),
});

export interface EvaluateOptions {
  /** A constraint counts as met within this share of its limit. Default 1e-6. */
  tolerance?: number;
  /** Hears of an allocation that is well formed, but looks misread. */
  warn?: Warn;
}

const optionsSchema = section({
  tolerance: v.optional(numberBetween(0, 1)),
  warn: v.optional(v.custom<Warn>((value) => typeof value === "function", expected("a function"))),
});

/** Twice the largest cap: room for any power that is merely over its cap. */
const LARGEST_VALUE = 2 * MAX_MAGNITUDE;
/** How far from a whole number mixed-integer solvers may leave an integer variable; their defaults are 1e-5 or less. */
const INTEGRALITY = 1e-4;

function asInteger(value: unknown): number {
  const number = typeof value === "number" || typeof value === "boolean" ? Number(value) : NaN;
  return Math.abs(number - Math.round(number)) <= INTEGRALITY ? Math.round(number) + 0 : NaN;
}

function entriesOf(given: unknown, field: string, count: number, noun: string): unknown[] {
  const list = asVector(asList(given));
  if (list.length === count) return Array.from(list);
  throw new InputError(field, `has ${counted(list.length, "value")}, but the cell has ${counted(count, noun)}`);
}

function readPairIndex(value: unknown, place: string, pairCount: number): number {
  const index = typeof value === "number" ? asInteger(value) : NaN;
  if (index >= 0 && index < pairCount) return index;
  const mend = index === pairCount ? "; indices start at 0, and -1 or null is no pair" : "";
  throw new InputError(place, `expected the index of one of ${counted(pairCount, "pair")}, got ${show(value)}${mend}`);
}

/** The entry of pair i on channel j, if `given` is a matrix of pairs x channels or, failing that, its transpose. */
function asLinkMatrix(
  given: unknown,
  { pairCount, cellularCount }: Problem,
): ((i: number, j: number) => unknown) | undefined {
  if (!Array.isArray(given) || pairCount === 0 || cellularCount === 0) return undefined;
  const hasShape = (rows: number, columns: number): boolean =>
    given.length === rows && given.every((row) => isList(row) && row.length === columns);
  const rows = given as List[];
  if (hasShape(pairCount, cellularCount)) return (i, j) => rows[i][j];
  return hasShape(cellularCount, pairCount) ? (i, j) => rows[j][i] : undefined;
}

function ownerInMatrix(
  reuse: (i: number, j: number) => unknown,
  j: number,
  pairCount: number,
  field: string,
): number | null {
  let owner: number | null = null;
  for (let i = 0; i < pairCount; i++) {
    const entry = asInteger(reuse(i, j));
    if (entry !== 0 && entry !== 1) {
      throw new InputError(
        field,
        `a reuse matrix holds 0 or 1, but pair ${i} has ${show(reuse(i, j))} on channel ${j}`,
      );
    }
    if (entry === 1 && owner !== null) {
      throw new InputError(field, `pairs ${owner} and ${i} both reuse channel ${j}, but a channel takes one pair`);
    }
    if (entry === 1) owner = i;
  }
  return owner;
}

/** For each channel, its pair or null, from a list of indices (where NaN, -1 and [] are also none) or a 0/1 matrix. */
export function parseOwner(problem: Problem, input: unknown, field: string): (number | null)[] {
  const { pairCount, cellularCount } = problem;
  if (isList(input) && input.length === 0) return new Array<null>(cellularCount).fill(null);
  const reuse = asLinkMatrix(input, problem);
  // With one pair, a row of indices has the matrix's shape. A 1 tells them apart.
  if (
    reuse &&
    (pairCount > 1 || entriesOf(input, field, cellularCount, "channel").some((entry) => asInteger(entry) === 1))
  ) {
    return Array.from({ length: cellularCount }, (_, j) => ownerInMatrix(reuse, j, pairCount, field));
  }
  return entriesOf(input, field, cellularCount, "channel").map((value, j) =>
    isBlank(value) || value === -1 ? null : readPairIndex(value, `${field}[${j}]`, pairCount),
  );
}

/** Numbered from 1, with 0 for no pair, a list gives "pair 0" only channels without power. */
function looksOneBased({ owner, pairPower, unserved }: Allocation, { pairs }: Problem): boolean {
  if (unserved?.includes(0) || !owner.some((i) => i !== null && i > 0)) return false;
  if (!owner.includes(0)) return pairs.minRate[0] > 0;
  return !owner.includes(null) && owner.every((i, j) => i !== 0 || pairPower[j] === 0);
}

/** Checks an allocation's form against the cell. Whether it meets the constraints is for `evaluate` to say. */
export function parseAllocation(problem: Problem, input: unknown, warn?: Warn): Allocation {
  const { pairCount, cellularCount } = problem;
  const given = validate(allocationSchema, input, "allocation");
  const owner = parseOwner(problem, given.owner, "owner");
  const isMatrix = pairCount > 1 && asLinkMatrix(given.owner, problem) !== undefined;
  const powers = pairCount > 1 ? asLinkMatrix(given.pairPower, problem) : undefined;
  if (powers) given.pairPower = owner.map((i, j) => (i === null ? 0 : powers(i, j)));
  const unserved = new Set(
    Array.from(asVector(asList(given.unserved ?? [])), (value, k) => readPairIndex(value, `unserved[${k}]`, pairCount)),
  );
  const numbers = (
    field: "pairPower" | "cellularPower" | "split",
    count: number,
    noun: string,
    isUnused?: (k: number) => boolean,
  ): number[] =>
    entriesOf(given[field], field, count, noun).map((value, k) => {
      if (typeof value === "number" && Math.abs(value) <= LARGEST_VALUE) return value;
      if (isBlank(value) && isUnused?.(k)) return 0;
      const wanted = field === "split" ? "a share from 0 to 1" : "a power in W";
      throw new InputError(`${field}[${k}]`, `expected ${wanted}, got ${show(value)}`);
    });
  const allocation = {
    owner,
    pairPower: numbers("pairPower", cellularCount, "channel", (j) => owner[j] === null),
    cellularPower: numbers("cellularPower", cellularCount, "channel"),
    split: numbers("split", pairCount, "pair", (i) => unserved.has(i)),
    unserved: [...unserved],
  };
  if (isMatrix && pairCount === cellularCount) warn?.("owner: a square reuse matrix is read with a row for each pair");
  if (warn && !isMatrix && looksOneBased(allocation, problem)) {
    warn(
      "owner: looks numbered from 1, as pair 0 sends nothing; pairs count from 0, and -1 or null is no pair, so subtract 1",
    );
  }
  return allocation;
}

/** Validates anyone's allocation, and evaluates it. */
export function evaluateGiven(problem: Problem, input: unknown, options?: EvaluateOptions): Evaluation {
  const { tolerance, warn }: EvaluateOptions = options === undefined ? {} : validate(optionsSchema, options, "options");
  return evaluate(problem, parseAllocation(problem, input, warn), tolerance);
}
