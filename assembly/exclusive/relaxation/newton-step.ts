import { chooseSystem } from "../../linear/choose";
import { System } from "../../linear/system";
import { clamp, larger, smaller, square } from "../../math/scalar";
import { harvestPriceFor } from "../../model/best-split";
import { Model } from "../../model/model";
import { Rows } from "../../model/rows";
import { Curvature } from "./curvature";
import { WorkLimit } from "../../solvers/work-limit";
import * as tuning from "../../tuning";
import { DualPoint } from "../dual-point";
import { Relaxation } from "./relaxation";
import { RelaxedAssignment } from "./relaxed-assignment";

/** A damped Newton step on the multipliers, projected on their limits. */
export class NewtonStep {
  readonly step: Rows;
  private model: Model;
  private point: DualPoint;
  private curvature: Curvature;
  private system: System;
  private descent: Rows;
  private lowest: Rows;
  private highest: Rows;
  private reach: f64 = 1;

  constructor(
    private relaxation: Relaxation,
    private work: WorkLimit,
  ) {
    const model = relaxation.model;
    const system = chooseSystem(
      model,
      2 * RelaxedAssignment.capacity(model) + 3 * model.pairCount,
      tuning.NEWTON_ACCURACY,
    );
    this.model = model;
    this.point = relaxation.point;
    this.system = system;
    this.curvature = new Curvature(relaxation, system.terms);
    this.step = new Rows(model.pairStride);
    this.descent = new Rows(model.pairStride);
    this.lowest = new Rows(model.pairStride);
    this.highest = new Rows(model.pairStride);
  }

  /**
   * Decides which multipliers are free, and how far each may go: where the function is flat, by `reach` times its size.
   * Returns the imbalance: roughly what it would cost, in nats, to bring the free rows' slacks to 0.
   */
  prepare(reach: f64): f64 {
    const model = this.model;
    const relaxation = this.relaxation;
    const stride = model.pairStride;
    const multipliers = this.point.multipliers;
    const domain = relaxation.domain;
    const objective = relaxation.objective;
    const unit = relaxation.objective.unit;
    const cap = tuning.HIGHEST_MULTIPLIER * unit * <f64>max(model.channelCount, 10);
    let imbalance: f64 = 0;
    this.reach = reach;
    for (let i = 0; i < model.pairCount; i++) {
      const pair = model.pairs[i];
      const N = larger(this.point.splitWeight(i, relaxation.prices.pairs[i].w), 1e-3 * unit);
      const mu = multipliers.harvest[i];
      const lambda = multipliers.budget[i];
      const idleMu = harvestPriceFor(N, pair.noise, domain.splits.low[i]);
      const neededT = pair.harvests ? this.relaxation.neededSplit(i, 1) : 0;
      const neededMu = harvestPriceFor(N, pair.noise, neededT);
      this.limit(
        i,
        mu > idleMu ? tuning.MOST_FALL * mu : 0,
        pair.harvests ? cap : 0,
        idleMu + neededMu + (unit * this.harvestMiss(i)) / (1 + 1 / domain.splits.high[i]),
      );
      // On one channel, the polygon holds the budget; with one split, it holds the rate floor too.
      const single = domain.most[i] <= 1;
      const demand = objective.demands[i];
      const held = single && !objective.isFair && domain.splits.low[i] == domain.splits.high[i];
      const nu = multipliers.rate[i];
      const highestNu = held || demand == 0 ? nu : cap / demand;
      this.limit(stride + i, lambda > 0.1 * unit ? tuning.MOST_FALL * lambda : 0, single ? lambda : 100 * cap, unit);
      this.limit(
        2 * stride + i,
        objective.isFair ? tuning.MOST_FALL * nu : 0,
        highestNu,
        objective.isFair ? 1e-3 : 0.5,
      );
      this.limitCountPrice(i, cap / larger(1, domain.least[i]));
      imbalance += this.imbalanceOf(i, N, neededT);
    }
    return imbalance;
  }

  /** The share of its harvest that the pair misses even at its highest t: there it is a floor like the others. */
  @inline private harvestMiss(i: i32): f64 {
    const inverseHigh = 1 / this.relaxation.domain.splits.high[i];
    const spare = this.relaxation.slack.harvest[i] + 1 / this.relaxation.t[i] - inverseHigh;
    return this.model.pairs[i].harvests ? larger(0, -spare) / (1 + inverseHigh) : 0;
  }

  /** Between different limits the function has a kink at sigma = 0, so a step stays on one side of it. */
  private limitCountPrice(i: i32, cap: f64): void {
    const domain = this.relaxation.domain;
    const sigma = this.point.multipliers.count[i];
    const side = sigma != 0 ? sigma : -this.relaxation.slack.count[i];
    const fixed = domain.least[i] == domain.most[i] && this.model.pairs[i].served;
    const k = 3 * this.model.pairStride + i;
    this.limit(k, fixed || side < 0 ? -cap : 0, fixed || side > 0 ? cap : 0, 2 * this.relaxation.objective.unit);
  }

  /** Confines multiplier k to [low, high]. Its size is its value plus `scale`. */
  @inline private limit(k: i32, low: f64, high: f64, scale: f64): void {
    const price = this.point.multipliers.all[k];
    const slack = this.relaxation.slack.all[k];
    const free = (price > low || slack < 0) && (price < high || slack > 0) && low < high;
    this.system.free[k] = <i32>free;
    this.system.diagonal.all[k] = free ? (abs(slack) + 1e-9) / (this.reach * (abs(price) + scale)) : 0;
    this.descent.all[k] = -slack;
    this.lowest.all[k] = low - price;
    this.highest.all[k] = high - price;
  }

  @inline private imbalanceOf(i: i32, N: f64, neededT: f64): f64 {
    const stride = this.model.pairStride;
    const free = this.system.free;
    const slack = this.relaxation.slack;
    const split = free[i] ? (neededT - this.relaxation.t[i]) / (this.model.pairs[i].noise + neededT) : 0;
    const harvest = free[i] ? this.harvestMiss(i) : 0;
    const budget = free[stride + i] ? slack.budget[i] : 0;
    const rate = free[2 * stride + i] ? slack.rate[i] / clamp(this.relaxation.objective.demands[i], 1e-100, 1) : 0;
    const count = free[3 * stride + i] ? slack.count[i] : 0;
    // A rate to spare costs no more than its multiplier says.
    const rateCost = smaller(
      this.relaxation.objective.unit * square(rate),
      rate > 0 ? this.point.multipliers.rate[i] * slack.rate[i] : Infinity,
    );
    const cost =
      rateCost +
      N * square(split) +
      larger(N, 0.5 * this.point.multipliers.budget[i]) * square(budget) +
      this.relaxation.objective.unit * (square(harvest) + square(count));
    // One missed floor spoils the whole allocation, so a large cell may not average it away.
    const short = harvest > 0 || rate < 0 || count < 0 || (budget < 0 && this.relaxation.domain.least[i] > 1);
    return short ? this.relaxation.sizeFactor * cost : cost;
  }

  /** Sets `step`, and returns the value's slope along it. A multiplier that would pass a limit is pinned there. */
  find(tau: f64): f64 {
    const system = this.system;
    const size = this.step.size;
    const step = this.step.all;
    const descent = this.descent.all;
    const lowest = this.lowest.all;
    const highest = this.highest.all;
    this.curvature.describe(tau);
    system.assemble();
    this.work.spend(system.work);
    this.step.clear();
    for (let round = 0, pinned = true; pinned && round < tuning.MOST_PINNING_ROUNDS; round++) {
      system.solve(descent, this.step);
      pinned = false;
      for (let k = 0; k < size; k++) {
        if (!system.free[k] || (step[k] >= lowest[k] && step[k] <= highest[k])) continue;
        step[k] = clamp(step[k], lowest[k], highest[k]);
        system.free[k] = 0;
        pinned = true;
      }
    }
    if (step.dot(descent, size) <= 0) {
      // Pinning spoilt the direction; the damping alone still gives a descent.
      for (let k = 0; k < size; k++) {
        const damping = system.diagonal.all[k];
        step[k] = damping > 0 ? clamp((0.1 * descent[k]) / damping, lowest[k], highest[k]) : 0;
      }
    }
    return -step.dot(descent, size);
  }
}
