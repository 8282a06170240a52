import type { Flag } from "./flag.js";

export interface Incumbent {
  /** Drops the incumbent and the bound. */
  forget(): void;
  sumRate(): number;
  bound(): number;
  /** The sum of the rate floors: a bound under it proves that no allocation exists. */
  leastSumRate(): number;

  /** Offers the allocation in which no pair transmits, and tells whether it is feasible. */
  offerSilence(): Flag;
}
