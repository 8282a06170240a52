// A short tree search on the smoothed relaxation. It finds allocations and proves nothing.
import { Variable } from "./decision";
import { ANCHOR_STAKE, IMBALANCE, Workspace } from "./workspace";

/** A node is worth a visit if it promises this share more than the incumbent, and more as the budget is spent. */
const LEAST_PROMISE: f64 = 1e-3;
const PROMISE_PER_BUDGET: f64 = 3e-3;
/** The search ends at this many budgets, however much is promised; later if it has found nothing. */
const MOST_BUDGETS: f64 = 3;
const MOST_BUDGETS_EMPTY_HANDED: f64 = 12;
/** A node is rounded once that is thought to cost less than this share of its value. */
const CHEAP_ROUNDING: f64 = 6e-3;
/** After a failed rounding the tolerances shrink by this factor, twice at most. */
const CLOSER: f64 = 0.03;
/** From this many links on, one decision at a time is too slow, and rounding errors average out. */
const MANY_LINKS = 4000;
/** A budget's price that has grown this many times since a grant shows that the grant was too large. */
const SOARING: f64 = 20;
/** Pairs that need more than this share of all channels are in a crowded cell, where picking first only moves the lack. */
const MOST_FAVOURED: f64 = 0.1;

export class Dive {
  private start: f64 = 0;
  private budget: f64 = 0;
  /** Whether the current node came from granting many shares at once. */
  private granted: bool = false;
  /** Scales the price search's tolerances. */
  private slackness: f64 = 1;

  constructor(private space: Workspace) {}

  /** Searches from the root. `budget` counts links priced. */
  run(budget: f64): void {
    const space = this.space;
    this.budget = budget;
    this.explore(true);
    if (!space.incumbent.best.feasible && !space.clock.expired && this.favourNeedy()) this.explore(false);
    space.search.relaxation.needy.fill(0, space.model.pairCount);
  }

  /** Goes back to the root, and lets the pairs that were left short pick first. Tells whether that can help. */
  private favourNeedy(): bool {
    const space = this.space;
    const market = space.market;
    const needy = space.search.relaxation.needy;
    const dearest = space.blame.dearestFloor();
    let channels: f64 = 0;
    for (let i = 0; i < space.model.pairCount; i++) {
      if (i == dearest) needy[i] = 1;
      if (needy[i]) channels += market.leastChannels[i];
    }
    if (market.oneChannelEach || channels == 0 || channels > MOST_FAVOURED * <f64>space.model.channelCount)
      return false;
    space.restore(space.root);
    for (let i = 0; i < space.model.pairCount; i++) if (needy[i]) space.firstPick.grant(i, space.root.point.anchor[i]);
    needy.fill(0, space.model.pairCount);
    return true;
  }

  /** Plunges from the current node, and then from the open ones that still promise enough. */
  private explore(priced: bool): void {
    const space = this.space;
    const open = space.open;
    this.start = space.clock.work;
    this.slackness = 1;
    this.granted = false;
    space.rounding.refused.fill(0, space.model.pairCount);
    this.plunge(priced);
    space.blameDemands();
    while (!this.exhausted) {
      const node = open.pop();
      if (!node) break;
      const promising = node.value > this.cutoff();
      if (promising) space.enter(node);
      open.recycle(node);
      if (!promising) continue;
      this.plunge(false);
      space.blameDemands();
    }
    open.clear();
  }

  private get spent(): f64 {
    return (this.space.clock.work - this.start) / this.budget;
  }

  private get exhausted(): bool {
    return (
      this.space.clock.expired ||
      this.spent > (this.space.incumbent.best.feasible ? MOST_BUDGETS : MOST_BUDGETS_EMPTY_HANDED)
    );
  }

  private cutoff(): f64 {
    const best = this.space.incumbent.best;
    if (!best.feasible) return this.space.model.leastSumRate();
    return best.sumRate * (1 + LEAST_PROMISE + PROMISE_PER_BUDGET * this.spent);
  }

  /** Follows the likelier child of each node, and leaves the other open. */
  private plunge(atRoot: bool): void {
    const space = this.space;
    for (let priced = atRoot; !this.exhausted; priced = false) {
      space.nodes++;
      const error = space.tau * space.market.sizeFactor * this.slackness;
      if (!priced) space.search.settle(space.tau, IMBALANCE * error, ANCHOR_STAKE * error, this.cutoff());
      const value = space.search.relaxation.hardValue;
      if (!(value >= this.cutoff() ? this.decide(value) : this.revokeGrant())) return;
    }
  }

  /**
   * A weak pair can be given more links than its budget can hold on their floors, and then the budget's price soars.
   * This takes the grant back and rounds such pairs down. Tells whether there were any.
   */
  private revokeGrant(): bool {
    const space = this.space;
    const refused = space.rounding.refused;
    if (!this.granted || space.incumbent.best.feasible) return false;
    let any = false;
    for (let i = 0; i < space.model.pairCount; i++) {
      const before = space.beforeGrant.point.prices.budget[i] + space.market.unit;
      if (refused[i] || space.search.point.prices.budget[i] < SOARING * before) continue;
      refused[i] = 1;
      any = true;
    }
    this.granted = false;
    if (any) space.restore(space.beforeGrant);
    return any;
  }

  /** Rounds the node or divides it, or both. Tells whether there is a child to go on with. */
  private decide(value: f64): bool {
    const space = this.space;
    const branching = space.branching;
    const best = branching.best;
    const many = space.model.pairCount * space.model.channelCount >= MANY_LINKS;
    this.granted = false;
    branching.assessChannels();
    if (many && branching.vitalShares > 0) {
      space.save(space.beforeGrant);
      this.granted = true;
      space.rounding.grantVitalShares(space.incumbent.candidate);
      return true;
    }
    const whole = best.variable == Variable.None;
    if (whole || many || (branching.vitalShares == 0 && branching.loss <= CHEAP_ROUNDING * value)) {
      const found = space.roundAndPolish();
      if (!found && many) space.rounding.noteNeedy(space.incumbent.solver.rows.value.rate);
      if (!found && this.slackness >= CLOSER) {
        // Loose prices can hide a pair that is just short of a floor, so look at the same node more closely.
        this.slackness *= CLOSER;
        return true;
      }
      if (!found && many) {
        // One more decision among thousands will not help. The polish's prices tell which pair is short.
        space.blame.vote(space.incumbent.solver.rows.prices);
        return false;
      }
      if (whole || value < this.cutoff()) return false;
    }
    if (space.open.full) best.apply(space.market, space.search.point);
    else space.branch(value - best.score, space.tau);
    return true;
  }
}
