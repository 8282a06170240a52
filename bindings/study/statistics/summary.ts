import { boundsSumRate } from "../plan/points.js";
import { type Estimate, shareInterval } from "./intervals.js";
import { countsOutageAsZero, type Distributed, type Metric, METRICS, type WithLimits } from "./metrics.js";
import { UNKNOWN, withLimits } from "./moments.js";
import { type Place, placeOfSlot } from "./place.js";
import type { Tally, Totals } from "./tally.js";

/** One method at one point: a row of summary.csv, in SI units. `rate` is per pair; `Low` and `High` are 95% limits. */
export interface SummaryRow extends Place, WithLimits<Metric> {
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

/** The metrics that cannot pass 1. */
const SHARES: readonly Metric[] = ["jain", "split"];

/** Whether a slot's records say anything of a quantity. A bound is on the value, which may be the sum rate. */
export function isMeasured({ plan, totals }: Tally, slot: number, quantity: Distributed): boolean {
  const { isBound, bare } = totals[slot];
  if (bare > 0 && quantity !== "rate") return false;
  if (!isBound || quantity === "value") return true;
  const { settings } = plan.points[Math.floor(slot / plan.series.length)];
  return (quantity === "rate" || quantity === "sumRate") && boundsSumRate(settings);
}

function statisticsOf(totals: Totals, has: (quantity: Distributed) => boolean): Omit<SummaryRow, keyof Place> {
  const { drops, solved, failures, rate, gap } = totals;
  // A bound that is unknown is not a bound of zero.
  const known = totals.isBound ? drops - failures.error : drops;
  const share = (count: number): number | null => (drops > 0 ? count / drops : null);
  const estimateOf = (name: Metric, m: number): Estimate =>
    totals.metrics[m].estimate(countsOutageAsZero(name) ? known : undefined, [0, SHARES.includes(name) ? 1 : Infinity]);
  const metrics = METRICS.map((name, m) => withLimits(name, has(name) ? estimateOf(name, m) : UNKNOWN));
  return {
    drops,
    solved,
    ...withLimits("rate", has("rate") ? rate.estimate(known) : UNKNOWN),
    ...withLimits("solvedRate", rate.estimate()),
    ...withLimits("outage", shareInterval(drops - solved, drops)),
    outageProved: share(failures.infeasible),
    outageNotFound: share(failures["not-found"]),
    outageInvalid: share(failures.invalid),
    outageError: share(failures.error),
    served: share(totals.served.total),
    gap: gap.estimate().mean,
    maxGap: gap.count > 0 ? totals.maxGap : null,
    timedOut: totals.timedOut,
    ...(Object.assign({}, ...metrics) as WithLimits<Metric>),
  };
}

export function summarise(tally: Tally): SummaryRow[] {
  return tally.totals.map((totals, slot) => ({
    ...placeOfSlot(tally.plan, slot),
    ...statisticsOf(totals, (quantity) => isMeasured(tally, slot, quantity)),
  }));
}

/** One cause of one method's outages at one point: a row of outages.csv. */
export interface OutageRow extends Place {
  cause: string;
  drops: number;
  /** Of all drops. */
  share: number;
}

/** The commonest cause first. */
export function outagesOf({ plan, totals }: Tally): OutageRow[] {
  return totals.flatMap(({ causes, drops: all }, slot) =>
    [...causes]
      .sort(([a, first], [b, second]) => second - first || (a < b ? -1 : 1))
      .map(([cause, drops]) => ({ ...placeOfSlot(plan, slot), cause, drops, share: drops / all })),
  );
}
