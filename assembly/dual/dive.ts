// The `dual` method: prices at the root, then a short tree search on the smoothed relaxation, which proves nothing.
import { larger } from "../math/scalar";
import { Variable } from "./decision";
import { Workspace } from "./workspace";
import { dbg, knob } from "../tune";

export class Dive {
  constructor(private space: Workspace) {}

  /** Searches from the root until nothing promising is left or `budget` links have been priced. */
  run(budget: f64): void {
    const space = this.space;
    const open = space.open;
    const clock = space.clock;
    this.start = clock.work;
    this.budget = budget;
    this.plunge(true);
    while (!clock.expired && clock.work < this.start + knob(19, 5) * budget) {
      const node = open.pop();
      if (!node) break;
      const promising = node.value > this.cutoff();
      if (promising) space.enter(node);
      open.recycle(node);
      if (promising) this.plunge(false);
    }
    open.clear();
  }
  private start: f64 = 0;
  private budget: f64 = 0;

  private get spent(): f64 {
    return (this.space.clock.work - this.start) / this.budget;
  }

  private cutoff(): f64 {
    const best = this.space.incumbent.best;
    return best.feasible ? best.sumRate * (1 + knob(5, 1e-3) + knob(18, 3e-3) * this.spent) : this.space.model.leastSumRate();
  }

  private settle(): void {
    const search = this.space.search;
    const tau = this.space.tau;
    const size = larger(1, <f64>this.space.model.channelCount / 30);
    for (let round = 0; round < 4; round++) {
      search.minimise(tau, knob(6, 0.2) * tau * size, this.cutoff(), 20);
      if (round == 3 || !search.reanchorIfWorth(knob(7, 0.3) * tau * size)) break;
    }
  }

  private plunge(settled: bool): void {
    const space = this.space;
    const relaxation = space.search.relaxation;
    const branching = space.branching;
    let fresh = knob(29, 0) == 0;
    for (; !space.clock.expired; settled = fresh = false) {
      space.nodes++;
      if (!settled) this.settle();
      const value = relaxation.hardValue;
      dbg(2, space.nodes, relaxation.value, value, relaxation.passes, this.cutoff());
      if (!(value >= this.cutoff())) return;
      if (!fresh && value * (1 + knob(28, 3e-3) * (1 + this.spent)) < space.open.highest() && !space.open.full) {
        space.postpone(value);
        return;
      }
      branching.assessChannels();
      const best = branching.best;
      dbg(3, branching.loss, best.score, best.variable, best.channel, best.pair);
      if (best.variable == Variable.None || (branching.vitalShares == 0 && branching.loss <= knob(8, 1e-3) * value)) {
        const found = space.roundAndPolish();
        dbg(4, space.incumbent.candidate.sumRate, space.incumbent.solver.iterations, space.incumbent.solver.sumRate);
        if (best.variable == Variable.None || value < this.cutoff() || (found && knob(14, 0) != 0)) return;
      }
      if (space.open.full) best.apply(space.market, space.search.point);
      else space.branch(value - knob(9, 1) * best.score, this.space.tau);
    }
  }
}
