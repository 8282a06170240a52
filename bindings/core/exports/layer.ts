import type { Flag } from "./flag.js";

/** The steps of SCA-OA. Rates are in nats. */
export interface Layer {
  /** The current point starts with every channel idle. */
  startLayer(): void;
  /** The same, but the penalty stays. */
  restartLayer(): void;
  /** The master's limits on a pair's number of channels, at most 1 apart, and the number for all pairs together. */
  limitCount(pair: number, least: number, most: number): void;
  setTotal(count: number): void;
  currentCount(pair: number): number;
  /** Makes a missed floor dearer, until the next start. */
  raisePenalty(): void;
  /** Equations (11), (12) and (15) at the current point; drops the cuts. */
  convexify(): void;
  /** Until the next convexification, sub-links join or leave only where the counts may change. */
  holdLinks(): void;
  /** Replaces the cuts by that of the current point's multipliers. */
  addFirstCut(): void;
  /** Adds the last NLP's cut. 0 if the master can learn no more. */
  addCut(): Flag;
  /**
   * Finds the master's optimum within `gap`, or the best of `nodeLimit` nodes. Returns a bound on the optimum, or -Infinity
   * if no assignment above `cutoff` was found.
   */
  solveMaster(cutoff: number, gap: number, nodeLimit: number): number;
  /** The NLP's value, less the penalty for any shortfall, for the master's assignment or the current point's. */
  solveNlp(fromMaster: boolean): number;
  /** The current point's value: its true weighted sum rate if it is feasible, and then it is offered as the incumbent. */
  judge(): number;
  /** After `judge`: the plain sum of the true rates, or -Infinity if a floor is missed. */
  currentSumRate(): number;
  /** The sum over the rate and harvest floors of the multiplier times the floor, at the current point. */
  costOfFloors(): number;
  /** Copies the current point, or the last NLP's solution, to one of two places; and from there to the current point. */
  keep(place: number): void;
  keepNlp(place: number): void;
  resume(place: number): void;
  /** Adds the current point's multipliers to the blame. */
  reportLayerFloors(): void;

  nlpSteps(): number;
  masterNodes(): number;
  /** The transportation problems that the masters have solved. */
  masterColumns(): number;
}
