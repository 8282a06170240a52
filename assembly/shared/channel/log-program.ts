// In the log powers x, each s_i = ln SINR_i is concave (Chiang, Tan, Palomar, O'Neill and Julian 2007). This is the convex
// program
//
//   maximise sum of slope_i s_i(x) - cost_i e^x_i + pull_i x_i      such that s_i(x) >= ln floor_i and low <= e^x <= high
//
// over the links whose `low` is above 0, which it numbers from 0. The others count as silent.
import { Ints, Reals } from "../../math/arrays";
import { logRatio } from "../../math/elementary";
import { clamp, larger, smaller } from "../../math/scalar";
import { add, div, even, greater, laneSum, lesser, mul, mulAdd, splat, sub, where } from "../../math/simd";
import { PenaltyStep } from "../../solvers/penalty-step";
import { WorkLimit } from "../../solvers/work-limit";
import { Channel } from "./channel";
import * as tuning from "../../tuning";

/** Stands for a floor of 0. */
const LEAST_SINR: f64 = 1e-280;

export class LogProgram {
  size: i32 = 0;
  /** The channel's number for each link here. */
  readonly link: Ints;
  readonly slope: Reals;
  readonly cost: Reals;
  readonly pull: Reals;
  readonly low: Reals;
  readonly high: Reals;
  readonly floor: Reals;
  /** The present point, and the floors' multipliers nu. */
  readonly power: Reals;
  readonly multiplier: Reals;
  /** From `evaluate`: the SINR, ln(SINR / floor), ln(high / power) and ln(low / power). */
  readonly sinr: Reals;
  readonly margin: Reals;
  readonly up: Reals;
  readonly down: Reals;
  /** From `differentiate`: the gradient of the Lagrangian, in which s_i has the weight lambda_i = slope_i + nu_i. */
  readonly gradient: Reals;
  private own: Reals;
  private noise: Reals;
  /** Rows by receiver: the gains, and each transmitter's share of the disturbance. */
  private gains: Reals;
  private shares: Reals;
  private newton: PenaltyStep;

  constructor(
    private channel: Channel,
    private work: WorkLimit,
  ) {
    const capacity = channel.capacity;
    const newton = new PenaltyStep(capacity);
    this.newton = newton;
    this.up = newton.up;
    this.down = newton.down;
    this.link = Ints.zeros(capacity);
    this.slope = Reals.zeros(capacity);
    this.cost = Reals.zeros(capacity);
    this.pull = Reals.zeros(capacity);
    this.low = Reals.zeros(capacity);
    this.high = Reals.zeros(capacity);
    this.floor = Reals.zeros(capacity);
    this.power = Reals.zeros(capacity);
    this.multiplier = Reals.zeros(capacity);
    this.sinr = Reals.zeros(capacity);
    this.margin = Reals.zeros(capacity);
    this.gradient = Reals.zeros(capacity);
    this.own = Reals.zeros(capacity);
    this.noise = Reals.zeros(capacity);
    this.gains = Reals.scratch(channel.stride * channel.stride);
    this.shares = Reals.scratch(channel.stride * channel.stride);
  }

  /** Takes its links, ranges and start from arrays over the whole channel. The caller then sets `slope` and `pull`. */
  load(low: Reals, high: Reals, floor: Reals, power: Reals, multiplier: Reals): void {
    const channel = this.channel;
    const link = this.link;
    let size = 0;
    for (let k = 0; k < channel.count; k++) if (low[k] > 0) link[size++] = k;
    this.size = size;
    this.newton.size = size;
    if (size & 1) this.padAt(size);
    for (let i = 0; i < size; i++) {
      const k = link[i];
      const source = channel.to(k);
      const row = this.gains.from(i * channel.stride);
      row[even(size) - 1] = 0;
      for (let j = 0; j < size; j++) row[j] = source[link[j]];
      this.own[i] = channel.own[k];
      this.noise[i] = channel.noise[k];
      this.cost[i] = larger(channel.price[k], 0);
      this.low[i] = low[k];
      this.high[i] = high[k];
      this.floor[i] = larger(floor[k], LEAST_SINR);
      this.power[i] = clamp(power[k], low[k], high[k]);
      this.multiplier[i] = multiplier[k];
    }
    this.liftToFloors();
  }

  /** Fills the spare lane with a link that is fixed, and worth nothing. */
  private padAt(i: i32): void {
    this.slope[i] = 0;
    this.cost[i] = 0;
    this.pull[i] = 0;
    this.multiplier[i] = 0;
    this.low[i] = 1;
    this.high[i] = 1;
    this.power[i] = 1;
    this.floor[i] = 1;
    this.sinr[i] = 1;
  }

  /** Lifts each power in turn to what its floor needs: a good start after a floor has risen. */
  private liftToFloors(): void {
    const power = this.power;
    for (let i = 0; i < this.size; i++) {
      const disturbance = this.noise[i] + this.gains.from(i * this.channel.stride).dot(power, this.size);
      power[i] = clamp((this.floor[i] * disturbance) / this.own[i], power[i], this.high[i]);
    }
  }

  evaluate(): void {
    const size = this.size;
    const stride = this.channel.stride;
    const power = this.power;
    const sinr = this.sinr;
    for (let i = 0; i < size; i++) {
      const gains = this.gains.from(i * stride);
      const shares = this.shares.from(i * stride);
      const inverse = 1 / (this.noise[i] + gains.dot(power, size));
      for (let k = 0; k < size; k += 2) shares.setTwo(k, mul(splat(inverse), mul(gains.two(k), power.two(k))));
      sinr[i] = this.own[i] * power[i] * inverse;
    }
    for (let i = 0; i < size; i += 2) {
      this.margin.setTwo(i, logRatio(sinr.two(i), this.floor.two(i)));
      this.up.setTwo(i, logRatio(this.high.two(i), power.two(i)));
      this.down.setTwo(i, logRatio(this.low.two(i), power.two(i)));
    }
    this.work.spend((size * size) >> 3);
  }

  /** ds_i / dx_k = [k = i] - share_ik. Returns the most that the Lagrangian's tangent plane rises within the ranges. */
  differentiate(): f64 {
    const size = this.size;
    const gradient = this.gradient;
    const slope = this.slope;
    const multiplier = this.multiplier;
    let rise = splat(0);
    for (let k = 0; k < size; k += 2) {
      let sum = add(
        add(slope.two(k), multiplier.two(k)),
        sub(this.pull.two(k), mul(this.cost.two(k), this.power.two(k))),
      );
      for (let i = 0, shares = this.shares.from(k); i < size; i++, shares = shares.from(this.channel.stride)) {
        sum = sub(sum, mul(splat(slope[i] + multiplier[i]), shares.two(0)));
      }
      gradient.setTwo(k, sum);
      rise = add(rise, greater(mul(sum, this.up.two(k)), mul(sum, this.down.two(k))));
    }
    return laneSum(rise);
  }

  /** How many steps one solve may take. A step costs size^3 / 16. */
  get mostSteps(): i32 {
    const size = <f64>this.size;
    return <i32>smaller(tuning.MOST_NEWTON_STEPS, (16 * tuning.NEWTON_WORK) / (size * size * size));
  }

  @inline lambda(i: i32): f64 {
    return this.slope[i] + this.multiplier[i];
  }

  /** The most that a plane of this slope in x_k rises within the range of x_k. */
  @inline rise(k: i32, slope: f64): f64 {
    return larger(slope * this.up[k], slope * this.down[k]);
  }

  /** How much more the tangent plane rises if the Lagrangian leaves out s_i. */
  riseWithout(i: i32): f64 {
    const lambda = this.lambda(i);
    const shares = this.shares.from(i * this.channel.stride);
    let more: f64 = 0;
    for (let k = 0; k < this.size; k++) {
      const gradient = this.gradient[k];
      more += this.rise(k, gradient + lambda * (k == i ? -1 : shares[k])) - this.rise(k, gradient);
    }
    return more;
  }

  /** How far the floors are from complementary slackness, in the objective's units. */
  get floorError(): f64 {
    const scale = this.scale;
    let error: f64 = 0;
    for (let i = 0; i < this.size; i++) {
      error += larger(this.multiplier[i] * this.margin[i], -(scale + this.multiplier[i]) * this.margin[i]);
    }
    return error;
  }

  /** The mean size of the objective's coefficients. */
  get scale(): f64 {
    let sum: f64 = 1e-100;
    for (let i = 0; i < this.size; i++) sum += this.slope[i] + this.cost[i] * this.power[i] + this.pull[i];
    return sum / <f64>max(this.size, 1);
  }

  /** One Newton step on the powers and the multipliers, after `differentiate`, damped by the gradient (Doikov 2023). */
  step(): void {
    const size = this.size;
    const newton = this.newton;
    const multiplier = this.multiplier;
    const scale = this.scale;
    let violation: f64 = 0;
    newton.gradient.copy(this.gradient, size);
    for (let i = 0; i < size; i++) {
      const row = newton.row(i);
      const shares = this.shares.from(i * newton.stride);
      for (let k = 0; k < size; k += 2) row.setTwo(k, f64x2.neg(shares.two(k)));
      row[i] = 1;
      if (multiplier[i] > 0) newton.gradient.addScaled(-multiplier[i], row, size);
      newton.penalty[i] = tuning.FLOOR_PENALTY * (scale + multiplier[i]);
      newton.multiplier[i] = multiplier[i] - newton.penalty[i] * this.margin[i];
      violation = larger(violation, -this.margin[i]);
    }
    if (!this.formHessian(scale * (tuning.LEAST_CURVATURE + tuning.MISSED_FLOOR_DAMPING * smaller(violation, 1))))
      return;
    newton.solve();
    for (let i = 0; i < size; i++)
      multiplier[i] = smaller(larger(0, newton.multiplier[i]), 4 * (scale + multiplier[i]));
    this.movePowers();
  }

  /** Minus the Lagrangian's Hessian: diag(cost p) + sum of lambda_i (diag(share_i) - share_i share_i'). */
  private formHessian(damping: f64): bool {
    const size = this.size;
    const stride = this.newton.stride;
    const shares = this.shares;
    const column = this.newton.move;
    const work = this.work;
    for (let k = 0; k < size; k++) {
      const row = this.newton.hessian.from(k * stride);
      let diagonal = damping + this.cost[k] * this.power[k] + abs(this.gradient[k]) / tuning.REACH;
      for (let i = 0; i < size; i++) {
        column[i] = this.lambda(i) * shares[i * stride + k];
        diagonal += column[i];
      }
      for (let c = k & ~1; c < size; c += 2) {
        let sum = splat(0);
        for (let i = 0; i < size; i++) sum = sub(sum, mul(splat(column[i]), shares.two(i * stride + c)));
        row.setTwo(c, sum);
      }
      row[k] += diagonal;
      if ((k & 15) != 0) continue;
      work.spend((min(16, size) * size * size) >> 4);
      if (work.expired) return false;
    }
    return true;
  }

  /** p e^z, with e^z as the fourth power of a Pade approximant at z / 4. A step to a bound lands on it exactly. */
  private movePowers(): void {
    for (let k = 0; k < this.size; k += 2) {
      const move = this.newton.move.two(k);
      const z = lesser(greater(splat(-2 * tuning.REACH), move), splat(2 * tuning.REACH));
      const evenPart = mulAdd(mul(z, z), splat(1.0 / 192), splat(1));
      const oddPart = mul(z, splat(0.125));
      const root = div(add(evenPart, oddPart), sub(evenPart, oddPart));
      const squared = mul(root, root);
      const low = this.low.two(k);
      const high = this.high.two(k);
      const moved = lesser(greater(low, mul(this.power.two(k), mul(squared, squared))), high);
      this.power.setTwo(k, where(f64x2.ge(z, this.up.two(k)), high, where(f64x2.le(z, this.down.two(k)), low, moved)));
    }
  }
}
