import type { Incumbent } from "../core/exports/incumbent.js";
import type { Search } from "../core/exports/search.js";
import type { Algorithm, Run } from "./run.js";

/** Work is counted in links priced, never in time, so that a result does not depend on the machine. */
const DIVE_WORK = 20_000;
const DIVE_PASSES = 20;
/** Where the gap is wider than this, the dive may have missed something, and the exact search takes a turn. */
const WIDE_GAP = 0.02;

/** A turn of fewer passes over the links would not finish one node. */
const LEAST_PASSES = 20;

const linksOf = ({ problem }: Run<Incumbent & Search>): number => problem.pairCount * problem.cellularCount;

/** That turn's work. The rarer the case, the more it may cost. */
function secondLook({ kernel }: Run<Incumbent & Search>): number {
  if (kernel.value() === -Infinity) return 1_500_000;
  return kernel.value() < (1 - 3.5 * WIDE_GAP) * kernel.bound() ? 600_000 : 60_000;
}

/** A small cell gets many passes over its links, and a large one few. */
export function diveBudget(run: Run<Incumbent & Search>): number {
  return DIVE_WORK + DIVE_PASSES * linksOf(run);
}

/** Whether the bound leaves room for an allocation. */
export function isOpen({ kernel }: Run<Incumbent & Search>): boolean {
  return kernel.bound() > -Infinity;
}

/** Prices the links, proves a bound, and rounds by a short tree search. */
export const dual: Algorithm<Incumbent & Search> = {
  proves: true,
  search(run) {
    const { kernel } = run;
    const promising = kernel.priceRoot();
    kernel.proveRoot();
    if (promising && isOpen(run)) kernel.dive(diveBudget(run));
    if (kernel.value() === -Infinity && !run.owner) kernel.offerSilence();
    const gap = Math.max(run.gap, WIDE_GAP);
    if (!isOpen(run) || kernel.value() >= (1 - gap) * kernel.bound()) return;
    const work = secondLook(run);
    if (work >= LEAST_PASSES * linksOf(run)) kernel.branchAndBound(gap, work);
  },
};
