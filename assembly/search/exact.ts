// Branch-and-bound over owners, users' powers and splits. Only `Bound` closes a node, so the result is a proof.
import { larger, smaller } from "../math/scalar";
import { Variable } from "./decision";
import { Workspace } from "./workspace";

const COOLING: f64 = 0.25;
const MOST_ROUNDS = 8;
/** A node starts from its parent's tau, but not under this share of the gap to prove. */
const LEAST_FIRST_TAU: f64 = 0.05;
/** The imbalance left in the prices, and the stake left in the anchors, over tau: tighter than a dive's. */
const IMBALANCE: f64 = 0.1;
const ANCHOR_STAKE: f64 = 0.2;
/** A gain of less than this many units is not sought; without it, an optimum of 0 could never be closed. */
const NEGLIGIBLE: f64 = 1e-8;

export class Exact {
  /** The highest bound of any node that is no longer open. */
  private closed: f64 = -Infinity;
  /** The current node's bound and smoothing. */
  private bound: f64 = Infinity;
  private tau: f64 = 0;
  private polished: bool = false;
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
      space.blameDemands();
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
    if (!best.feasible) return this.space.model.leastSumRate();
    return larger(best.sumRate + NEGLIGIBLE * this.space.market.unit, best.sumRate / (1 - this.gap));
  }

  /** Bounds the current node, smoothing it less each round. Tells whether it must be divided, by `branching.best`. */
  private visit(): bool {
    const space = this.space;
    const branching = space.branching;
    space.nodes++;
    this.polished = false;
    this.tau = smaller(space.tau, larger(this.tau / COOLING, LEAST_FIRST_TAU * this.gap * this.cutoff()));
    for (let round = 1; ; round++) {
      const proved = this.prove(round);
      if (this.bound < this.cutoff() || space.clock.expired || space.search.relaxation.value == -Infinity) return false;
      branching.assessChannels();
      this.polishIfPromising();
      if (this.bound < this.cutoff()) return false;
      branching.assessSplits(space.bound);
      // Branch only on what smoothing cannot explain, and not if sharper prices might close the node.
      if (branching.best.score > (proved - this.cutoff() > this.tau ? 0.3 : 3) * this.tau) return true;
      if (round == MOST_ROUNDS) break;
      this.tau *= COOLING;
    }
    if (branching.best.score < this.tau) branching.chooseAny();
    // Sharper prices did not help, and Newton's method stalls on them, so the children start smooth again.
    this.tau = space.tau;
    return branching.best.variable != Variable.None;
  }

  /** Returns what this round's prices prove. The node's bound is the least of those and of its parent's. */
  private prove(round: i32): f64 {
    const search = this.space.search;
    const tau = this.tau;
    const cutoff = this.cutoff();
    // Aim a little under the cutoff: the bound lies above the relaxation's value.
    search.settle(tau, IMBALANCE * tau, ANCHOR_STAKE * tau, cutoff - <f64>(round * round) * tau);
    const proved = this.space.bound.prove(search.point, larger(tau, 0.1 * abs(search.relaxation.hardValue - cutoff)));
    this.bound = smaller(this.bound, proved);
    return proved;
  }

  private polishIfPromising(): void {
    const branching = this.space.branching;
    const room = this.space.search.relaxation.hardValue - this.cutoff();
    if (this.polished || branching.vitalShares > 0 || !(branching.loss < 0.5 * room)) return;
    this.polished = true;
    this.space.roundAndPolish();
  }
}
