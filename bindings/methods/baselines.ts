import type { Incumbent } from "../core/exports/incumbent.js";
import type { Search } from "../core/exports/search.js";
import { diveBudget } from "./dual.js";
import type { Algorithm } from "./run.js";

/** A baseline has no exact search to fall back on, so its dive gets this many times the work of `dual`'s. */
const CARE = 4;

/** A baseline is P1 with one restriction. Prices, rounding and the continuous solve are those of `dual`. */
function restricted(restrict: (kernel: Search) => void): Algorithm<Incumbent & Search> {
  return {
    proves: false,
    search(run) {
      restrict(run.kernel);
      if (run.kernel.priceRoot()) run.kernel.dive(CARE * diveBudget(run));
    },
  };
}

export const oneToOne = restricted((kernel) => kernel.allowOneChannelEach());
export const equalSplit = restricted((kernel) => kernel.shareSplit());
export const pbsa = restricted((kernel) => kernel.chooseByPriority());
