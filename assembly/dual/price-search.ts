import { Reals } from "../math/arrays";
import { logOf } from "../math/elementary";
import { clamp, larger, smaller, square } from "../math/scalar";
import { chooseSystem } from "../linear/choose";
import { System } from "../linear/system";
import { Model } from "../model/model";
import { Rows } from "../model/rows";
import { Clock } from "../clock";
import { dbg, knob } from "../tune";
import { Market } from "./market";
import { PricePoint } from "./price-point";
import { Relaxation } from "./relaxation";
import { Shares } from "./shares";

/** A step must gain this share of what its slope promises. */
const ARMIJO: f64 = 1e-3;
const MAX_BACKTRACKS = 8;
const MAX_PINNING_ROUNDS = 3;
const LINEAR_ACCURACY: f64 = 0.03;
/** One update moves s by at most this factor: the model of the rate in s is only local. */
const MOST_ANCHOR_MOVE: f64 = 2.5;

/** Minimises the relaxation over the prices, by projected Newton steps. */
export class PriceSearch {
  readonly relaxation: Relaxation;
  readonly point: PricePoint;
  /** A typical link's worth in nats, at most 1: the unit of tau and of the prices. */
  unit: f64 = 1;
  /** The most that missing a whole demand may be priced at. */
  penalty: f64 = 1;
  private imbalance: f64 = 0;
  private model: Model;
  private system: System;
  private origin: Rows;
  private gradient: Rows;
  private step: Rows;
  private lowest: Rows;
  private highest: Rows;
  private measured: Reals;

  constructor(
    private market: Market,
    private clock: Clock,
  ) {
    const model = market.model;
    this.model = model;
    this.relaxation = new Relaxation(market);
    this.point = new PricePoint(model);
    this.system = chooseSystem(model, 2 * Shares.capacity(model));
    this.origin = new Rows(model.pairStride);
    this.gradient = new Rows(model.pairStride);
    this.step = new Rows(model.pairStride);
    this.lowest = new Rows(model.pairStride);
    this.highest = new Rows(model.pairStride);
    this.measured = Reals.zeros(model.pairCount);
  }

  /** A first guess: each pair spreads its power over an equal share of the channels, and the users are half loud. */
  guess(): void {
    const model = this.model;
    const point = this.point;
    const ranges = this.market.domain.splits;
    const channels = this.market.oneChannelEach ? 1 : larger(1, <f64>model.channelCount / <f64>model.pairCount);
    let unit: f64 = 0;
    point.prices.clear();
    for (let i = 0; i < model.pairCount; i++) {
      const t = smaller(1.5 * ranges.low[i], ranges.high[i]);
      const snr = model.pairs[i].served ? model.pairs[i].bestGain / (channels * (1 + t)) : 0;
      const n = (0.6 * channels * snr) / (1 + snr);
      point.anchor[i] = t;
      point.sensitivity[i] = n;
      if (model.pairs[i].harvests) point.prices.harvest[i] = (n * t * t) / (1 + t);
      point.prices.budget[i] = n + point.prices.harvest[i] * model.inverseInput[i] * model.pairs[i].bestGain;
      unit = larger(unit, 0.25 * logOf(1 + snr, 1));
    }
    this.unit = clamp(unit, 1e-12, 1);
  }

  /**
   * Takes Newton steps at smoothing tau, until one promises less than `tolerance` or the value is below `cutoff`.
   * The relaxation is left evaluated at the final prices.
   */
  minimise(tau: f64, tolerance: f64, cutoff: f64, maxSteps: i32): void {
    const relaxation = this.relaxation;
    let reach: f64 = 1;
    this.evaluate(tau);
    for (let steps = 0; steps < maxSteps && relaxation.hardValue >= cutoff && !this.clock.expired; steps++) {
      this.setLimits(reach);
      if (this.imbalance <= knob(17, 1) * tolerance) break;
      const slope = this.findStep(tau);
      if (!(slope < -1e-9 * tolerance)) break;
      const length = this.searchLine(tau, slope, cutoff);
      if (knob(30, 0) == 2) dbg(8, slope, length, relaxation.value, relaxation.passes, reach);
      if (length == 0) break;
      reach = length == 1 ? smaller(3 * reach, 4) : larger(reach * length, 0.1 * reach);
    }
  }

  @inline private evaluate(tau: f64): void {
    this.relaxation.evaluate(this.point, tau);
    this.clock.spend(this.model.pairCount * this.model.channelCount);
  }

  /**
   * Moves each anchor to its model's best t and measures the model anew, if the value at stake in that is above
   * `worth`. Tells whether it did; the relaxation must then be evaluated again.
   */
  reanchorIfWorth(worth: f64): bool {
    const point = this.point;
    const measured = this.measured;
    if (this.relaxation.value == -Infinity) return false;
    let stake: f64 = 0;
    this.relaxation.measureSensitivity(point, measured);
    for (let i = 0; i < this.model.pairCount; i++) {
      const t = this.nextAnchor(i);
      const old = point.sensitivity[i];
      // A pair that has lost its channels must not lose its interest in them at once.
      const n = larger(measured[i], 0.3 * old);
      const anchorError = square((1 + t) / (1 + point.anchor[i]) - 1);
      const slopeError = (t / (1 + t)) * square((n - old) / (n + old + 1e-100));
      stake += (1 + point.prices.rate[i]) * larger(n, old) * (anchorError + slopeError);
      if (knob(30, 0) == 2) dbg(9, point.anchor[i], t, old, n, point.prices.rate[i]);
      measured[i] = n;
    }
    if (!(stake > worth)) return false;
    for (let i = 0; i < this.model.pairCount; i++) point.anchor[i] = this.nextAnchor(i);
    point.sensitivity.copy(measured, this.model.pairCount);
    return true;
  }

  @inline private nextAnchor(i: i32): f64 {
    const s = 1 + this.point.anchor[i];
    return clamp(this.relaxation.t[i], s / MOST_ANCHOR_MOVE - 1, s * MOST_ANCHOR_MOVE - 1);
  }

  /** Sets `step` to the Newton step within the prices' limits, and returns the value's slope along it. */
  private findStep(tau: f64): f64 {
    const system = this.system;
    const size = this.step.size;
    const step = this.step.all;
    const gradient = this.gradient.all;
    this.relaxation.describeCurvature(this.point, tau, system.terms);
    system.assemble();
    for (let k = 0; k < size; k++) gradient[k] = -gradient[k];
    this.step.clear();
    for (let round = 0, pinned = true; pinned && round < MAX_PINNING_ROUNDS; round++) {
      system.solve(gradient, this.step, LINEAR_ACCURACY);
      pinned = false;
      for (let k = 0; k < size; k++) {
        if (!system.free[k] || (step[k] >= this.lowest.all[k] && step[k] <= this.highest.all[k])) continue;
        step[k] = clamp(step[k], this.lowest.all[k], this.highest.all[k]);
        system.free[k] = 0;
        pinned = true;
      }
    }
    if (step.dot(gradient, size) <= 0) {
      // Pinning spoilt the direction; the damping alone still gives a descent.
      for (let k = 0; k < size; k++) {
        const damping = system.diagonal.all[k];
        step[k] = damping > 0 ? clamp((0.1 * gradient[k]) / damping, this.lowest.all[k], this.highest.all[k]) : 0;
      }
    }
    return -step.dot(gradient, size);
  }

  private setLimits(reach: f64): void {
    const model = this.model;
    const stride = model.pairStride;
    const prices = this.point.prices;
    const unit = this.unit;
    this.gradient.copy(this.relaxation.slack);
    this.origin.copy(prices);
    this.imbalance = 0;
    for (let i = 0; i < model.pairCount; i++) {
      const pair = model.pairs[i];
      const N = (1 + prices.rate[i]) * larger(this.point.sensitivity[i], 1e-3 * unit);
      const least = this.market.leastChannels[i];
      // Below this mu, t stays at the low end of its range.
      const t = this.market.domain.splits.low[i];
      const muScale = (N * t * t) / (1 + t);
      const mu = prices.harvest[i];
      const lambda = prices.budget[i];
      const exact = this.market.oneChannelEach && least > 0;
      const goal = pair.harvests ? this.relaxation.neededSplit(i, 1) : 0;
      this.limit(
        i,
        mu > muScale ? 0.1 * mu : 0,
        pair.harvests ? this.penalty : 0,
        muScale + (N * goal * goal) / (1 + goal),
        reach,
      );
      this.limit(stride + i, lambda > 0.1 * unit ? 0.2 * lambda : 0, 100 * this.penalty, unit, reach);
      this.limit(2 * stride + i, 0, pair.minRate > 0 ? this.penalty / pair.minRate : 0, 0.5, reach);
      this.limit(3 * stride + i, exact ? -Infinity : 0, least > 0 ? this.penalty / least : 0, 2 * unit, reach);
      const free = this.system.free;
      const slack = this.gradient;
      if (free[i]) this.imbalance += N * square((goal - this.relaxation.t[i]) / (1 + goal));
      if (free[stride + i]) this.imbalance += larger(N, 1e-3 * unit) * square(slack.budget[i]);
      if (free[2 * stride + i]) this.imbalance += (unit * square(slack.rate[i])) / smaller(1, square(pair.minRate));
      if (free[3 * stride + i]) this.imbalance += unit * square(slack.count[i]);
    }
  }

  /** Confines price k to [low, high], and damps it so that where the function is flat it moves by about its size. */
  @inline private limit(k: i32, low: f64, high: f64, scale: f64, reach: f64): void {
    const price = this.origin.all[k];
    const slack = this.gradient.all[k];
    const free = (price > low || slack < 0) && (price < high || slack > 0) && low < high;
    const radius = reach * (abs(price) + scale);
    this.system.free[k] = <i32>free;
    this.system.diagonal.all[k] = free ? (abs(slack) + 1e-9) / radius : 0;
    this.lowest.all[k] = low - price;
    this.highest.all[k] = high - price;
  }

  /** Backtracks along `step`; returns the length taken, or 0 if none gained. */
  private searchLine(tau: f64, slope: f64, cutoff: f64): f64 {
    const relaxation = this.relaxation;
    const prices = this.point.prices;
    const start = relaxation.value;
    let length: f64 = 1;
    for (let tries = 0; tries < MAX_BACKTRACKS; tries++) {
      prices.copy(this.origin);
      prices.all.addScaled(length, this.step.all, prices.size);
      this.evaluate(tau);
      const rise = relaxation.value - start;
      if (rise <= ARMIJO * length * slope || relaxation.hardValue < cutoff) return length;
      // The tangents at both ends meet near the wall that the step ran into.
      const endSlope = relaxation.slack.all.dot(this.step.all, prices.size);
      const meeting = (endSlope * length - rise) / (endSlope - slope);
      length = clamp(meeting, 0.02 * length, 0.7 * length);
    }
    prices.copy(this.origin);
    this.evaluate(tau);
    return 0;
  }
}
