// Solves one cell in several ways, and holds each answer against the plain evaluator and against the others.
import type { Allocation } from "../problem/allocation.js";
import { InputError } from "../problem/errors.js";
import { type AnyInstance, RECEIVERS } from "../problem/instance.js";
import { METHODS, type Result, type SolveOptions } from "../problem/result.js";
import type { Solver } from "../solver.js";
import { randomCell } from "./random-cell.js";
import { randomNetwork } from "./random-network.js";
import { randomVariant } from "./random-variant.js";

/** An allocation may use the feasibility check's tolerance, and so lie this share above a bound. */
const BOUND_TOLERANCE = 1e-6;
/** A search stops after this many reports, about a millisecond each, so that a soak depends on no clock. */
const MOST_REPORTS = 30;
const OTHER_METHODS = METHODS.filter((method) => method !== "dual" && method !== "exact");

export interface CrossCheck {
  dual: Result;
  exact: Result;
  /** The best value that is known to be feasible, or -Infinity. */
  reached: number;
  faults: string[];
}

/** A value that the cell is known to allow, perhaps with the allocation that has it, and where that came from. */
export interface Witness {
  value: number | null;
  allocation?: Allocation | null;
  method?: string;
}

/**
 * One seed in five has shared channels, no users or power levels. Of the rest, one in four is the plain problem, and one in
 * seven has time switching. One in nine is larger.
 */
export function soakCell(seed: number): AnyInstance {
  if (seed % 5 === 3) return randomNetwork(seed, seed % 9 === 0 ? { mostPairs: 6, mostUsers: 6 } : {});
  const size = seed % 9 === 0 ? { mostPairs: 5, mostUsers: 11 } : {};
  const cell = seed % 4 === 0 ? randomCell(seed, size) : randomVariant(seed, size);
  if (seed % 7 === 0) cell.pairs.receiver = cell.pairs.maxPower.map((_, i) => RECEIVERS[(i + (seed >> 3)) % 3 ? 1 : 0]);
  return cell;
}

export function solveBriefly(solver: Solver, cell: AnyInstance, options: SolveOptions): Result {
  let reports = 0;
  return solver.solve(
    cell,
    options.method === "dual" ? options : { onProgress: () => ++reports < MOST_REPORTS, ...options },
  );
}

function faultOfResult(solver: Solver, cell: AnyInstance, result: Result): string | undefined {
  if (!result.allocation) return result.reasons.length > 0 ? undefined : "gives no allocation and no reason";
  const { feasible, value } = solver.evaluate(cell, result.allocation);
  if (!feasible) return "breaks a constraint";
  return value === result.value ? undefined : `reports the value ${result.value}, which is ${value}`;
}

function faultOfProof({ status, upperBound }: Result, reached: number): string | undefined {
  if (status === "infeasible" && reached > -Infinity) return "calls a feasible cell infeasible";
  if (upperBound === null || upperBound >= reached * (1 - BOUND_TOLERANCE)) return undefined;
  return `gives the bound ${upperBound}, and ${reached} was reached`;
}

/** `turn` picks the method that runs beside `dual` and `exact`. */
export function crossCheck(solver: Solver, cell: AnyInstance, turn: number, witness?: Witness): CrossCheck {
  const dual = solveBriefly(solver, cell, { method: "dual" });
  const exact = solveBriefly(solver, cell, { method: "exact" });
  const results = [dual, exact];
  const faults: string[] = [];
  try {
    results.push(solveBriefly(solver, cell, { method: OTHER_METHODS[turn % OTHER_METHODS.length] }));
  } catch (error) {
    // A method may refuse a key by name.
    if (!(error instanceof InputError)) throw error;
  }
  const known = witness ?? results.findLast(({ allocation }) => allocation);
  if (known?.allocation) {
    const { power, owner } = known.allocation;
    const assignment = power?.map((row) => row.map((entry) => entry > 0)) ?? owner;
    const kept = solveBriefly(solver, cell, { method: "dual", owner: assignment, release: turn % 2 === 1 });
    const fault = faultOfProof(kept, known.value ?? 0);
    if (fault) faults.push(`dual, on the assignment of ${known.method}, ${fault}`);
    if (kept.allocation) results.push({ ...kept, upperBound: null });
  }
  const reached = Math.max(...[...results, witness].map((each) => each?.value ?? -Infinity));
  for (const result of results) {
    const fault = faultOfResult(solver, cell, result) ?? faultOfProof(result, reached);
    if (fault) faults.push(`${result.method} ${fault}`);
  }
  return { dual, exact, reached, faults };
}
