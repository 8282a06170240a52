// `gcra` and the article's baselines keep to one pair a channel, whatever the instance allows.
import type { Search } from "../core/exports/search.js";
import { needsSharedSolver } from "../core/solvers.js";
import { InputError } from "../problem/errors.js";
import type { Problem } from "../problem/problem.js";
import { gapOf, type Method, type Result } from "../problem/result.js";
import type { Outcome } from "./attempt.js";
import { boundAbove } from "./contradiction.js";
import type { Algorithm } from "./run.js";

/** The problem that such a method solves. Throws an InputError for what it cannot take. */
export function withOnePair(problem: Problem, method: Method): Problem {
  const narrowed = problem.pairsPerChannel === 1 ? problem : { ...problem, pairsPerChannel: 1 };
  if (!needsSharedSolver(narrowed)) return narrowed;
  const [field, what] =
    problem.pairs.powerLevels.length > 0
      ? ["pairs.powerLevels", "power levels"]
      : ["gains.pairToPair", "harvest floors with these gains for each channel"];
  throw new InputError(field, `the method ${method} cannot take ${what}; dual and exact can`);
}

export const rootBound: Algorithm<Search> = { proves: true, search: ({ kernel, gap }) => kernel.boundRoot(gap) };

/** What was proved with one pair a channel says nothing of an instance that allows more. */
export function withoutProof(result: Result): Result {
  return { ...result, status: result.allocation ? "feasible" : "not-found", upperBound: null, gap: null };
}

/** The reasons that such a method found hold only for it, and say so. Without an allocation, one of them is enough. */
export function blamingTheMethod(result: Result): Result {
  const cause = `the method ${result.method} does not let pairs share a channel, as dual and exact do`;
  const reasons = result.reasons
    .slice(0, result.allocation ? undefined : 1)
    .map((reason) => ({ ...reason, attainable: null, message: `${cause}; without sharing, ${reason.message}` }));
  return { ...result, reasons };
}

/** The result with the status and bound that `proof` gives of the instance as posed. */
export function restate(result: Result, proof: Outcome, wantsBound: boolean, wantedGap: number): Result {
  const { value, allocation } = result;
  if (proof.infeasible && allocation) boundAbove(-Infinity, value);
  if (proof.infeasible) return { ...result, status: "infeasible", reasons: proof.reasons };
  const upperBound = wantsBound && proof.bound < Infinity ? boundAbove(proof.bound, value) : null;
  const gap = gapOf(value, upperBound);
  const isOptimal = gap !== null && gap <= wantedGap && !allocation?.unserved?.length;
  return { ...result, status: isOptimal ? "optimal" : allocation ? "feasible" : "not-found", upperBound, gap };
}
