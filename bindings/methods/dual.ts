import type { Incumbent } from "../core/exports/incumbent.js";
import type { Search } from "../core/exports/search.js";
import type { Objective } from "../problem/instance.js";
import type { Algorithm, Run } from "./run.js";

type SearchRun = Run<Incumbent & Search>;

/** Work is counted in links priced, never in time, so that a result does not depend on the machine. */
const DIVE_WORK = 25_000;
const DIVE_PASSES = 25;
/** Where the dive may have missed something, the exact search takes a turn to prove this gap. */
const FAIR_GAP = 0.01;

/**
 * How many times that work a dive may take, and the gap that counts as wide. Two objectives have loose relaxations:
 * their nodes promise more than they hold, and a wide gap says little about the allocation.
 */
const EFFORT: Record<Objective, { dives: number; wideGap: number }> = {
  "sum-rate": { dives: 3, wideGap: 0.02 },
  "proportional-fair": { dives: 3, wideGap: 0.02 },
  "max-min": { dives: 0.5, wideGap: 0.04 },
  "energy-efficiency": { dives: 0.5, wideGap: 0.07 },
};
/** Up to this many links, the turn costs so little that any gap above the fair one gets it. */
const FEW_LINKS = 30;
/** The turn's work. It is this many times more where the gap is still wide after that, or nothing was found. */
const TURN_WORK = 500_000;
const LAST_TURN = 10;
/** A turn of fewer passes over the links would not finish one node. */
const LEAST_PASSES = 20;

const linksOf = ({ problem }: SearchRun): number => problem.pairCount * problem.cellularCount;

/** Whether the bound leaves room for an allocation. */
export function isOpen({ kernel }: SearchRun): boolean {
  return kernel.bound() > -Infinity;
}

/** Prices the links, proves a bound, and rounds by a short tree search: many passes in a small cell, few in a large. */
export function priceAndDive(run: SearchRun): void {
  const { kernel } = run;
  const work = EFFORT[run.problem.objective].dives * (DIVE_WORK + DIVE_PASSES * linksOf(run));
  const promising = kernel.priceRoot();
  kernel.proveRoot();
  if (promising && isOpen(run)) kernel.dive(work);
  if (kernel.value() === -Infinity) kernel.offerSilence();
}

export const dual: Algorithm<Incumbent & Search> = {
  proves: true,
  search(run) {
    const { kernel, problem, gap } = run;
    priceAndDive(run);
    const wide = Math.max(gap, linksOf(run) > FEW_LINKS ? EFFORT[problem.objective].wideGap : FAIR_GAP);
    for (const work of [TURN_WORK, LAST_TURN * TURN_WORK]) {
      if (!isOpen(run) || kernel.value() >= (1 - wide) * kernel.bound()) return;
      if (work >= LEAST_PASSES * linksOf(run)) kernel.branchAndBound(Math.max(gap, FAIR_GAP), work);
    }
  },
};
