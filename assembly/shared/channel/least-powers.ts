// SINR floors are linear in the powers: p_i >= beta_i I_i(p), with beta = floor / a. Among the powers above `low` that meet
// them, one is least in every entry (Foschini and Miljanic 1993). Chandrasekaran's pivoting (1970) finds it: a link that
// misses its floor is made to follow its interference, until none does.
import { EASED } from "../../allowances";
import { Reals } from "../../math/arrays";
import { div, mul, splat } from "../../math/simd";
import { WorkLimit } from "../../solvers/work-limit";
import { Channel } from "./channel";

export class LeastPowers {
  readonly power: Reals;
  /** The noise and interference at `power`. */
  readonly disturbance: Reals;
  readonly beta: Reals;
  /** beta for a link that follows its interference, and else 0. */
  private following: Reals;
  private responses: Reals;

  constructor(
    private channel: Channel,
    private work: WorkLimit,
  ) {
    const capacity = channel.capacity;
    this.power = Reals.zeros(capacity);
    this.disturbance = Reals.zeros(capacity);
    this.beta = Reals.zeros(capacity);
    this.following = Reals.zeros(capacity);
    this.responses = Reals.scratch(capacity * channel.stride);
  }

  /** A rise of y in link k's margin over its floor or its `low` raises each disturbance by at least y times this. */
  @inline response(k: i32): Reals {
    return this.responses.from(k * this.channel.stride);
  }

  /** How much link k's own power rises with that margin. */
  @inline ownResponse(k: i32): f64 {
    return 1 + this.following[k] * this.response(k)[k];
  }

  /**
   * False proves that no powers in [low, high] meet the floors. Links with a `high` of 0 have no response. If the work
   * limit expires, the powers found so far are still lower bounds.
   */
  solve(low: Reals, high: Reals, floor: Reals): bool {
    const channel = this.channel;
    const count = channel.count;
    const power = this.power;
    const disturbance = this.disturbance;
    const beta = this.beta;
    const following = this.following;
    channel.disturb(low, disturbance);
    for (let k = 0; k < count; k += 2) beta.setTwo(k, div(mul(splat(EASED), floor.two(k)), channel.own.two(k)));
    following.fill(0, count);
    power.copy(low, count);
    for (let k = 0; k < count; k++) if (high[k] > 0) this.response(k).copy(channel.from(k), count);

    for (let j = 0, met = 0; met < count; j = j + 1 < count ? j + 1 : 0) {
      const needed = beta[j] * disturbance[j];
      met++;
      if (needed > high[j]) return false;
      if (following[j] > 0) power[j] = needed;
      if (needed <= power[j] || this.work.expired) continue;
      if (!this.follow(j, needed - power[j], high)) return false;
      met = 0;
    }
    return true;
  }

  /** The same with the links' levels, to which it raises `low`. */
  solveOnLevels(low: Reals, high: Reals, floor: Reals): bool {
    const channel = this.channel;
    for (let raised = true; raised;) {
      if (!this.solve(low, high, floor)) return false;
      raised = false;
      for (let k = 0; k < channel.count && channel.hasLevels; k++) {
        if (channel.levelCount[k] == 0 || this.power[k] == 0) continue;
        const level = channel.levelAtLeast(k, this.power[k]);
        if (level > high[k]) return false;
        if (level > low[k]) raised = true;
        low[k] = level;
      }
    }
    return true;
  }

  /** Pivots on link j. False means that its floor and those before it feed back without limit. */
  private follow(j: i32, shortfall: f64, high: Reals): bool {
    const count = this.channel.count;
    const beta = this.beta[j];
    const pivot = this.response(j);
    const rest = 1 - beta * pivot[j];
    if (!(rest > 0)) return false;
    pivot.scale(1 / rest, count);
    this.disturbance.addScaled(shortfall, pivot, count);
    for (let k = 0; k < count; k++) {
      const row = this.response(k);
      if (k != j && high[k] > 0) row.addScaled(beta * row[j], pivot, count);
    }
    this.following[j] = beta;
    this.work.spend((count * count) >> 4);
    return true;
  }
}
