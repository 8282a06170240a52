// Branch-and-bound for a maximum. It plunges from a node by its likelier child, and then takes the best open node.
import { larger, smaller } from "../math/scalar";
import { OpenNodes } from "./open-nodes";
import { SearchStatus } from "./search-status";
import { WorkLimit } from "./work-limit";

/** A search proves this share of the gap, so that the caller's own arithmetic finds it proved too. */
const GAP_SHARE: f64 = 0.999;

/** The lowest value that a search still looks for. `SearchProblem` explains the last two arguments. */
export function cutoffFor(value: f64, gap: f64, leastValue: f64, negligible: f64): f64 {
  return value > -Infinity ? larger(value + negligible, value / (1 - GAP_SHARE * gap)) : leastValue;
}

export enum Branching {
  /** The subproblem is now its likelier child, and the other child was written out. */
  Divided,
  /** The subproblem is to be bounded again first: it has shrunk, or its bound can be sharper. */
  Again,
  /** Nothing is left to divide. Its bound stays in the search's bound. */
  Leaf,
}

/** What the search asks of a problem. The problem holds one subproblem at a time, and all calls speak of that one. */
export abstract class SearchProblem {
  /** No feasible point that is sought has a lower value. */
  leastValue: f64 = -Infinity;
  /** A gain of less than this is not sought; without it, an optimum of 0 could never be closed. */
  negligible: f64 = 0;

  /** Proves a bound, -Infinity if the subproblem is empty. It may stop as soon as the bound is under the cutoff. */
  abstract bound(cutoff: f64): f64;
  /** Looks for a feasible point, where that seems worth while, and raises the status's value if it finds a better. */
  abstract round(cutoff: f64): void;
  /** Drops only points whose value is under the cutoff. Tells whether any is left. */
  abstract reduce(cutoff: f64): bool;
  /** `sibling` has room for one subproblem's state. */
  abstract branch(cutoff: f64, sibling: usize): Branching;
  /** Makes a state that `branch` wrote the current subproblem. */
  abstract enter(state: usize): void;
}

/** A build for tests puts its checks between each search and its problem. */
let inspect = (problem: SearchProblem): SearchProblem => problem;

export function inspectSearches(by: (problem: SearchProblem) => SearchProblem): void {
  inspect = by;
}

export class TreeSearch {
  private problem: SearchProblem;
  private open: OpenNodes;
  /** The current subproblem's bound, and the highest bound of all that is no longer open. */
  private bound: f64 = -Infinity;
  private closed: f64 = -Infinity;
  private gap: f64 = 0;

  constructor(
    private given: SearchProblem,
    stateBytes: usize,
    private status: SearchStatus,
    private work: WorkLimit,
  ) {
    this.problem = given;
    this.open = new OpenNodes(stateBytes);
  }

  /** Makes the problem's current subproblem the root, and bounds it. `status` holds what is known of it. */
  boundRoot(): void {
    this.problem = inspect(this.given);
    this.open.clear();
    this.closed = -Infinity;
    this.status.nodes++;
    this.bound = smaller(this.status.bound, this.problem.bound(this.problem.leastValue));
    if (this.bound < this.problem.leastValue) this.bound = -Infinity;
    this.updateBound();
  }

  /** Searches until `gap` is proved or `budget` is spent, and tells whether any node is open. Another call goes on from there. */
  run(gap: f64, budget: f64): bool {
    const work = this.work;
    const end = work.done + budget;
    this.gap = gap;
    while (!work.expired && work.done < end && this.select()) {
      this.status.nodes++;
      if (!this.visit(end)) this.close();
      this.updateBound();
    }
    this.updateBound();
    return this.bound > -Infinity || this.open.count > 0;
  }

  private get cutoff(): f64 {
    return cutoffFor(this.status.value, this.gap, this.given.leastValue, this.given.negligible);
  }

  /** Keeps the current subproblem if it is still open, and else enters the best one. Tells whether there is any. */
  private select(): bool {
    while (!this.isOpen) {
      this.close();
      if (this.open.count == 0) return false;
      const node = this.open.pop();
      this.bound = node.bound;
      if (node.bound >= this.cutoff) this.problem.enter(node.state);
      this.open.recycle(node);
    }
    return true;
  }

  /** Works on the current subproblem, again only until the work reaches `end`. Tells whether it, or its child, is still open. */
  private visit(end: f64): bool {
    const problem = this.problem;
    while (true) {
      if (!this.boundAndRound() || this.open.full) return false;
      if (this.work.expired) return true;
      const cutoff = this.cutoff;
      if (cutoff > problem.leastValue) this.closed = larger(this.closed, cutoff);
      if (!problem.reduce(cutoff)) {
        this.bound = -Infinity;
        return false;
      }
      const sibling = this.open.blank();
      const branching = problem.branch(cutoff, sibling.state);
      sibling.bound = this.bound;
      if (branching == Branching.Divided) this.open.push(sibling);
      else this.open.recycle(sibling);
      if (branching != Branching.Again) return branching == Branching.Divided;
      if (this.work.done >= end) return true;
    }
  }

  /** Tells whether the subproblem is still open. */
  private boundAndRound(): bool {
    this.bound = smaller(this.bound, this.problem.bound(this.cutoff));
    if (this.open.count == 0) this.updateBound();
    if (this.isOpen && !this.work.expired) this.problem.round(this.cutoff);
    return this.isOpen;
  }

  private get isOpen(): bool {
    return this.bound > -Infinity && this.bound >= this.cutoff;
  }

  private close(): void {
    if (this.bound >= this.problem.leastValue) this.closed = larger(this.closed, this.bound);
    this.bound = -Infinity;
  }

  private updateBound(): void {
    const bound = larger(larger(this.closed, this.bound), this.open.highestBound());
    this.status.bound = smaller(this.status.bound, bound);
  }
}
