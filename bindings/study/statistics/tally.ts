import { addExactly, type ExactSum } from "./exact-sum.js";
import type { Plan } from "../plan/plan.js";
import type { DropRecord, Failure } from "../store/record.js";

const COUNTS = ["drops", "solved", "gaps", "timedOut", "infeasible", "not-found", "invalid", "error"] as const;
const SUMS = ["rate", "squaredRate", "gap", "served"] as const;

/** All that the summary needs of one method at one point, in plain data whose size does not grow with the drops. */
export interface Totals extends Record<(typeof COUNTS)[number], number>, Record<(typeof SUMS)[number], ExactSum> {
  maxGap: number;
  seconds: number;
  maxSeconds: number;
  /** Of one invalid answer or error. */
  message: string | undefined;
}

/** In the order of a record's entries. */
export type Tally = Totals[];

export function emptyTally({ points, series }: Plan): Tally {
  return Array.from({ length: points.length * series.length }, () => ({
    ...{ drops: 0, solved: 0, gaps: 0, timedOut: 0, infeasible: 0, "not-found": 0, invalid: 0, error: 0 },
    ...{ rate: [], squaredRate: [], gap: [], served: [] },
    ...{ maxGap: 0, seconds: 0, maxSeconds: 0, message: undefined },
  }));
}

export function countRecord(tally: Tally, { results }: DropRecord): void {
  for (let k = 0; k < results.length; k++) {
    const { status, rate, gap, served, seconds, timedOut, message } = results[k];
    const totals = tally[k];
    totals.drops++;
    totals.seconds += seconds;
    totals.maxSeconds = Math.max(totals.maxSeconds, seconds);
    if (timedOut) totals.timedOut++;
    if (rate === null) {
      totals[status as Failure]++;
      if (typeof message === "string") totals.message ??= message;
      continue;
    }
    totals.solved++;
    addExactly(totals.rate, rate);
    addExactly(totals.squaredRate, rate * rate);
    addExactly(totals.served, served);
    if (gap === null) continue;
    totals.gaps++;
    totals.maxGap = Math.max(totals.maxGap, gap);
    addExactly(totals.gap, gap);
  }
}

export function mergeTally(tally: Tally, other: Tally): void {
  tally.forEach((totals, k) => {
    const more = other[k];
    for (const name of COUNTS) totals[name] += more[name];
    for (const name of SUMS) for (const part of more[name]) addExactly(totals[name], part);
    totals.maxGap = Math.max(totals.maxGap, more.maxGap);
    totals.seconds += more.seconds;
    totals.maxSeconds = Math.max(totals.maxSeconds, more.maxSeconds);
    totals.message ??= more.message;
  });
}
