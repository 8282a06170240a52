// The core, with every presolve, reduction and bound checked against a known solution. test/support/known.js drives it.
import * as core from "../../../assembly/index";
import { session } from "../../../assembly/session";
import { inspectSearches, SearchProblem } from "../../../assembly/solvers/tree-search";
import { Inspector } from "./inspector";
import { Solution } from "./solution";

export * from "../../../assembly/index";
export { checkKinds, checkName, checksMade, takeViolation } from "./ledger";

let inspector: Inspector | null = null;

inspectSearches((problem: SearchProblem): SearchProblem => (inspector ? inspector!.inspect(problem) : problem));

/** After `load`: an allocation that meets every constraint exactly, and its value in the core's unit. */
export function know(packed: Float64Array, value: f64): void {
  inspector = new Inspector(session, new Solution(session.model, packed, value));
}

// These take the place of the core's own exports.

export function reset(): void {
  inspector = null;
  core.reset();
}

export function presolve(): bool {
  const isClear = core.presolve();
  if (inspector) inspector!.afterPresolve(isClear);
  return isClear;
}

export function boundRoot(gap: f64): void {
  core.boundRoot(gap);
  if (inspector) inspector!.afterSearch();
}

export function searchWithinBudget(gap: f64): void {
  core.searchWithinBudget(gap);
  if (inspector) inspector!.afterSearch();
}

export function searchToGap(gap: f64): void {
  core.searchToGap(gap);
  if (inspector) inspector!.afterSearch();
}
