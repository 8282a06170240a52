// From a point of the tree to a feasible local maximum, to full accuracy. Each rate is replaced by its tangent in ln SINR, which lies below it (Papandriopoulos and
// Evans 2009), and the tangents are renewed after each Newton step on that convex program.
import { FAINT, FLOOR_TOLERANCE } from "../../allowances";
import { Reals } from "../../math/arrays";
import { logOnePlus } from "../../math/elementary";
import { clamp, larger, smaller } from "../../math/scalar";
import { WorkLimit } from "../../solvers/work-limit";
import * as tuning from "../../tuning";
import { BestPoint } from "./best-point";
import { Channel, LinkState } from "./channel";
import { LeastPowers } from "./least-powers";
import { LogProgram } from "./log-program";

export class PowerAscent {
  /** The objective at `power`, or -Infinity if no feasible point was found. */
  private value: f64 = -Infinity;
  private power: Reals;
  private start: Reals;
  private least: LeastPowers;
  private program: LogProgram;
  private multiplier: Reals;
  private trial: Reals;
  private low: Reals;
  private high: Reals;
  private floor: Reals;
  /** The least feasible powers for the links that are on in `trial`, and the disturbance there. */
  private base: Reals;
  private baseDisturbance: Reals;
  private spare: Reals;

  constructor(
    private channel: Channel,
    private best: BestPoint,
    private work: WorkLimit,
  ) {
    const capacity = channel.capacity;
    this.power = Reals.zeros(capacity);
    this.start = Reals.zeros(capacity);
    this.least = new LeastPowers(channel, work);
    this.program = new LogProgram(channel, work);
    this.multiplier = Reals.zeros(capacity);
    this.trial = Reals.zeros(capacity);
    this.low = Reals.zeros(capacity);
    this.high = Reals.zeros(capacity);
    this.floor = Reals.zeros(capacity);
    this.base = Reals.zeros(capacity);
    this.baseDisturbance = Reals.zeros(capacity);
    this.spare = Reals.zeros(capacity);
  }

  /** Offers the local maximum that these powers lead to. They need not be feasible: links go off until the rest can be. */
  improve(power: Reals): void {
    const channel = this.channel;
    const start = this.start;
    for (let k = 0; k < channel.count; k++) {
      const on = power[k] > 0 || channel.state[k] == LinkState.On;
      if (channel.state[k] == LinkState.On && channel.highest[k] == 0) return;
      start[k] = on && channel.highest[k] > 0 ? channel.nearestPower(k, power[k]) : 0;
    }
    while (channel.activeIn(start) > channel.maxActive) if (!this.dropWeakest()) return;
    this.value = -Infinity;
    this.multiplier.fill(0, channel.count);
    while (!this.climb(start, tuning.TRIAL_RESIDUAL))
      if (this.work.expired || !(this.dropWeakest() || this.lowerLevels())) return;
    if (this.value + tuning.WORTH_POLISHING * abs(this.value) < this.best.status.value) return;
    this.climb(this.power, tuning.FINE_RESIDUAL);
    this.best.offer(this.power);
  }

  /** Turns off the start's free link that is furthest under its floor, or else worth least. Tells whether there is one. */
  private dropWeakest(): bool {
    const channel = this.channel;
    const start = this.start;
    let weakest = -1;
    let least = Infinity;
    channel.disturb(start, this.spare);
    for (let k = 0; k < channel.count; k++) {
      if (start[k] == 0 || channel.state[k] == LinkState.On) continue;
      const sinr = (channel.own[k] * start[k]) / this.spare[k];
      const merit = sinr < channel.floor[k] ? -channel.floor[k] / sinr : channel.weight[k] * logOnePlus(sinr);
      if (merit >= least) continue;
      least = merit;
      weakest = k;
    }
    if (weakest >= 0) start[weakest] = 0;
    return weakest >= 0;
  }

  /** Puts the start's links at their lowest levels, from which `findBase` raises them as needed. Tells whether any fell. */
  private lowerLevels(): bool {
    const channel = this.channel;
    let lowered = false;
    for (let k = 0; k < channel.count; k++) {
      if (channel.levelCount[k] == 0 || this.start[k] <= channel.lowest[k]) continue;
      this.start[k] = channel.lowest[k];
      lowered = true;
    }
    return lowered;
  }

  /** Tells whether it reached a feasible point that is better than `power`. */
  private climb(from: Reals, tolerance: f64): bool {
    const channel = this.channel;
    const program = this.program;
    this.trial.copy(from, channel.count);
    if (!this.findBase() || !this.ascend(tolerance)) return false;
    this.repair();
    const value = channel.valueOf(this.trial);
    if (!(value > this.value)) return false;
    this.value = value;
    this.power.copy(this.trial, channel.count);
    this.multiplier.fill(0, channel.count);
    for (let i = 0; i < program.size; i++) this.multiplier[program.link[i]] = program.multiplier[i];
    return true;
  }

  /** Tells whether the trial's links can all meet their floors. A link with levels takes the first that does, from its own up. */
  private findBase(): bool {
    const channel = this.channel;
    const count = channel.count;
    const trial = this.trial;
    const least = this.least;
    for (let k = 0; k < count; k++) {
      const on = trial[k] > 0;
      this.low[k] = !on ? 0 : channel.levelCount[k] > 0 ? trial[k] : channel.lowest[k];
      this.high[k] = on ? channel.highest[k] : 0;
      this.floor[k] = on ? channel.floor[k] : 0;
    }
    if (!least.solveOnLevels(this.low, this.high, this.floor)) return false;
    this.base.copy(least.power, count);
    this.baseDisturbance.copy(least.disturbance, count);
    for (let k = 0; k < count; k++) {
      if (channel.levelCount[k] > 0) this.high[k] = this.low[k];
      else if (trial[k] > FAINT || this.base[k] > 0) this.low[k] = larger(this.base[k], tuning.DEEPEST_FALL * trial[k]);
    }
    return true;
  }

  /** Moves the trial to a local maximum, where it may miss floors slightly. False if that cannot beat `value`. */
  private ascend(tolerance: f64): bool {
    const channel = this.channel;
    const program = this.program;
    let bonuses: f64 = 0;
    for (let k = 0; k < channel.count; k++) if (this.trial[k] > 0) bonuses += channel.bonus[k];
    program.load(this.low, this.high, this.floor, this.trial, this.multiplier);
    for (let step = 0; step < program.mostSteps && !this.work.expired; step++) {
      program.evaluate();
      const lagrangian = bonuses + this.takeTangents();
      const rise = program.differentiate();
      if (step > 0 && lagrangian + rise < this.value) return false;
      if (rise + program.floorError <= tolerance * program.scale) break;
      program.step();
    }
    for (let i = 0; i < program.size; i++) this.trial[program.link[i]] = program.power[i];
    return true;
  }

  /** Returns the Lagrangian at the program's point, less the bonuses. */
  private takeTangents(): f64 {
    const channel = this.channel;
    const program = this.program;
    let value: f64 = 0;
    for (let i = 0; i < program.size; i++) {
      const k = program.link[i];
      const sinr = program.sinr[i];
      const paid = channel.price[k] * program.power[i];
      program.slope[i] = (channel.weight[k] * sinr) / (1 + sinr);
      program.pull[i] = larger(-paid, 0);
      value += channel.weight[k] * logOnePlus(sinr) - paid + program.multiplier[i] * program.margin[i];
    }
    return value;
  }

  /**
   * Raises the trial until it meets the floors, with no regard to the caps. The floors are linear, so they hold all the
   * way from there to the base: it goes back until each receiver bears its disturbance with its link at the cap.
   */
  private repair(): void {
    const channel = this.channel;
    const count = channel.count;
    const trial = this.trial;
    const least = this.least;
    const spare = this.spare;
    let missed = false;
    channel.disturb(trial, spare);
    for (let k = 0; k < count; k++) {
      if (channel.own[k] * trial[k] < (1 - 0.1 * FLOOR_TOLERANCE) * this.floor[k] * spare[k]) missed = true;
      spare[k] = trial[k] > 0 ? Infinity : 0;
    }
    if (!missed || !least.solve(trial, spare, this.floor)) return;
    let share: f64 = 1;
    for (let k = 0; k < count; k++) {
      if (least.power[k] <= this.high[k]) continue;
      const from = this.baseDisturbance[k];
      share = smaller(share, (this.high[k] / least.beta[k] - from) / (least.disturbance[k] - from));
    }
    share = larger(0, share);
    for (let k = 0; k < count; k++) {
      if (trial[k] == 0) continue;
      const blend = this.base[k] + share * (least.power[k] - this.base[k]);
      trial[k] = clamp(blend, larger(this.base[k], FAINT), this.high[k]);
    }
  }
}
