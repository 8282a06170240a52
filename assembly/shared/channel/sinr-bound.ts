// The bound on log SINRs; docs/bound.md derives it. A loud link's rate is convex in s = ln SINR, and so lies under its
// chord. That leaves a convex program, whose Lagrangian lies under its tangent plane at any point.
import { EASED, NARROW, ROUNDING } from "../../allowances";
import { Reals } from "../../math/arrays";
import { logOnePlus, logRatio, shannon } from "../../math/elementary";
import { larger, smaller } from "../../math/scalar";
import { lanes, splat } from "../../math/simd";
import { WorkLimit } from "../../solvers/work-limit";
import * as tuning from "../../tuning";
import { Channel } from "./channel";
import { LogProgram } from "./log-program";
import { SilentLinks } from "./silent-links";
import { SinrDomain } from "./sinr-domain";

export class SinrBound {
  /** The bound at the program's present point and multipliers. */
  value: f64 = 0;
  /** From `reduce`: whether the domain has shrunk so much that it is worth bounding again. */
  shrunk: bool = false;
  readonly program: LogProgram;
  readonly silent: SilentLinks;
  /** By the program's numbering: the width of the SINR's range in nats, and w times the rate at each of its ends. */
  readonly width: Reals;
  private worthLow: Reals;
  private worthHigh: Reals;

  constructor(
    private channel: Channel,
    private work: WorkLimit,
    private domain: SinrDomain,
  ) {
    this.program = new LogProgram(channel, work);
    this.silent = new SilentLinks(channel, domain);
    this.width = Reals.zeros(channel.capacity);
    this.worthLow = Reals.zeros(channel.capacity);
    this.worthHigh = Reals.zeros(channel.capacity);
  }

  /** Bounds the tightened domain. It stops once the bound is under the cutoff, or cannot fall much nearer to it. */
  solve(cutoff: f64): f64 {
    const domain = this.domain;
    const program = this.program;
    let lowest = Infinity;
    program.load(domain.low, domain.high, domain.sinrLow, domain.point, domain.multiplier);
    this.takeChords();
    this.silent.update(program);
    for (let step = 0; ; step++) {
      program.evaluate();
      const rise = program.differentiate();
      this.value = this.lagrangian() + rise;
      lowest = smaller(lowest, this.value);
      if (lowest < cutoff || step == program.mostSteps || this.work.expired) break;
      // The second limit keeps a node's point good enough to branch on and to round, however far off the cutoff is.
      const matters = smaller(this.value - cutoff, program.scale * <f64>program.size);
      if (rise + program.floorError <= tuning.NODE_RESIDUAL * matters) break;
      program.step();
    }
    for (let i = 0; i < program.size; i++) {
      domain.point[program.link[i]] = program.power[i];
      domain.multiplier[program.link[i]] = program.multiplier[i];
    }
    return lowest;
  }

  /** Cuts off what cannot reach the cutoff. Tells whether anything is left. */
  reduce(cutoff: f64): bool {
    const slack = this.value - cutoff;
    this.shrunk = false;
    if (!(slack < Infinity)) return true;
    for (let i = 0; i < this.program.size; i++) {
      if (!this.raiseLeastSinr(i, cutoff)) return false;
      this.cutPower(i, slack);
    }
    for (let k = 0; k < this.channel.count && !this.silent.crowded; k++) {
      if (this.silent.credit[k] > slack) this.requireCredit(k, this.silent.credit[k] - slack);
    }
    return true;
  }

  /** How far the bound overstates the rate of the program's link i at its point. */
  rateError(i: i32): f64 {
    const program = this.program;
    return this.rateWorth(i) - this.channel.weight[program.link[i]] * logOnePlus(program.sinr[i]);
  }

  /** How much more the bound grants for that link's power than it has at the point. */
  powerError(i: i32): f64 {
    const program = this.program;
    const paid = this.channel.price[program.link[i]] * program.power[i];
    return program.rise(i, program.gradient[i]) + this.powerWorth(i) + paid;
  }

  private takeChords(): void {
    const channel = this.channel;
    const program = this.program;
    for (let i = 0; i < program.size; i++) {
      const k = program.link[i];
      const weight = channel.weight[k];
      const sinrLow = program.floor[i];
      const sinrHigh = larger(sinrLow, this.domain.sinrHigh[k]);
      const rates = shannon(lanes(sinrLow, sinrHigh), splat(1));
      const widths = logRatio(lanes(sinrHigh, program.high[i]), lanes(sinrLow, program.low[i]));
      const earned = -channel.price[k] * (program.high[i] - program.low[i]);
      this.worthLow[i] = weight * f64x2.extract_lane(rates, 0);
      this.worthHigh[i] = weight * f64x2.extract_lane(rates, 1);
      this.width[i] = f64x2.extract_lane(widths, 0);
      program.slope[i] = smaller(weight, larger(0, (this.worthHigh[i] - this.worthLow[i]) / this.width[i]));
      program.pull[i] = earned > 0 ? earned / f64x2.extract_lane(widths, 1) : 0;
    }
  }

  /** The lowest line of slope lambda over w ln(1 + e^s) on the SINR's range, at the program's point. */
  @inline private rateWorth(i: i32): f64 {
    const lambda = this.program.lambda(i);
    return lambda * this.program.margin[i] + larger(this.worthLow[i], this.worthHigh[i] - lambda * this.width[i]);
  }

  /** -price p at the program's point, or, for a price under 0, its chord in ln p. */
  @inline private powerWorth(i: i32): f64 {
    const program = this.program;
    const price = this.channel.price[program.link[i]];
    return price < 0 ? -price * program.low[i] - program.pull[i] * program.down[i] : -price * program.power[i];
  }

  private lagrangian(): f64 {
    const program = this.program;
    let value = this.silent.total;
    let slopes: f64 = 0;
    let span: f64 = 1;
    for (let i = 0; i < program.size; i++) {
      const powerWorth = this.powerWorth(i);
      const bonus = this.channel.bonus[program.link[i]];
      value += this.rateWorth(i) + powerWorth + bonus + ROUNDING * (this.worthHigh[i] + abs(bonus));
      slopes += program.lambda(i) + abs(powerWorth) + program.pull[i];
      span = larger(span, abs(program.margin[i]) + this.width[i] + program.up[i] - program.down[i]);
    }
    return value + ROUNDING * slopes * span;
  }

  /** The same point bounds all but link i's rate, which must make up the rest of the cutoff. This halves the nodes. */
  private raiseLeastSinr(i: i32, cutoff: f64): bool {
    const k = this.program.link[i];
    const loud = this.value - this.silent.total - this.rateWorth(i) + this.program.riseWithout(i);
    if (!(cutoff - loud - this.silent.total > this.worthLow[i])) return true;
    const needed = cutoff - loud - this.silent.totalWithout(k);
    const gained = needed - this.worthLow[i];
    if (!(gained > 0)) return true;
    if (needed > this.worthHigh[i]) return false;
    this.domain.sinrLow[k] = larger(this.domain.sinrLow[k], EASED * Math.expm1(needed / this.channel.weight[k]));
    const range = this.worthHigh[i] - this.worthLow[i];
    if (gained > tuning.WORTH_BOUNDING_AGAIN * range && this.width[i] > NARROW) this.shrunk = true;
    return true;
  }

  /** Silent link k must earn this much. So it is on, and if a fair part of that must come from its rate, it is loud. */
  private requireCredit(k: i32, needed: f64): void {
    const channel = this.channel;
    const domain = this.domain;
    const worth = needed - channel.bonus[k] + smaller(channel.price[k], 0) * domain.high[k];
    if (domain.on[k] == 0 && channel.hasThreshold(k)) this.shrunk = true;
    domain.on[k] = 1;
    const rate = worth / channel.weight[k];
    if (!(rate > tuning.WORTH_BOUNDING_AGAIN * logOnePlus(domain.sinrHigh[k]) && rate < Infinity)) return;
    domain.sinrLow[k] = EASED * Math.expm1(rate);
    this.shrunk = true;
  }

  /** The tangent plane falls by |gradient| for each nat by which a power leaves its better end. */
  private cutPower(i: i32, slack: f64): void {
    const program = this.program;
    const domain = this.domain;
    const k = program.link[i];
    const gradient = program.gradient[i];
    if (!(abs(gradient) * (program.up[i] - program.down[i]) > slack)) return;
    const ratio = Math.exp(-slack / gradient);
    if (gradient > 0) domain.low[k] = larger(domain.low[k], EASED * program.high[i] * ratio);
    else domain.high[k] = smaller(domain.high[k], (program.low[i] * ratio) / EASED);
  }
}
