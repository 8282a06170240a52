import type { Kernel } from "../core/exports/index.js";
import { needsSharedSolver } from "../core/solvers.js";
import { powerMatrix, type SubLink } from "../problem/allocation.js";
import { isFair, OBJECTIVES } from "../problem/instance.js";
import type { GreedyStep, Reason } from "../problem/result.js";
import { better, boundBeside, readFound } from "./found.js";
import { crowdedPairs, dearDemands, hopelessPairs, shortUsers } from "./reasons.js";
import type { Algorithm, Found, Run } from "./run.js";
import { keepSalvage } from "./salvage.js";

/** What one method made of one set of served pairs. */
export interface Outcome {
  found: Found | null;
  /** A proved bound on the objective's value, or Infinity. */
  bound: number;
  /** It is proved that these pairs cannot all be served. */
  infeasible: boolean;
  /** The reasons name just enough pairs for the rest to fit in the channels. */
  crowded?: boolean;
  reasons: Reason[];
  trace?: GreedyStep[];
}

/** In the core's units. Under a fair objective it does not tell a lower value from none. */
const NEGLIGIBLE_LEVEL = 1e-8;

function ruledOut(run: Run<Kernel>): Outcome {
  const alone = [...shortUsers(run), ...hopelessPairs(run)];
  const crowded = alone.length === 0;
  return { found: null, bound: Infinity, infeasible: true, crowded, reasons: crowded ? crowdedPairs(run) : alone };
}

function offerStart({ core, problem, start, assignment, served }: Run<Kernel>): void {
  if (!start) return;
  let { subLinks } = start;
  if (assignment) {
    const powers = powerMatrix(problem, subLinks);
    subLinks = assignment.flatMap((pairs, channel) =>
      pairs.map((pair): SubLink => ({ pair, channel, power: powers[pair][channel] })),
    );
  }
  const { cellularPower, split } = start;
  core.offerStart(problem, { subLinks: subLinks.filter(({ pair }) => served[pair]), cellularPower, split });
}

/** Runs the search, under the method's restriction if it has one. Returns the floors that stood in its way. */
function search(run: Run<Kernel>, algorithm: Algorithm): Reason[] {
  const { kernel } = run;
  algorithm.restrict?.(run);
  run.watch.restricted = algorithm.restrict !== undefined;
  const open = !algorithm.restrict || kernel.presolve() === 1;
  if (open) {
    if (!algorithm.readsStart) offerStart(run);
    algorithm.search(run);
  }
  const unfit = open ? [] : hopelessPairs(run);
  const suspects = kernel.value() > -Infinity ? [] : dearDemands(run, false, unfit);
  if (!open && suspects.length === 0) suspects.push(...unfit, ...crowdedPairs(run));
  if (algorithm.restrict) kernel.lift();
  run.watch.restricted = false;
  return suspects;
}

/** The proof may come upon better allocations than the method's own, and reports of progress must not show them. */
function addBound(run: Run<Kernel>, algorithm: Algorithm): void {
  const { kernel, watch, gap } = run;
  watch.whileMuted(() => {
    if (algorithm.addBound) algorithm.addBound(run);
    else if (kernel.presolve()) kernel.boundRoot(gap);
  }, watch.bestNow());
}

function attemptOnce(run: Run<Kernel>, algorithm: Algorithm): Outcome {
  const { kernel } = run;
  kernel.forget();
  if (!kernel.presolve()) return ruledOut(run);
  if (kernel.ceiling() === 0 && kernel.offerSilence()) {
    return { found: readFound(run), bound: 0, infeasible: false, reasons: [] };
  }
  const suspects = search(run, algorithm);
  const found = readFound(run);
  if (!algorithm.proves && (found ? run.options.bound : !algorithm.givesUp)) addBound(run, algorithm);
  const infeasible = !found && kernel.bound() === -Infinity;
  const bound = algorithm.proves || run.options.bound ? kernel.bound() * run.valueUnit : Infinity;
  const reasons = found ? [] : infeasible || suspects.length === 0 ? dearDemands(run, infeasible) : suspects;
  return { found, bound, infeasible, reasons, trace: run.trace };
}

/** Under a fair objective the core gives every pair a channel. Allocations of value 0 may exist where it finds none. */
function mayStarve({ problem: { objective, pairs }, served }: Run): boolean {
  return isFair(objective) && served.some((isServed, i) => isServed && pairs.minRate[i] === 0);
}

/** Runs `work` with the sum rate as the core's objective, under which a pair may go without a channel. */
function forFeasibility<T>({ kernel, problem, watch }: Run<Kernel>, work: () => T): T {
  kernel.setObjective(OBJECTIVES.indexOf("sum-rate"));
  const result = watch.whileMuted(work);
  kernel.forget();
  kernel.setObjective(OBJECTIVES.indexOf(problem.objective));
  return result;
}

export function attempt(run: Run<Kernel>, algorithm: Algorithm): Outcome {
  let outcome = attemptOnce(run, algorithm);
  if (!outcome.found && mayStarve(run)) {
    const proved = outcome.infeasible ? 0 : outcome.bound;
    outcome = forFeasibility(run, () => attemptOnce({ ...run, gap: 1 }, algorithm));
    const value = outcome.found?.measurement.value ?? 0;
    const bound = value < NEGLIGIBLE_LEVEL * run.valueUnit ? Math.max(proved, value) : proved;
    outcome.bound = algorithm.proves || run.options.bound ? bound : Infinity;
  }
  // A start that meets every constraint refutes the presolve.
  if (outcome.infeasible && run.start) boundBeside(-Infinity, readFound(run));
  run.kept.found = better(run.kept.found, outcome.found);
  // With one pair a channel attempts are quick, and only one that is cut short is worth salvaging.
  const isCutShort = !outcome.found && run.watch.stopped && !needsSharedSolver(run.problem);
  if (isCutShort && run.options.admit && algorithm.salvages) keepSalvage(run);
  return outcome;
}
