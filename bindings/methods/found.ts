import type { Incumbent } from "../core/exports/incumbent.js";
import { assignmentOf, type LinkAllocation } from "../problem/allocation.js";
import { evaluate, measure } from "../problem/evaluate.js";
import { boundAbove, contradiction } from "./contradiction.js";
import type { Found, Run } from "./run.js";

/** The proofs ease every floor by this share, so they cover an allocation that misses one by less. */
const STRICT_TOLERANCE = 1e-11;

function measured({ problem, served, options }: Run, allocation: LinkAllocation): Found {
  if (options.admit) allocation.unserved = [...served.keys()].filter((i) => !served[i]);
  return { allocation, measurement: measure(problem, allocation) };
}

function readIncumbent(run: Run<Incumbent>): Found | null {
  if (run.kernel.value() === -Infinity) return null;
  const found = measured(run, run.core.readAllocation(run.posed));
  if (found.measurement.feasible) return found;
  const broken = evaluate(run.problem, found.allocation).constraints.find(({ met }) => !met);
  const what = broken ? `${broken.kind} of ${broken.device} ${broken.index}` : "a constraint";
  throw contradiction(`its allocation breaks ${what}`);
}

/** More pairs served come first, and then the higher value. */
export function better(first: Found | null, second: Found | null): Found | null {
  if (!first || !second) return first ?? second;
  const moreServed = (first.allocation.unserved?.length ?? 0) - (second.allocation.unserved?.length ?? 0);
  return (moreServed || second.measurement.value - first.measurement.value) > 0 ? second : first;
}

function keepsAssignment({ assignment, options }: Run, { subLinks }: LinkAllocation): boolean {
  if (!assignment) return true;
  return assignmentOf(assignment.length, subLinks).every(
    (pairs, j) =>
      (options.release || pairs.length === assignment[j].length) && pairs.every((i) => assignment[j].includes(i)),
  );
}

/** The core's incumbent, or the caller's own start where that is better. */
export function readFound(run: Run<Incumbent>): Found | null {
  const found = readIncumbent(run);
  if (!run.start || !keepsAssignment(run, run.start)) return found;
  const { subLinks, cellularPower, split } = run.start;
  const given = measured(run, { subLinks, cellularPower, split });
  if (!given.measurement.feasible || better(found, given) !== given) return found;
  return { ...given, lenient: !evaluate(run.problem, given.allocation, STRICT_TOLERANCE).feasible };
}

/** The bound to report beside what was found. */
export function boundBeside(bound: number, found: Found | null): number {
  const value = found?.measurement.value ?? null;
  return found?.lenient ? Math.max(bound, found.measurement.value) : boundAbove(bound, value);
}
