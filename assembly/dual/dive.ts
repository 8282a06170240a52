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
    const end = clock.work + budget;
    this.plunge(true);
    while (!clock.expired && clock.work < end) {
      const node = open.pop();
      if (!node) break;
      const promising = node.value > this.cutoff();
      if (promising) space.enter(node);
      open.recycle(node);
      if (promising) this.plunge(false);
    }
    open.clear();
  }

  private cutoff(): f64 {
    const best = this.space.incumbent.best;
    return best.feasible ? best.sumRate * (1 + knob(5, 1e-3)) : this.space.model.leastSumRate();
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
    for (; !space.clock.expired; settled = false) {
      space.nodes++;
      if (!settled) this.settle();
      const value = relaxation.hardValue;
      dbg(2, space.nodes, relaxation.value, value, relaxation.passes, this.cutoff());
      if (!(value >= this.cutoff())) return;
      branching.assessChannels();
      const best = branching.best;
      dbg(3, branching.loss, best.score, best.variable, best.channel, best.pair);
      if (best.variable == Variable.None || (branching.vitalShares == 0 && branching.loss <= knob(8, 1e-3) * value)) {
        const found = space.roundAndPolish();
        dbg(4, space.incumbent.candidate.sumRate, space.incumbent.solver.iterations, space.incumbent.solver.sumRate);
        if (found || best.variable == Variable.None) return;
      }
      if (space.open.full) best.apply(space.market, space.search.point);
      else space.branch(value - knob(9, 1) * best.score, this.space.tau);
    }
  }
}
