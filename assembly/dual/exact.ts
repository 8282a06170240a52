// Branch-and-bound over owners, users' powers and splits. Only `Bound` closes a node, so the result is a proof.
import { clamp, larger, smaller } from "../math/scalar";
import { Variable } from "./decision";
import { Workspace } from "./workspace";
import { dbg, knob } from "../tune";

export class Exact {
  /** The highest bound of any node that is no longer open. */
  private closed: f64 = -Infinity;
  /** The current node's bound and smoothing. */
  private bound: f64 = Infinity;
  private tau: f64 = 0;
  private gap: f64 = 0;

  constructor(private space: Workspace) {}

  /** Searches from the root until `gap` is proved or `budget` links have been priced. It lowers the clock's bound. */
  run(gap: f64, budget: f64): void {
    const space = this.space;
    const open = space.open;
    const clock = space.clock;
    const end = clock.work + budget;
    space.restore(space.root);
    space.search.relaxation.relaxedFloors = true;
    this.gap = gap;
    this.closed = -Infinity;
    this.bound = clock.bound;
    this.tau = Infinity;
    while (!clock.expired && clock.work < end) {
      if (this.bound >= this.cutoff() && this.visit() && !open.full) {
        space.branch(this.bound, this.tau);
        continue;
      }
      this.closed = larger(this.closed, this.bound);
      const node = open.pop();
      if (!node) break;
      this.bound = node.value;
      this.tau = node.tau;
      if (node.value >= this.cutoff()) space.enter(node);
      open.recycle(node);
      clock.bound = this.provedBound();
    }
    clock.bound = this.provedBound();
    open.clear();
  }

  private provedBound(): f64 {
    return larger(larger(this.closed, this.bound), this.space.open.highest());
  }

  /** A node whose bound is below this is closed. Without an incumbent, it then holds no allocation at all. */
  private cutoff(): f64 {
    const best = this.space.incumbent.best;
    return best.feasible ? best.sumRate / (1 - this.gap) : this.space.model.leastSumRate();
  }

  /** Bounds the current node. Tells whether it must be divided, by `branching.best`. */
  private visit(): bool {
    const space = this.space;
    const search = space.search;
    const relaxation = search.relaxation;
    const branching = space.branching;
    space.nodes++;
    let tau = smaller(knob(10, 0.1) * search.unit, knob(11, 4) * this.tau);
    let polished = false;
    for (let round = 0; round < 8; round++) {
      this.tau = tau;
      const cutoff = this.cutoff();
      // Aim a little under the cutoff: the bound lies above the relaxation's value.
      const aim = cutoff - (round + 1) * (round + 1) * tau;
      for (let pass = 0; ; pass++) {
        search.minimise(tau, knob(12, 0.1) * tau, aim, 20);
        if (pass == 2 || !search.reanchorIfWorth(knob(13, 0.2) * tau)) break;
      }
      const value = relaxation.hardValue;
      const proved = space.bound.prove(search.point, larger(tau, 0.1 * abs(value - cutoff)));
      this.bound = smaller(this.bound, proved);
      dbg(5, space.nodes, tau, value, proved, cutoff);
      if (this.bound < cutoff || space.clock.expired) return false;
      if (value == -Infinity) return false;
      branching.assessChannels();
      if (
        !polished &&
        value > cutoff &&
        branching.loss < 0.5 * (value - cutoff) &&
        branching.vitalShares == 0
      ) {
        polished = true;
        space.roundAndPolish();
        dbg(4, space.incumbent.candidate.sumRate, space.incumbent.solver.iterations, space.incumbent.solver.sumRate);
        if (this.bound < this.cutoff()) return false;
      }
      branching.assessSplits(space.bound);
      const best = branching.best;
      dbg(
        6,
        branching.loss,
        best.score,
        best.variable,
        best.variable == Variable.Split ? best.pair : best.channel,
        best.at,
      );
      const room = proved - this.cutoff();
      if (best.score > 0.3 * tau && room > tau) return true;
      if (best.score > 3 * tau) return true;
      tau *= 0.25;
    }
    if (branching.best.score < tau) branching.chooseAny();
    return branching.best.variable != Variable.None;
  }
}
