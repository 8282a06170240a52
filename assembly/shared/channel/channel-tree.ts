import { RESOLUTION } from "../../allowances";
import { Reals } from "../../math/arrays";
import { larger } from "../../math/scalar";
import { SearchStatus } from "../../solvers/search-status";
import { TreeSearch } from "../../solvers/tree-search";
import { WorkLimit } from "../../solvers/work-limit";
import { BestPoint } from "./best-point";
import { Channel } from "./channel";
import { SinrDomain } from "./sinr-domain";
import { SinrSearch } from "./sinr-search";

/**
 * Branch-and-bound on one channel's problem. Write the channel's data, call `restart`, and then `offer` and `prove` in any
 * order. One tree serves any number of problems.
 */
export class ChannelTree {
  /** The best value so far (-Infinity without a feasible point), the proved bound, and the nodes of all problems. */
  readonly status: SearchStatus;
  /** The powers that reach `status.value`. */
  readonly power: Reals;
  /** Whether more work could lower the bound. */
  isOpen: bool = true;
  private best: BestPoint;
  private search: SinrSearch;
  private tree: TreeSearch;
  /** The root's bound, or NaN until `prove` has begun on the present problem. */
  private rootBound: f64 = NaN;

  constructor(
    readonly channel: Channel,
    work: WorkLimit,
  ) {
    const status = new SearchStatus();
    const best = new BestPoint(channel, status);
    const search = new SinrSearch(channel, work, best);
    this.status = status;
    this.best = best;
    this.power = best.power;
    this.search = search;
    this.tree = new TreeSearch(search, SinrDomain.bytes(channel), search.status, work);
  }

  /** Takes up the channel's present data, and forgets the best point and the bound. */
  restart(): void {
    this.channel.prepare();
    this.status.forget();
    this.rootBound = NaN;
    this.isOpen = true;
  }

  /** Keeps these powers if they are feasible and the best so far. Tells whether they were kept. */
  offer(power: Reals): bool {
    return this.best.offer(power);
  }

  /** Offers the local maximum that these powers lead to. It takes cubic time. */
  polish(power: Reals): void {
    this.search.ascent.improve(power);
  }

  /**
   * Lowers `status.bound`, and may raise `status.value`, until the bound is within the share `gap` of the value, or
   * within `slack` of it, or under `cutoff`, or until `budget` units of work are spent. The bound holds wherever it
   * stops, even with a budget of 0. Another call goes on from there; it cannot prove more than the earlier ones asked for.
   */
  prove(gap: f64, slack: f64, cutoff: f64, budget: f64): void {
    const search = this.search;
    if (isNaN(this.rootBound)) {
      search.enterRoot();
      search.status.forget();
      this.tree.boundRoot();
      this.rootBound = search.status.bound;
    }
    search.aimAt(gap, larger(slack, RESOLUTION * abs(this.rootBound)), cutoff);
    this.isOpen = this.rootBound > -Infinity && this.tree.run(gap, budget);
    this.status.nodes = search.status.nodes;
    this.status.bound = larger(search.valueLeftOut, search.status.bound);
  }
}
