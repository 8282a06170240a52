// A bound under a value that was reached is a false proof. It is an error, and never a result.
import { SolverError } from "../core/solver-error.js";

/** An allocation may use the evaluator's tolerance, and so lie this share above a bound. */
export const BOUND_TOLERANCE = 1e-6;

export function contradiction(what: string): SolverError {
  return new SolverError(`the solver contradicts itself: ${what}. This is a bug; please report it with the instance`);
}

/** The bound to report beside an allocation of this value, or beside none. -Infinity claims that none exists. */
export function boundAbove(bound: number, value: number | null): number {
  if (value === null) return Math.max(bound, 0);
  if (bound >= value * (1 - BOUND_TOLERANCE)) return Math.max(bound, value);
  const claim = bound === -Infinity ? "that no allocation exists" : `the bound ${bound}`;
  throw contradiction(`it proved ${claim}, and holds an allocation of value ${value}`);
}
