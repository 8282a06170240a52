import type { Incumbent } from "../core/exports/incumbent.js";
import { type Measurement, measure } from "../problem/evaluate.js";
import type { Allocation } from "../problem/result.js";
import type { Run } from "./run.js";

/** An allocation that plain arithmetic on the instance itself has found feasible. */
export interface Found {
  allocation: Allocation;
  measurement: Measurement;
}

function checked({ problem, served, options }: Run, allocation: Allocation): Found | null {
  if (options.admit) allocation.unserved = [...served.keys()].filter((i) => !served[i]);
  const measurement = measure(problem, allocation);
  return measurement.feasible ? { allocation, measurement } : null;
}

/** More pairs served come first, and then the higher value. */
export function better(first: Found | null, second: Found | null): Found | null {
  if (!first || !second) return first ?? second;
  const moreServed = (first.allocation.unserved?.length ?? 0) - (second.allocation.unserved?.length ?? 0);
  return (moreServed || second.measurement.value - first.measurement.value) > 0 ? second : first;
}

/** The core's incumbent, or the caller's own start where that is better. */
export function readFound(run: Run<Incumbent>): Found | null {
  const { core, kernel, problem, start } = run;
  const found = kernel.value() > -Infinity ? checked(run, core.readAllocation(problem)) : null;
  if (!start || run.owner?.some((i, j) => i !== start.owner[j])) return found;
  const { owner, pairPower, cellularPower, split } = start;
  return better(found, checked(run, { owner, pairPower, cellularPower, split }));
}
