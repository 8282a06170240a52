import type { Work } from "../../async/scheduler.js";
import type { GivenDrop } from "../plan/drop.js";
import type { Known } from "../store/stock.js";

/** Some points of one drop. Plain JSON, as it may go through a queue. */
export interface Job {
  drop: number;
  /** In rising order. */
  points: number[];
  /** For each of the points, the entries that an earlier run left, by series. */
  known?: Known[];
  /** In a study over a batch. */
  given?: GivenDrop;
}

export interface Solved {
  /** A record for each job in turn, as JSON Lines. Work that takes far too long stops early, after a whole point. */
  lines: Uint8Array;
  seconds: number;
}

/** Somewhere to solve one study's drops. */
export interface Executor extends Pick<Work<Job[], Solved>, "lanes" | "seconds" | "solve"> {
  /** Abandons whatever is under way. */
  close(): Promise<void>;
}
