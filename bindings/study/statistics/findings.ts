import type { Axis } from "../plan/axis.js";
import { BOUND } from "../plan/plan.js";
import { areNormalised, objectiveOf, splitNameOf } from "../plan/points.js";
import type { Cdf } from "./histogram.js";
import type { Distributed } from "./metrics.js";
import { isMeasured, type SummaryRow } from "./summary.js";
import type { Tally } from "./tally.js";

/** What a study found, for its figures. Quantities are in SI units. */
export interface Findings {
  title?: string;
  /** None in a study at one point. */
  axes: Axis[];
  /** For each axis, the index of its value. The first axis varies fastest. */
  points: { indices: number[] }[];
  /** `method` is absent for the bound and for a user's allocator. With `admit`, a series may leave pairs out. */
  series: {
    name: string;
    method?: string;
    isBound: boolean;
    admit: boolean;
    /** Its own `scenario` differs from the study's at some point, so the bound does not speak of it. */
    hasOwnScenario: boolean;
  }[];
  /** The row of series s at point p is `summary[p * series.length + s]`. */
  summary: SummaryRow[];
  /** What the study's receivers call their `split`. */
  splitName: string;
  /** Every cell has a bandwidth of 1. */
  isNormalised: boolean;
  /** What `value` means in a row, and so its unit. */
  objective(point: number, series: number): string;
  /** The mean time of a solve, on the clock. */
  meanSeconds(point: number, series: number): number;
  /** Null if the records hold no such samples, or if the figures did not ask for them. */
  cdf(point: number, series: number, quantity: Distributed): Cdf | null;
}

export function findingsOf(tally: Tally, summary: SummaryRow[]): Findings {
  const { study, axes, points, series } = tally.plan;
  return {
    title: study.title,
    axes,
    points,
    series: series.map(({ name, options }, s) => ({
      name,
      method: options?.method,
      isBound: name === BOUND,
      admit: options?.admit ?? false,
      hasOwnScenario: points.some(({ settings, settingsOf }) => settingsOf[s] !== settings),
    })),
    summary,
    splitName: splitNameOf(points),
    isNormalised: areNormalised(points),
    objective: (point, s) => objectiveOf(points[point].settingsOf[s]),
    meanSeconds: (point, s) => tally.totals[point * series.length + s].seconds / tally.drops,
    cdf(point, s, quantity) {
      const slot = point * series.length + s;
      const kept = tally.totals[slot].histograms.find((each) => each.quantity === quantity);
      return kept && isMeasured(tally, slot, quantity) ? kept.histogram.cdf() : null;
    },
  };
}
