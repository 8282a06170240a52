import type { Incumbent } from "../core/exports/incumbent.js";
import type { Search } from "../core/exports/search.js";
import type { Algorithm, Run } from "./run.js";

/** Work is counted in links priced, never in time, so that a result does not depend on the machine. */
const DIVE_WORK = 20_000;
const DIVE_PASSES = 20;
/** Where the gap is wider than this, the dive may have missed something, and the exact search takes a turn. */
const WIDE_GAP = 0.02;
/** It then tries to prove this gap. */
const FAIR_GAP = 0.01;
const G = globalThis as any; //TUNE

/** A turn of fewer passes over the links would not finish one node. */
const LEAST_PASSES = 20;

const linksOf = ({ problem }: Run<Incumbent & Search>): number => problem.pairCount * problem.cellularCount;

/** That turn's work. The rarer the case, the more it may cost. */
function secondLook({ kernel }: Run<Incumbent & Search>): number {
  return kernel.value() === -Infinity ? 3_000_000 : (G.SL ?? 600_000);
}

/** A small cell gets many passes over its links, and a large one few. */
function diveBudget(run: Run<Incumbent & Search>): number {
  return DIVE_WORK + DIVE_PASSES * linksOf(run);
}

/** Whether the bound leaves room for an allocation. */
export function isOpen({ kernel }: Run<Incumbent & Search>): boolean {
  return kernel.bound() > -Infinity;
}

/** Prices the links, proves a bound, and rounds by a short tree search. */
export function priceAndDive(run: Run<Incumbent & Search>): void {
  const { kernel } = run;
  const promising = kernel.priceRoot();
  kernel.proveRoot();
  if (promising && isOpen(run)) kernel.dive(diveBudget(run));
  if (kernel.value() === -Infinity) kernel.offerSilence();
}

export const dual: Algorithm<Incumbent & Search> = {
  proves: true,
  search(run) {
    const { kernel } = run;
    priceAndDive(run);
    const gap = Math.max(run.gap, G.WG ?? WIDE_GAP);
    if (!isOpen(run) || kernel.value() >= (1 - gap) * kernel.bound()) return;
    const work = secondLook(run);
    if (work >= LEAST_PASSES * linksOf(run)) kernel.branchAndBound(Math.max(run.gap, G.FG ?? FAIR_GAP), work);
  },
};
