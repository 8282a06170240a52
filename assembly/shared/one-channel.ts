// A network of one channel whose links nothing else couples is that channel's own problem. Its bound goes on in slices of work,
// between which the status is brought up to date. Energy efficiency follows Dinkelbach's rule.
import { RESOLUTION, ROUNDING } from "../allowances";
import { PosedProblem } from "../decomposition/posed-problem";
import { Reals } from "../math/arrays";
import { larger, smaller } from "../math/scalar";
import { Allocation } from "../model/allocation";
import { Rows } from "../model/rows";
import { cutoffFor } from "../solvers/tree-search";
import * as tuning from "../tuning";
import { PricedChannel } from "./channel/priced-channel";
import { writeWorth } from "./column";
import { Prover, Root } from "./root";

export class OneChannel implements Prover {
  private posed: PosedProblem;
  private channel: PricedChannel;
  private worth: Rows;
  private known: Reals;
  private restarts: i32 = 0;

  constructor(private root: Root) {
    this.posed = root.posed;
    this.channel = new PricedChannel(root.network, root.domain, root.reception, root.posed.work);
    this.worth = new Rows(root.posed.model.pairStride);
    this.known = Reals.zeros(root.network.width);
  }

  boundRoot(gap: f64): void {
    if (this.root.isEmpty) this.posed.status.bound = -Infinity;
    else {
      this.posed.objective.aim(this.root.prices, larger(0, this.posed.status.value));
      this.pose();
      this.bound(0, RESOLUTION * this.root.scale, -Infinity, 0);
    }
  }

  polish(allocation: Allocation): void {}

  search(gap: f64, budget: f64): bool {
    const status = this.posed.status;
    const objective = this.posed.objective;
    const work = this.posed.work;
    const prices = this.root.prices;
    for (const end = work.done + budget; !work.expired && work.done < end;) {
      const cutoff = cutoffFor(status.value, gap, this.posed.presolve.leastValue, RESOLUTION * this.root.scale);
      if (status.bound < cutoff) return false;
      // Under energy efficiency, a score under 0 at eta = cutoff proves the cutoff.
      if (objective.aim(prices, cutoff)) this.pose();
      else if (!this.channel.isOpen) return false;
      const share = prices.power > 0 || !(status.value > 0) ? 0 : 1 - status.value / cutoff;
      this.bound(share, 0, objective.scoreOf(cutoff, prices) - objective.demand(prices), tuning.SLICE_WORK);
    }
    return true;
  }

  private pose(): void {
    writeWorth(this.posed.model, this.posed.objective, this.root.prices, this.worth);
    this.channel.pose(0, this.worth);
    this.restarts++;
    if (!this.posed.incumbent.exists) return;
    this.posed.incumbent.best.getChannel(0, this.known);
    this.channel.offer(this.known);
  }

  /** Goes on with the channel's bound, and passes on what it proves and finds. */
  private bound(gap: f64, slack: f64, cutoff: f64, budget: f64): void {
    const posed = this.posed;
    const channel = this.channel;
    const value = channel.value;
    const nodes = channel.nodes;
    const constant = posed.objective.demand(this.root.prices);
    const score = channel.bound(gap, slack, cutoff, budget) + constant;
    const bound =
      score > -Infinity ? posed.objective.valueOf(score + ROUNDING * abs(constant), this.root.prices) : score;
    posed.status.bound = smaller(posed.status.bound, bound < posed.presolve.leastValue ? -Infinity : bound);
    posed.status.nodes += channel.nodes - nodes;
    if (!(channel.value > value)) return;
    posed.incumbent.candidate.setChannel(0, channel.power);
    posed.incumbent.offer();
  }

  budget(gap: f64): f64 {
    return this.root.network.width > tuning.MOST_SEARCHED_LINKS ? 0 : tuning.ONE_CHANNEL_WORK;
  }

  passes(): i32 {
    return this.restarts;
  }
}
