// One channel's problem, as the tree search sees it.
import { FAINT } from "../../allowances";
import { Reals } from "../../math/arrays";
import { logOnePlus } from "../../math/elementary";
import { larger, smaller } from "../../math/scalar";
import { SearchStatus } from "../../solvers/search-status";
import { Branching, SearchProblem } from "../../solvers/tree-search";
import { WorkLimit } from "../../solvers/work-limit";
import * as tuning from "../../tuning";
import { BestPoint } from "./best-point";
import { Channel } from "./channel";
import { PowerAscent } from "./power-ascent";
import { SinrBound } from "./sinr-bound";
import { SinrBranching } from "./sinr-branching";
import { SinrDomain } from "./sinr-domain";

export class SinrSearch extends SearchProblem {
  /** The tree's own status. Its value is the incumbent's, or more where the caller has a cutoff. */
  readonly status: SearchStatus = new SearchStatus();
  /** The value of the one point that the root may leave out, in which no link is on. */
  valueLeftOut: f64 = -Infinity;
  private domain: SinrDomain;
  private relaxation: SinrBound;
  private branching: SinrBranching;
  readonly ascent: PowerAscent;
  private candidate: Reals;
  /** Whether the cutoff has risen since the node was bounded, which then has to be done more exactly. */
  private improved: bool = false;
  private gap: f64 = 0;
  private slack: f64 = 0;

  constructor(
    private channel: Channel,
    work: WorkLimit,
    private best: BestPoint,
  ) {
    super();
    const domain = new SinrDomain(channel, work);
    const relaxation = new SinrBound(channel, work, domain);
    this.domain = domain;
    this.relaxation = relaxation;
    this.branching = new SinrBranching(channel, domain, relaxation);
    this.ascent = new PowerAscent(channel, best, work);
    this.candidate = Reals.zeros(channel.capacity);
  }

  /** Makes the whole problem the current subproblem. */
  enterRoot(): void {
    const channel = this.channel;
    const best = this.best;
    const known = best.status.value > -Infinity;
    this.valueLeftOut = -Infinity;
    this.domain.reset(known ? best.power : channel.highest);
    if (!known || !channel.favoursPower || <f64>channel.activeIn(best.power) > tuning.FEW_ON * <f64>channel.count)
      return;
    // Raising all powers raises every SINR. So either no link is on, or one is at its cap.
    this.candidate.fill(0, channel.count);
    best.offer(this.candidate);
    this.valueLeftOut = channel.valueOf(this.candidate);
    this.domain.firstAtCap = 0;
  }

  /** Has the tree seek only what beats the incumbent by the share `gap` and by `slack`, and reaches `cutoff`. */
  aimAt(gap: f64, slack: f64, cutoff: f64): void {
    this.gap = gap;
    this.slack = slack;
    this.setValue(larger(this.best.status.value, smaller(cutoff - slack, cutoff - gap * abs(cutoff))));
  }

  enter(state: usize): void {
    this.domain.loadFrom(state);
  }

  bound(cutoff: f64): f64 {
    this.improved = false;
    return this.domain.tighten() ? this.relaxation.solve(cutoff) : -Infinity;
  }

  round(cutoff: f64): void {
    const value = this.status.value;
    const estimate = this.placeSilentLinks() + this.placeLoudLinks();
    if (value > -Infinity && !(estimate > value + tuning.NODE_RESIDUAL * (cutoff - value))) return;
    this.best.offer(this.candidate);
    this.ascent.improve(this.candidate);
    this.improved = this.best.status.value > value;
    if (this.improved) this.setValue(this.best.status.value);
  }

  reduce(cutoff: f64): bool {
    return this.relaxation.reduce(cutoff);
  }

  branch(cutoff: f64, sibling: usize): Branching {
    return this.improved || this.relaxation.shrunk ? Branching.Again : this.branching.branch(sibling);
  }

  /** The tree's own gap speaks only of values above 0. */
  private setValue(value: f64): void {
    this.status.value = value;
    this.negligible = larger(this.slack, value > -Infinity ? -0.5 * this.gap * value : 0);
  }

  /** Makes every link as quiet as it may be, and keeps the bonuses that are free. Returns their sum. */
  private placeSilentLinks(): f64 {
    const channel = this.channel;
    const domain = this.domain;
    let bonuses: f64 = 0;
    for (let k = 0, vacancies = domain.vacancies; k < channel.count; k++) {
      const joins = channel.bonus[k] > 0 && domain.on[k] == 0 && domain.high[k] > 0 && !channel.hasThreshold(k);
      const on = domain.on[k] > 0 || (joins && vacancies-- > 0);
      this.candidate[k] = on ? FAINT : 0;
      if (on) bonuses += channel.bonus[k];
    }
    return bonuses;
  }

  /** Puts the loud links at the relaxation's point. Returns what they earn there, less a charge for missed floors. */
  private placeLoudLinks(): f64 {
    const channel = this.channel;
    const program = this.relaxation.program;
    let earned: f64 = 0;
    for (let i = 0; i < program.size; i++) {
      const k = program.link[i];
      const p = program.power[i];
      this.candidate[k] = channel.hasLevels ? channel.nearestPower(k, p) : p;
      earned += channel.weight[k] * logOnePlus(program.sinr[i]) - channel.price[k] * p;
      earned += program.multiplier[i] * smaller(program.margin[i], 0);
    }
    return earned;
  }
}
