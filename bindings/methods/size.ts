import { harvests, needsSharedSolver } from "../core/solvers.js";
import { InputError } from "../problem/errors.js";
import type { Problem } from "../problem/problem.js";

/** Branch-and-price keeps dense matrices over the pairs, for each channel. These limits keep them within WebAssembly's memory. */
const MOST_PAIRS = 500;
const MOST_LINKS = 100_000;
const MOST_CROSS_GAINS = 4_000_000;

/** The limit of branch-and-price that the problem passes, if any. assembly/shared/shared.ts says which problems need it. */
function passedLimit(problem: Problem): [count: number, limit: number, what: string] | undefined {
  const { pairCount, channelCount, objective } = problem;
  if (!needsSharedSolver(problem)) return undefined;
  if (channelCount === 1 && objective !== "proportional-fair" && !harvests(problem)) return undefined;
  const limits: [number, number, string][] = [
    [pairCount, MOST_PAIRS, "pairs"],
    [pairCount * channelCount, MOST_LINKS, "links (pairs x channels)"],
    [pairCount ** 2 * channelCount, MOST_CROSS_GAINS, "cross gains (pairs x pairs x channels)"],
  ];
  return limits.find(([count, limit]) => count > limit);
}

export const fitsSharedSolver = (problem: Problem): boolean => !passedLimit(problem);

export function checkSharedSize(problem: Problem): void {
  const passed = passedLimit(problem);
  if (!passed) return;
  const [count, limit, what] = passed;
  const scope = "where shared channels or power levels meet several channels, harvest floors or proportional fairness";
  throw new InputError("gains", `${count} ${what} are more than the limit of ${limit} that holds ${scope}`);
}
