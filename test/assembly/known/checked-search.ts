import { Branching, SearchProblem } from "../../../assembly/solvers/tree-search";
import { check, checkBound, TOLERANCE } from "./ledger";

/** What one kind of search calls its checks. */
export class Names {
  root: string;
  bound: string;
  narrowing: string;
  reduction: string;
  branching: string;
}

/**
 * Stands between a search and its problem, and follows a witness, which is a feasible point, down the tree. A subproblem
 * that holds it exactly before a step must hold it within the tolerance afterwards.
 */
export abstract class CheckedSearch extends SearchProblem {
  /** The witness's value, or -Infinity without one, and the size of the terms that it is the sum of. */
  protected value: f64 = -Infinity;
  protected size: f64 = 0;
  /** The open node that must hold the witness, because its sibling did not. */
  private heir: usize = 0;

  constructor(
    readonly problem: SearchProblem,
    private names: Names,
  ) {
    super();
  }

  /** Names the range of the current subproblem that leaves the witness out, or gives "". */
  protected abstract objection(tolerance: f64): string;

  /** Takes up a new root. */
  begin(): void {
    this.heir = 0;
    this.mirror();
    if (this.value > -Infinity) check(this.names.root, this.objection(TOLERANCE));
  }

  bound(cutoff: f64): f64 {
    const held = this.holds;
    const bound = this.problem.bound(cutoff);
    this.mirror();
    if (!held) return bound;
    check(this.names.narrowing, this.objection(TOLERANCE));
    checkBound(this.names.bound, bound, this.value, this.size);
    return bound;
  }

  round(cutoff: f64): void {
    const held = this.holds;
    this.problem.round(cutoff);
    this.mirror();
    if (held) check(this.names.narrowing, this.objection(TOLERANCE));
  }

  /** A cutoff above the witness would be free to drop it, so it is lowered. */
  reduce(cutoff: f64): bool {
    if (!this.holds) return this.problem.reduce(cutoff);
    const isLeft = this.problem.reduce(min(cutoff, this.value - TOLERANCE * this.size));
    check(this.names.reduction, isLeft ? this.objection(TOLERANCE) : "nothing is left");
    return isLeft;
  }

  branch(cutoff: f64, sibling: usize): Branching {
    const held = this.holds;
    // The heir was closed by its parent's bound, and its memory is used again.
    if (sibling == this.heir) this.heir = 0;
    const branching = this.problem.branch(cutoff, sibling);
    if (!held) return branching;
    const objection = this.objection(TOLERANCE);
    if (objection.length > 0 && branching == Branching.Divided) this.heir = sibling;
    else check(this.names.branching, objection);
    return branching;
  }

  enter(state: usize): void {
    this.problem.enter(state);
    if (state != this.heir) return;
    this.heir = 0;
    check(this.names.branching, this.objection(TOLERANCE));
  }

  private get holds(): bool {
    return this.value > -Infinity && this.objection(0).length == 0;
  }

  /** The search reads these two fields here, and the problem changes its own. */
  private mirror(): void {
    this.leastValue = this.problem.leastValue;
    this.negligible = this.problem.negligible;
  }
}
