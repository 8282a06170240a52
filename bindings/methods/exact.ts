import type { Incumbent } from "../core/exports/incumbent.js";
import type { Search } from "../core/exports/search.js";
import { isOpen, priceAndDive } from "./dual.js";
import type { Algorithm } from "./run.js";

/** Seconds. */
export const EXACT_TIME_LIMIT = 60;

/** Starts from the dive's allocation and the root's prices, and branches until the gap is proved. */
export const exact: Algorithm<Incumbent & Search> = {
  proves: true,
  search(run) {
    priceAndDive(run);
    if (isOpen(run)) run.kernel.branchAndBound(run.gap, Infinity);
  },
};
