import type { Allocation, GivenAllocation, GivenPowers } from "./allocation.js";

export const RESULT_FORMAT = "swipt-d2d/result@1";

/** The methods that take a cell with users. */
export const METHODS = [
  "dual",
  "exact",
  "gcra",
  "one-to-one",
  "equal-split",
  "pbsa",
  "random",
  "local",
  "greedy",
  "random-sharing",
] as const;
/** The baselines for networks of D2D links alone. They refuse cellular users, so they are not in `METHODS`. */
export const LINK_METHODS = ["wmmse", "fplinq", "itlinq", "full-power", "fp"] as const;
export const ALL_METHODS = [...METHODS, ...LINK_METHODS] as const;
/**
 * The name of a method. `local` finds a good allocation fast, `dual` adds a proved bound, `exact` proves optimality,
 * `gcra` is the source article's method, and the others are baselines.
 */
export type Method = (typeof ALL_METHODS)[number];

/** The orders in which `itlinq` can take the links. */
export const LINK_ORDERS = ["index", "snr"] as const;

/**
 * What a solve found, and what it proved.
 * - `optimal`: an allocation, proved within `gap` of the optimum.
 * - `feasible`: an allocation, with a wider gap or no bound.
 * - `infeasible`: proved to have no allocation.
 * - `not-found`: nothing found, nothing proved.
 */
export type Status = "optimal" | "feasible" | "infeasible" | "not-found";

/**
 * Why a solve ended.
 * - `converged`: the method ran to its own end.
 * - `time-limit`: `timeLimit` ran out.
 * - `stopped`: `onProgress` asked to stop.
 */
export type StopReason = "converged" | "time-limit" | "stopped";

/** A floor, that is, a constraint from below, that stands in the way of an allocation. */
export interface Reason {
  /** Whether the floor is a pair's or a cellular user's. */
  device: "pair" | "cellular";
  /** Which pair or user, from 0. */
  index: number;
  /** The floor's key in the instance. */
  demand: "minRate" | "minLinkRate" | "minHarvest" | "maxPower" | "minSinr" | "minChannels";
  /** The floor, in W or bit/s; for `minSinr` a ratio, with any margin for outage; for `minChannels` a count. */
  asked: number;
  /** A proved limit on what the device can get; null where the floor fails only together with others. */
  attainable: number | null;
  /** The reason as a sentence. */
  message: string;
}

/** One step of GCRA, or one revision of the pairs' numbers of channels. */
export interface GreedyStep {
  /** The pair that gained a channel; null at the start, and for a revision in which no pair gained one. */
  pair: number | null;
  /** Each pair's number of channels after the step. */
  counts: number[];
  /** The unweighted sum rate after the step, in bit/s; null while a floor is missed. */
  sumRate: number | null;
  /** The step's rounds of successive convex approximation. */
  rounds: ScaRound[];
}

/** One round of GCRA's successive convex approximation. */
export interface ScaRound {
  /** The true weighted sum rate after the round, in bit/s; null while a floor is missed. */
  objective: number | null;
  /** The bounds at each iteration of outer approximation, in bit/s. They include a penalty while a floor is missed. */
  bounds: { lower: number | null; upper: number | null }[];
}

/** What a solve returns. Its allocation has been checked against every constraint, within 1e-6 relative. */
export interface Result {
  /** The version of this format. */
  format: typeof RESULT_FORMAT;
  /** The method that ran. */
  method: Method;
  /** What was found, and what was proved. */
  status: Status;
  /** Why the solve ended. */
  stopReason: StopReason;
  /** The pairs' total rate in bit/s, whatever the objective; null without an allocation. */
  sumRate: number | null;
  /** The objective's value, in bit/s or bit/J; null without an allocation. */
  value: number | null;
  /**
   * A proved bound on the optimal value, or null. With `admit` it holds for the served pairs, and with `owner` for that
   * assignment.
   */
  upperBound: number | null;
  /** 1 - value / upperBound, or null without both. */
  gap: number | null;
  /** The channels, powers and splits; null if none were found. */
  allocation: Allocation | null;
  /** Each pair's rate in bit/s. */
  pairRates: number[] | null;
  /** Each pair's harvested power in W. */
  harvests: number[] | null;
  /** Each cellular user's rate in bit/s. */
  cellularRates: number[] | null;
  /** Why there is no allocation; with `admit`, why pairs were left out. */
  reasons: Reason[];
  /** Counts of the method's steps, for diagnosis. Their names may change. */
  iterations: Record<string, number>;
  /** The steps of `gcra`, if the option `trace` is set. */
  trace?: GreedyStep[];
}

/** The state of a running solve, as `onProgress` gets it. With `admit`, it is that of the set of pairs being tried. */
export interface Progress {
  /** The best allocation's sum rate in bit/s, or null. */
  sumRate: number | null;
  /** The best allocation's objective value, or null. */
  value: number | null;
  /** The proved bound so far, or null. */
  upperBound: number | null;
  /** 1 - value / upperBound, or null without both. */
  gap: number | null;
  /** The nodes of the tree search so far. */
  nodes: number;
  /** The time since the solve began. */
  seconds: number;
  /** The result that stopping now would give. Call it during `onProgress` only. It is not enumerable. */
  best(): Result;
}

/**
 * How to solve. A method refuses `owner`, `start`, `starts` or `counts` if they are not for it, and ignores `trace`,
 * `seed`, `order` and `eta`.
 */
export interface SolveOptions {
  /** The method to use. Default `dual`. */
  method?: Method;
  /**
   * Seconds, after which the best allocation and bound so far are returned. It is first checked once the instance has
   * been validated and copied. Default: none, but 60 for `exact`.
   */
  timeLimit?: number;
  /** The relative gap that counts as optimal. `exact` searches until it is proved. Default 0.001. */
  gap?: number;
  /** Serve as many pairs as can be served, when not all can. */
  admit?: boolean;
  /** Add a proved bound to a method that has none, such as `local`. `dual` and `exact` always carry one. */
  bound?: boolean;
  /** For `gcra`: record its steps. */
  trace?: boolean;
  /** Run only the inner layer of `gcra`, with this many channels for each pair. It implies that method. */
  counts?: readonly number[];
  /**
   * For `local`, `dual` and `exact`: keep this assignment, and optimise only the powers and splits. The bound and
   * `infeasible` then refer to this assignment alone. It is each channel's pair, or a 0/1 matrix of pairs x channels.
   */
  owner?: ArrayLike<number | null> | readonly ArrayLike<number | boolean>[];
  /** With `owner`: a pair may leave an assigned channel unused. The bound then covers the assignment's subsets. */
  release?: boolean;
  /**
   * For `local`, `dual`, `exact`, `gcra`, `wmmse` and `fp`: an allocation to start from, such as the last time slot's.
   * If it is feasible, the result is no worse.
   */
  start?: Allocation | GivenAllocation | GivenPowers | null;
  /**
   * For `wmmse` and `fp`: keep the best of this many runs. The first is from full power or `start`, and the others from
   * random powers. Default 1.
   */
  starts?: number;
  /** For `random`, `random-sharing` and `starts`: the same seed gives the same draws. Default 1. */
  seed?: number;
  /** For `itlinq`: take the links by their `index`, or by descending `snr`. Default `index`. */
  order?: "index" | "snr";
  /** For `itlinq`: the exponent of the SNR in its threshold, from 0 to 1. Default 0.7. */
  eta?: number;
  /**
   * Called at each better allocation, and about once a millisecond. Return `false` to stop the solve and get the best
   * allocation so far.
   */
  onProgress?: (progress: Progress) => unknown;
}

/** 1 - value / upperBound, or null without both. */
export function gapOf(value: number | null, upperBound: number | null): number | null {
  if (value === null || upperBound === null) return null;
  return upperBound > value ? 1 - value / upperBound : 0;
}
