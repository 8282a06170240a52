import type { DropGains } from "../plan/drop.js";
import type { Known } from "../store/stock.js";

/** Some points of one drop. Plain JSON, as it may go through a queue. */
export interface Job {
  drop: number;
  /** In rising order. */
  points: number[];
  /** For each of the points, the entries that an earlier run left, by series. */
  known?: Known[];
  /** In a study over a batch. */
  gains?: DropGains;
}

export interface Solved {
  /** A record for each job in turn, as JSON Lines. Work that takes far too long stops early, after a whole point. */
  lines: Uint8Array;
  seconds: number;
}

/** Somewhere to solve one study's drops. */
export interface Executor {
  /** How many lists of jobs to keep under way. */
  readonly lanes: number;
  /** How long one should take: long enough to hide the cost of handing it over, and short enough to lose. */
  readonly seconds: number;
  solve(jobs: Job[]): Promise<Solved>;
  /** Abandons whatever is under way. */
  close(): Promise<void>;
}
