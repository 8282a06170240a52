import type { Kernel } from "../core/exports/index.js";
import { type Measurement, measure } from "../problem/evaluate.js";
import type { Allocation, GreedyStep, Reason } from "../problem/result.js";
import { crowdedPairs, dearDemands, hopelessPairs, shortUsers } from "./reasons.js";
import type { Algorithm, Run } from "./run.js";

/** What one method made of one set of served pairs. */
export interface Outcome {
  found: { allocation: Allocation; measurement: Measurement } | null;
  /** A proved bound in bit/s, or Infinity. */
  bound: number;
  /** It is proved that these pairs cannot all be served. */
  infeasible: boolean;
  reasons: Reason[];
  trace?: GreedyStep[];
}

/** Reads the core's incumbent, and lets plain arithmetic on the instance itself have the last word on it. */
function readIncumbent({ core, kernel, problem, served, options }: Run<Kernel>): Outcome["found"] {
  if (kernel.sumRate() === -Infinity) return null;
  const allocation = core.readAllocation(problem);
  if (options.admit) allocation.unserved = [...served.keys()].filter((i) => !served[i]);
  const measurement = measure(problem, allocation);
  return measurement.feasible ? { allocation, measurement } : null;
}

function screenedOut(run: Run<Kernel>): Outcome {
  const alone = [...shortUsers(run), ...hopelessPairs(run)];
  return { found: null, bound: Infinity, infeasible: true, reasons: alone.length > 0 ? alone : crowdedPairs(run) };
}

export function attempt(run: Run<Kernel>, algorithm: Algorithm): Outcome {
  const { kernel } = run;
  kernel.forget();
  if (!kernel.presolve()) return screenedOut(run);
  if (kernel.rateCeiling() === 0 && kernel.offerSilence()) {
    return { found: readIncumbent(run), bound: 0, infeasible: false, reasons: [] };
  }
  algorithm.search(run);
  const found = readIncumbent(run);
  const suspects = found ? [] : dearDemands(run, false);
  if (!algorithm.proves && (run.options.bound || !found)) {
    kernel.presolve();
    kernel.priceRoot();
    kernel.proveRoot();
  }
  const infeasible = !found && kernel.bound() < kernel.leastSumRate();
  const bound = algorithm.proves || run.options.bound ? kernel.bound() * run.bitsPerNat : Infinity;
  return { found, bound, infeasible, reasons: infeasible ? dearDemands(run, true) : suspects, trace: run.trace };
}
