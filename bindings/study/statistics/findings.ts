import type { Axis } from "../plan/axis.js";
import type { Distributed, Metric, WithLimits } from "./metrics.js";
import type { SummaryRow } from "./summary.js";

/** The steps of a distribution function: the share `shares[k]` of the samples is at most `values[k]`. Both rise. */
export interface Cdf {
  values: number[];
  shares: number[];
}

/** What a study found, for its figures. Quantities are in SI units. */
export interface Findings {
  title?: string;
  /** None in a study at one point. */
  axes: Axis[];
  /** For each axis, the index of its value. The first axis varies fastest. */
  points: { indices: number[] }[];
  /** `method` is absent for the bound and for a user's allocator. With `admit`, a series may leave pairs out. */
  series: { name: string; method?: string; isBound: boolean; admit: boolean }[];
  /** The row of series s at point p is `summary[p * series.length + s]`. */
  summary: (SummaryRow & WithLimits<Metric>)[];
  /** What `value` means in a row, and so its unit. */
  objective(point: number, series: number): string;
  /** Null if the records hold no such samples, or if the figures did not ask for them. */
  cdf(point: number, series: number, quantity: Distributed): Cdf | null;
}
