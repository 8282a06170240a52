import { Clock } from "../clock";
import { InteriorPoint, Settings } from "./interior-point";
import { LinkSet } from "./link-set";
import { Allocation } from "../model/allocation";
import { Model } from "../model/model";
import { FeasibilityCheck } from "../model/feasibility-check";
import { Rows } from "../model/rows";
import { SplitRanges } from "../model/split-ranges";
import { Market } from "../pricing/market";

/** What missing a whole demand costs in a polish, in units, unless its price is near that already. */
const PENALTY: f64 = 100;

/** The best allocation so far, and the way from a rough point to a better one. */
export class Incumbent {
  readonly best: Allocation;
  readonly candidate: Allocation;
  readonly settings: Settings;
  readonly solver: InteriorPoint;
  private check: FeasibilityCheck;

  constructor(
    private model: Model,
    private clock: Clock,
  ) {
    const settings = new Settings(new SplitRanges(model.pairCount));
    settings.stopWhenShort = true;
    this.best = new Allocation(model);
    this.candidate = new Allocation(model);
    this.settings = settings;
    this.solver = new InteriorPoint(new LinkSet(model), clock);
    this.check = new FeasibilityCheck(model);
  }

  /** Takes over the market's rules. Each t may range past what the harvests imply, so that no limit binds twice. */
  adopt(market: Market): void {
    const settings = this.settings;
    settings.penalty = PENALTY * market.unit;
    settings.sharedSplit = market.sharedSplit;
    this.solver.rows.value.clear();
    this.solver.rows.prices.clear();
    for (let i = 0; i < this.model.pairCount; i++) {
      settings.ranges.low[i] = 0.5 * market.domain.splits.low[i];
      settings.ranges.high[i] = 2 * market.domain.splits.high[i];
    }
  }

  forget(): void {
    this.best.sumRate = this.clock.sumRate = -Infinity;
    this.settings.sharedSplit = false;
  }

  /** Optimises the candidate's powers and splits, and offers the result. */
  polish(prices: Rows): bool {
    this.solver.solve(this.candidate, prices, this.settings);
    return this.offer();
  }

  /** Offers the allocation in which no pair transmits. */
  offerSilence(): bool {
    for (let j = 0; j < this.model.channelCount; j++) this.candidate.leaveIdle(j);
    return this.offer();
  }

  /** Keeps the candidate if it is feasible and better. Tells whether it is feasible. */
  offer(): bool {
    if (!this.check.settle(this.candidate, this.settings.sharedSplit)) return false;
    if (this.candidate.sumRate > this.best.sumRate) {
      this.best.copy(this.candidate);
      this.clock.sumRate = this.best.sumRate;
      this.clock.report();
    }
    return true;
  }
}
