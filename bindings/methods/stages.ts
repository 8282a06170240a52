// One path with three stopping points: a good allocation, a bound for a fixed amount of work, and the search to its end.
import type { Incumbent } from "../core/exports/incumbent.js";
import type { Search } from "../core/exports/search.js";
import { needsSharedSolver } from "../core/solvers.js";
import type { Algorithm, Run } from "./run.js";
import { findOrSalvage } from "./salvage.js";

type Stage = Algorithm<Incumbent & Search>;

/** Seconds. */
export const EXACT_TIME_LIMIT = 60;

function findAllocation(run: Run<Incumbent & Search>): void {
  if (run.options.admit && needsSharedSolver(run.problem)) findOrSalvage(run);
  else run.kernel.findAllocation();
}

function boundAndSearch({ kernel, gap }: Run<Search>): void {
  kernel.boundRoot(gap);
  kernel.searchWithinBudget(gap);
}

/** Where it finds nothing of any value, it goes on as `dual` does. */
export const local: Stage = {
  proves: false,
  salvages: true,
  takes: ["owner", "start"],
  search(run) {
    findAllocation(run);
    if (run.kernel.value() <= 0) boundAndSearch(run);
  },
  addBound({ kernel, gap }) {
    if (kernel.bound() === Infinity) kernel.boundRoot(gap);
  },
};

/** `local`, for sets of pairs among which many fail. */
export const scout: Stage = {
  ...local,
  givesUp: true,
  search(run) {
    findAllocation(run);
    if (run.kernel.value() === 0) boundAndSearch(run);
  },
};

export const dual: Stage = {
  proves: true,
  salvages: true,
  takes: local.takes,
  search(run) {
    findAllocation(run);
    boundAndSearch(run);
  },
};

export const exact: Stage = {
  proves: true,
  salvages: true,
  takes: local.takes,
  search(run) {
    dual.search(run);
    run.kernel.searchToGap(run.gap);
  },
};
