import * as v from "valibot";
import { counted, InputError, show } from "../problem/errors.js";
import { evaluate, type Evaluation } from "../problem/evaluate.js";
import { MAX_MAGNITUDE } from "../problem/limits.js";
import { asList, isBlank, isList } from "./lists.js";
import type { Problem } from "../problem/problem.js";
import type { Allocation } from "../problem/result.js";
import { section, validate } from "./validate.js";

const allocationSchema = section({
  owner: v.unknown(),
  pairPower: v.unknown(),
  cellularPower: v.unknown(),
  split: v.unknown(),
  unserved: v.optional(v.unknown()),
});

/** Twice the largest cap: room for any power that is merely over its cap. */
const LARGEST_VALUE = 2 * MAX_MAGNITUDE;

function entriesOf(given: unknown, field: string, count: number, noun: string): unknown[] {
  const list = asList(given);
  if (list.length === count) return Array.from(list);
  throw new InputError(field, `has ${counted(list.length, "value")}, but the cell has ${counted(count, noun)}`);
}

function readPairIndex(value: unknown, place: string, pairCount: number): number {
  if (typeof value === "number" && Number.isInteger(value) && value >= 0 && value < pairCount) return value;
  const mend = value === pairCount ? "; indices start at 0" : "";
  throw new InputError(place, `expected the index of one of ${counted(pairCount, "pair")}, got ${show(value)}${mend}`);
}

/** For each channel, its pair or null. NaN, -1 and [] also mean no owner. */
export function parseOwner({ pairCount, cellularCount }: Problem, input: unknown, field: string): (number | null)[] {
  if (isList(input) && input.length === 0) return new Array<null>(cellularCount).fill(null);
  return entriesOf(input, field, cellularCount, "channel").map((value, j) =>
    isBlank(value) || value === -1 ? null : readPairIndex(value, `${field}[${j}]`, pairCount),
  );
}

/** Checks an allocation's form against the cell. Whether it meets the constraints is for `evaluate` to say. */
export function parseAllocation(problem: Problem, input: unknown): Allocation {
  const { pairCount, cellularCount } = problem;
  const given = validate(allocationSchema, input, "allocation");
  const owner = parseOwner(problem, given.owner, "owner");
  const unserved = new Set(
    Array.from(asList(given.unserved ?? []), (value, k) => readPairIndex(value, `unserved[${k}]`, pairCount)),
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
  return {
    owner,
    pairPower: numbers("pairPower", cellularCount, "channel", (j) => owner[j] === null),
    cellularPower: numbers("cellularPower", cellularCount, "channel"),
    split: numbers("split", pairCount, "pair", (i) => unserved.has(i)),
    unserved: [...unserved],
  };
}

/** Validates anyone's allocation, and evaluates it. */
export function evaluateGiven(problem: Problem, input: unknown): Evaluation {
  return evaluate(problem, parseAllocation(problem, input));
}
