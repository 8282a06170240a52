// A short tree search on the smoothed relaxation. It finds allocations and proves nothing.
import { larger } from "../math/scalar";
import { Variable } from "./decision";
import { Workspace } from "./workspace";
import { dbg, knob } from "../tune";

/** A node is worth a visit if it promises this share more than the incumbent, and more as the budget is spent. */
const LEAST_PROMISE: f64 = 1e-3;
const PROMISE_PER_BUDGET: f64 = 3e-3;
/** The search ends at this many budgets, however much is promised. */
const MOST_BUDGETS: f64 = 3;
/** A node that falls this share behind the best open one waits its turn. */
const MOST_LAG: f64 = 1e-2;
/** A node is rounded once that is thought to cost less than this share of its value. */
const CHEAP_ROUNDING: f64 = 6e-3;
/** From this many links on, one decision at a time is too slow, and rounding errors average out. */
const MANY_LINKS = 4000;

export class Dive {
  private start: f64 = 0;
  private budget: f64 = 0;

  constructor(private space: Workspace) {}

  /** Searches from the root. `budget` counts links priced. */
  run(budget: f64): void {
    const space = this.space;
    const open = space.open;
    this.start = space.clock.work;
    this.budget = budget;
    this.plunge(true);
    while (!this.exhausted) {
      const node = open.pop();
      if (!node) break;
      const promising = node.value > this.cutoff();
      if (promising) space.enter(node);
      open.recycle(node);
      if (promising) this.plunge(false);
    }
    open.clear();
  }

  private get spent(): f64 {
    return (this.space.clock.work - this.start) / this.budget;
  }

  private get exhausted(): bool {
    return this.space.clock.expired || this.spent > (this.space.incumbent.best.feasible ? 1 : 4) * knob(19, MOST_BUDGETS);
  }

  private cutoff(): f64 {
    const best = this.space.incumbent.best;
    if (!best.feasible) return this.space.model.leastSumRate();
    return best.sumRate * (1 + knob(5, LEAST_PROMISE) + knob(18, PROMISE_PER_BUDGET) * this.spent);
  }

  /** Follows the likelier child of each node, and leaves the other open. */
  private plunge(atRoot: bool): void {
    const space = this.space;
    for (let priced = atRoot; !this.exhausted; priced = false) {
      const lagging = space.open.full ? -Infinity : space.open.highest() / (1 + knob(28, MOST_LAG) * (1 + this.spent));
      space.nodes++;
      if (!priced) this.price(larger(lagging, this.cutoff()));
      const value = space.search.relaxation.hardValue;
      dbg(2, space.nodes, space.search.relaxation.value, value, space.search.relaxation.passes, this.cutoff());
      if (!(value >= this.cutoff())) return;
      if (value < lagging) return space.postpone(value);
      if (!this.decide(value)) return;
    }
  }

  private price(cutoff: f64): void {
    const search = this.space.search;
    const tau = this.space.tau;
    const error = tau * this.space.sizeFactor;
    for (let round = 0; round < 4; round++) {
      search.minimise(tau, knob(6, 0.2) * error, cutoff, 20);
      if (search.relaxation.hardValue < cutoff || round == 3 || !search.reanchorIfWorth(knob(7, 2) * error)) break;
    }
  }

  /** Rounds the node or divides it, or both. Tells whether there is a child to go on with. */
  private decide(value: f64): bool {
    const space = this.space;
    const branching = space.branching;
    const best = branching.best;
    const many = space.model.pairCount * space.model.channelCount >= MANY_LINKS;
    branching.assessChannels();
    dbg(3, branching.loss, best.score, best.variable, best.channel, branching.vitalShares);
    if (many && branching.vitalShares > 0) {
      space.rounding.grantVitalShares(space.incumbent.candidate);
      return true;
    }
    const whole = best.variable == Variable.None;
    if (whole || many || (branching.vitalShares == 0 && branching.loss <= knob(8, CHEAP_ROUNDING) * value)) {
      space.roundAndPolish();
      dbg(4, space.incumbent.candidate.sumRate, space.incumbent.solver.iterations, space.incumbent.solver.sumRate);
      if (whole || value < this.cutoff()) return false;
    }
    if (space.open.full) best.apply(space.market, space.search.point);
    else space.branch(value - knob(9, 1) * best.score, space.tau);
    return true;
  }
}
