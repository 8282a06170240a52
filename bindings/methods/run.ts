import type { Core } from "../core/core.js";
import type { Kernel } from "../core/exports/index.js";
import type { Assignment, LinkAllocation } from "../problem/allocation.js";
import type { Measurement } from "../problem/evaluate.js";
import type { Problem } from "../problem/problem.js";
import type { GreedyStep, Reason, SolveOptions } from "../problem/result.js";
import type { Watch } from "./watch.js";

/** An allocation that plain arithmetic on the instance itself has found feasible. */
export interface Found {
  allocation: LinkAllocation;
  measurement: Measurement;
  /** It is the caller's own, and meets a constraint only within the evaluator's tolerance. No proof speaks of it. */
  lenient?: boolean;
}

/** What outlasts an attempt. */
export interface Kept {
  /** The best that an attempt has ended with, or that was salvaged from one that failed. */
  found: Found | null;
  /** The best that `progress.best()` has given. Only a stopped solve returns it, so that looking changes no other. */
  shown: Found | null;
  /** Why `admit` has left pairs out. */
  reasons: Reason[];
}

/** What a method works with during one solve. */
export interface Run<Part = unknown> {
  readonly core: Core;
  /** The part of the core that the driver uses. */
  readonly kernel: Part;
  readonly problem: Problem;
  /** The problem as the caller posed it, whose form results take. `problem` may allow fewer pairs a channel. */
  readonly posed: Problem;
  readonly options: SolveOptions;
  /** The gap at which a result counts as optimal. */
  readonly gap: number;
  readonly watch: Watch;
  readonly bitsPerNat: number;
  /** The objective's value, in bit/s or bit/J, that is 1 in the core. */
  readonly valueUnit: number;
  /** The options `owner` and `start`, read against the cell. */
  readonly assignment?: Assignment;
  readonly start?: LinkAllocation;
  readonly kept: Kept;
  /** Which pairs are served: all of them, unless `admit` has left some out. */
  readonly served: boolean[];
  /** Step counts that only the drivers know. */
  readonly iterations: Record<string, number>;
  trace?: GreedyStep[];
}

export interface Algorithm<Part = Kernel> {
  /** Whether `search` leaves a proved bound in the core. */
  readonly proves: boolean;
  /** Those of the options for only some methods that it has a use for. */
  readonly takes?: readonly ("owner" | "start" | "starts" | "seed")[];
  /** Whether `search` takes up `start` itself. Otherwise the core first improves it. */
  readonly readsStart?: boolean;
  /** Whether the method keeps to one pair a channel, whatever is allowed. */
  readonly keepsOnePair?: boolean;
  /** Whether `admit` may make an allocation of a candidate that fails. That would not be a baseline's own. */
  readonly salvages?: boolean;
  /** Whether a search that finds nothing ends there, without trying to prove that there is nothing. */
  readonly givesUp?: boolean;
  /** For a baseline: restricts the problem that `search` then gets. */
  restrict?(run: Run<Part>): void;
  /** Throws an InputError for a problem or options that the method cannot take. */
  check?(problem: Problem, options: SolveOptions): void;
  /** Looks for allocations for the served pairs, which have passed the presolve. The core keeps the best. */
  search(run: Run<Part>): void;
  /** After `search`: leaves a bound in the core. By default that is the root's, after a new presolve. */
  addBound?(run: Run<Part>): void;
}
