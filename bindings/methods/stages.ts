// One path with three stopping points: a good allocation, a bound for a fixed amount of work, and the search to its end.
import type { Incumbent } from "../core/exports/incumbent.js";
import type { Search } from "../core/exports/search.js";
import type { Algorithm, Run } from "./run.js";

type Stage = Algorithm<Incumbent & Search>;

/** Seconds. */
export const EXACT_TIME_LIMIT = 60;

function boundAndSearch({ kernel, gap }: Run<Search>): void {
  kernel.boundRoot(gap);
  kernel.searchWithinBudget(gap);
}

/** Where it finds nothing of any value, it goes on as `dual` does. */
export const local: Stage = {
  proves: false,
  takes: ["owner", "start"],
  search(run) {
    run.kernel.findAllocation();
    if (run.kernel.value() <= 0) boundAndSearch(run);
  },
  addBound({ kernel, gap }) {
    if (kernel.bound() === Infinity) kernel.boundRoot(gap);
  },
};

export const dual: Stage = {
  proves: true,
  takes: local.takes,
  search(run) {
    run.kernel.findAllocation();
    boundAndSearch(run);
  },
};

export const exact: Stage = {
  proves: true,
  takes: local.takes,
  search(run) {
    dual.search(run);
    run.kernel.searchToGap(run.gap);
  },
};
