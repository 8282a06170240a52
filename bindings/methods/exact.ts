import type { Incumbent } from "../core/exports/incumbent.js";
import type { Search } from "../core/exports/search.js";
import { dual, isOpen } from "./dual.js";
import type { Algorithm } from "./run.js";

/** Seconds. */
export const EXACT_TIME_LIMIT = 60;

/** Starts from `dual`'s allocation and prices, and branches until the gap is proved. */
export const exact: Algorithm<Incumbent & Search> = {
  proves: true,
  search(run) {
    dual.search(run);
    if (isOpen(run)) run.kernel.branchAndBound(run.gap, Infinity);
  },
};
