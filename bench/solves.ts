// Solves the drops of one scenario in a process of their own, for its peak memory.
import type { Scenario, SolveOptions } from "swipt-d2d";
import { childScript, runWithPeakMemory } from "./child.js";
import type { Settings } from "./part.js";

export type Contender = Pick<SolveOptions, "method" | "admit" | "timeLimit" | "order" | "eta"> &
  Pick<Scenario, "pairsPerChannel">;

export interface SolvesTask extends Pick<Settings, "seed" | "quick"> {
  scenario: Scenario;
  /** They take turns on each drop. */
  contenders: Record<string, Contender>;
  drops: number;
  /** A small size at which the contenders run first, where they need code that a plain cell does not warm. */
  warmUp?: Scenario;
}

export interface Solve {
  milliseconds: number;
  value: number;
  /** 1 without a bound. */
  gap: number;
  timedOut: boolean;
}

export function solveApart(task: SolvesTask): { solves: Record<string, Solve[]>; peakMiB: number } {
  const { stdout, peakMiB } = runWithPeakMemory(["--expose-gc", childScript("solves"), JSON.stringify(task)]);
  return { solves: JSON.parse(stdout) as Record<string, Solve[]>, peakMiB };
}
