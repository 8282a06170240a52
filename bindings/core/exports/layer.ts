import type { Flag } from "./flag.js";

/** The steps of SCA-OA. Rates are in nats. */
export interface Layer {
  /** The current point starts with every channel idle. */
  startLayer(): void;
  setCount(pair: number, count: number): void;
  /** Equations (11), (12) and (15) at the current point; drops the cuts. */
  convexify(): void;
  /** Replaces the cuts by that of the current point's multipliers. */
  addFirstCut(): void;
  /** Adds the last NLP's cut. 0 if the master is full. */
  addCut(): Flag;
  /** The master's optimum, or the best of `nodeLimit` nodes; -Infinity if that is not above `cutoff`. */
  solveMaster(cutoff: number, nodeLimit: number): number;
  /** The NLP's value, less the penalty for any shortfall, for the master's assignment or the current point's. */
  solveNlp(fromMaster: boolean): number;
  /** The current point's value: its true sum rate if it is feasible, and then it is offered as the incumbent. */
  judge(): number;
  isFeasible(): Flag;
  /** Copies the current point, or the last NLP's solution, to one of three places; and from there to the current point. */
  keep(place: number): void;
  keepNlp(place: number): void;
  resume(place: number): void;
  /** Adds the current point's multipliers to the blame. */
  blameLayer(): void;

  nlpSteps(): number;
  masterNodes(): number;
}
