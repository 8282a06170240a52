import { Reals } from "../../math/arrays";
import { larger } from "../../math/scalar";
import { SearchStatus } from "../../solvers/search-status";
import { TreeSearch } from "../../solvers/tree-search";
import { WorkLimit } from "../../solvers/work-limit";
import { BestPoint } from "./best-point";
import { Channel } from "./channel";
import { FixedPointControl } from "./fixed-point-control";
import { LocalSearch } from "./local-search";
import { NewtonControl } from "./newton-control";
import { SinrDomain } from "./sinr-domain";
import { SinrSearch } from "./sinr-search";

/** The least gain that is sought, as a share of the root's bound. Rounding would keep the search from proving less. */
const RESOLUTION: f64 = 1e-10;

/**
 * Solves one channel's problem. Write the channel's data, call `restart`, and then `offer`, `improve`, `explore` and
 * `prove` in any order. One solver serves any number of problems: it allocates only on first use.
 */
export class ChannelSolver {
  /** The best value so far (-Infinity without a feasible point), the proved bound, and the nodes of all problems. */
  readonly status: SearchStatus;
  /** The powers that reach `status.value`. */
  readonly power: Reals;
  private best: BestPoint;
  private fixedPoint: FixedPointControl;
  private local: LocalSearch;
  private madeNewton: NewtonControl | null = null;
  private search: SinrSearch | null = null;
  private tree: TreeSearch | null = null;
  /** The root's bound, or NaN until `prove` has begun on the present problem. */
  private rootBound: f64 = NaN;

  constructor(
    readonly channel: Channel,
    private work: WorkLimit,
  ) {
    const status = new SearchStatus();
    const best = new BestPoint(channel, status);
    const fixedPoint = FixedPointControl.of(channel, work);
    this.status = status;
    this.best = best;
    this.power = best.power;
    this.fixedPoint = fixedPoint;
    this.local = new LocalSearch(channel, work, best, fixedPoint);
  }

  /** Takes up the channel's present data, and forgets the best point and the bound. */
  restart(): void {
    this.channel.prepare();
    this.status.forget();
    this.rootBound = NaN;
    if (this.channel.hasFloors) this.local.control = this.newton;
    else this.local.control = this.fixedPoint;
  }

  /** Keeps these powers if they are feasible and the best so far. Tells whether they were kept. */
  offer(power: Reals): bool {
    return this.best.offer(power);
  }

  /** A local search from these powers, which need not be feasible. It turns links on and off too. */
  improve(start: Reals): void {
    this.local.improve(start);
  }

  /** The same for the powers alone: links go off only where they miss their floors. */
  adjust(start: Reals): void {
    if (this.local.settle(start)) this.local.finish();
  }

  /** A local search from a start of its own, and from more of them until `budget` units of work are spent. */
  explore(budget: f64 = 0): void {
    this.local.explore(budget);
  }

  /**
   * Lowers `status.bound`, and may raise `status.value`, until the bound is within the share `gap` of the value, or
   * within `slack` of it, or under `cutoff`, or until `budget` units of work are spent. The bound holds wherever it
   * stops, even with a budget of 0. Another call goes on from there; it cannot prove more than the earlier ones asked for.
   */
  prove(gap: f64, slack: f64, cutoff: f64, budget: f64): void {
    const status = this.status;
    if (isNaN(this.rootBound)) this.begin();
    const search = this.search!;
    search.aimAt(gap, larger(slack, RESOLUTION * abs(this.rootBound)), cutoff);
    search.status.nodes = status.nodes;
    if (this.rootBound > -Infinity) this.tree!.run(gap, budget);
    status.nodes = search.status.nodes;
    status.bound = larger(search.valueLeftOut, search.status.bound);
  }

  /** Whether more work could lower the bound. */
  get isSearching(): bool {
    return isNaN(this.rootBound) || this.tree!.hasOpenNodes;
  }

  private begin(): void {
    if (!this.search) {
      const made = new SinrSearch(this.channel, this.work, this.best, this.local);
      this.search = made;
      this.tree = new TreeSearch(made, SinrDomain.bytes(this.channel), made.status, this.work);
    }
    const search = this.search!;
    search.enterRoot();
    this.rootBound = search.bound(-Infinity);
    search.status.bound = this.rootBound;
    this.tree!.start();
  }

  private get newton(): NewtonControl {
    if (!this.madeNewton) this.madeNewton = new NewtonControl(this.channel, this.work);
    return this.madeNewton!;
  }
}
