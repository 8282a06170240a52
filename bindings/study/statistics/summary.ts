import { boundsSumRate } from "../plan/points.js";
import { type Estimate, shareInterval } from "./intervals.js";
import { countsOutageAsZero, type Distributed, type Metric, METRICS, type WithLimits } from "./metrics.js";
import { UNKNOWN, withLimits } from "./moments.js";
import { type Place, placeOfSlot } from "./place.js";
import type { Tally, Totals } from "./tally.js";

/**
 * A row of summary.csv: one method at one point, in SI units. An outage is a drop without an allocation. The means
 * `sumRate`, `value` and `minRate` count an outage as zero. The means `jain`, `cellularRate`, `pairPower`,
 * `cellularPower`, `harvest`, `split` and `channels` are over the solved drops. Each has Student's 95% limits under
 * `Low` and `High`, and is null where there is nothing to estimate it from.
 */
export interface SummaryRow extends Place, WithLimits<Metric> {
  /** The number of drops counted. */
  drops: number;
  /** The number of drops with an allocation. */
  solved: number;
  /** The mean rate per pair over all drops, with an outage counted as zero. */
  rate: number | null;
  /** The lower 95% confidence limit of `rate`, from Student's interval. */
  rateLow: number | null;
  /** The upper 95% confidence limit of `rate`. */
  rateHigh: number | null;
  /** The mean rate per pair over the solved drops. */
  solvedRate: number | null;
  /** The lower 95% confidence limit of `solvedRate`, from Student's interval. */
  solvedRateLow: number | null;
  /** The upper 95% confidence limit of `solvedRate`. */
  solvedRateHigh: number | null;
  /** The share of the drops without an allocation: the sum of the four shares by cause. */
  outage: number | null;
  /** The lower 95% confidence limit of `outage`, from Wilson's interval. */
  outageLow: number | null;
  /** The upper 95% confidence limit of `outage`. */
  outageHigh: number | null;
  /** The share of the drops on which some method, or the bound, proved that no allocation exists. */
  outageProved: number | null;
  /** The share of the drops on which this method found no allocation, although one may exist. */
  outageNotFound: number | null;
  /** The share of the drops on which an allocator's answer was malformed or broke a constraint. */
  outageInvalid: number | null;
  /** The share of the drops on which the method threw, or an allocator crashed or hung. */
  outageError: number | null;
  /** The share of all pairs that are served: 1 - outage, unless pairs may be left out. */
  served: number | null;
  /**
   * The mean gap of `value` to the lowest bound proved on each solved drop. Where pairs are left out, the bound is that
   * for the served pairs.
   */
  gap: number | null;
  /** The largest such gap. */
  maxGap: number | null;
  /** The number of solves that reached their time limit. */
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
  /**
   * A floor that one device cannot meet, such as `pairs.minHarvest`; `together`, if the floors conflict; or
   * `not-found`, `invalid`, `error`, `crash` or `hang`.
   */
  cause: string;
  /** The number of drops with this cause. */
  drops: number;
  /** Their share of all drops. */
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
