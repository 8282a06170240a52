import type { Algorithm, Run } from "./run.js";

/** Work is counted in links priced, never in time, so that a result does not depend on the machine. */
const DIVE_WORK = 20_000;
const DIVE_PASSES = 20;
/** With no allocation and no proof, the exact search gets this many times the dive's work to settle the matter. */
const RESCUE = 6;

/** A small cell gets many passes over its links, and a large one few. */
export function diveBudget({ problem }: Run): number {
  return DIVE_WORK + DIVE_PASSES * problem.pairCount * problem.cellularCount;
}

export function isUndecided({ kernel, watch }: Run): boolean {
  return kernel.sumRate() === -Infinity && kernel.bound() >= kernel.leastSumRate() && !watch.stopped;
}

/** Prices the links, proves a bound, and rounds by a short tree search. */
export const dual: Algorithm = {
  proves: true,
  search(run) {
    const { kernel } = run;
    const promising = kernel.priceRoot();
    kernel.proveRoot();
    if (promising && kernel.bound() >= kernel.leastSumRate()) kernel.dive(diveBudget(run));
    if (kernel.sumRate() === -Infinity) kernel.offerSilence();
    if (isUndecided(run)) kernel.branchAndBound(Math.max(run.options.gap, 0.01), RESCUE * diveBudget(run));
  },
};
