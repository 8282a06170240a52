import { rounded } from "./exact-sum.js";
import { meanInterval, shareInterval } from "./intervals.js";
import { BOUND, type Plan } from "../plan/plan.js";
import type { Tally, Totals } from "./tally.js";

/** One method at one point: a row of summary.csv. Rates are per pair, in bit/s; `Low` and `High` are 95% limits. */
export interface SummaryRow {
  point: number;
  /** Each axis's value, by its parameter. */
  parameters: Record<string, number | string>;
  method: string;
  drops: number;
  solved: number;
  /** The mean over all drops, with an outage counted as zero. */
  rate: number | null;
  rateLow: number | null;
  rateHigh: number | null;
  /** The mean over solved drops. */
  solvedRate: number | null;
  solvedRateLow: number | null;
  solvedRateHigh: number | null;
  /** The share of the drops without an allocation: the sum of the four shares after its limits. */
  outage: number | null;
  outageLow: number | null;
  outageHigh: number | null;
  outageProved: number | null;
  outageNotFound: number | null;
  outageInvalid: number | null;
  outageError: number | null;
  /** The share of all pairs that are served: 1 - outage, unless pairs may be left out. */
  served: number | null;
  /** Over solved drops. */
  gap: number | null;
  maxGap: number | null;
  /** Solves that ran into their time limit. */
  timedOut: number;
}

function statisticsOf(totals: Totals, isBound: boolean): Omit<SummaryRow, "point" | "parameters" | "method"> {
  const { drops, solved, gaps } = totals;
  const [sum, sumOfSquares] = [rounded(totals.rate), rounded(totals.squaredRate)];
  // A bound that is unknown is not a bound of zero.
  const overAll = meanInterval(isBound ? drops - totals.error : drops, sum, sumOfSquares);
  const overSolved = meanInterval(solved, sum, sumOfSquares);
  const outage = shareInterval(drops - solved, drops);
  const share = (count: number): number | null => (drops > 0 ? count / drops : null);
  return {
    drops,
    solved,
    rate: overAll.mean,
    rateLow: overAll.low,
    rateHigh: overAll.high,
    solvedRate: overSolved.mean,
    solvedRateLow: overSolved.low,
    solvedRateHigh: overSolved.high,
    outage: outage.mean,
    outageLow: outage.low,
    outageHigh: outage.high,
    outageProved: share(totals.infeasible),
    outageNotFound: share(totals["not-found"]),
    outageInvalid: share(totals.invalid),
    outageError: share(totals.error),
    served: share(rounded(totals.served)),
    gap: gaps > 0 ? rounded(totals.gap) / gaps : null,
    maxGap: gaps > 0 ? totals.maxGap : null,
    timedOut: totals.timedOut,
  };
}

export function summarise({ points, axes, series }: Plan, tally: Tally): SummaryRow[] {
  return points.flatMap(({ indices }, point) =>
    series.map((method, s) => ({
      point,
      parameters: Object.fromEntries(axes.map(({ parameter, cells }, a) => [parameter, cells[indices[a]]])),
      method,
      ...statisticsOf(tally[point * series.length + s], method === BOUND),
    })),
  );
}
