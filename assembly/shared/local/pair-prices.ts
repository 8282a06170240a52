// What the local search charges each pair for the constraints that couple its channels. Each is a method of multipliers: a
// price that follows the pair's total from channel to channel, about a centre that moves once in a sweep.
import { LEAST_GAIN } from "../../allowances";
import { PosedProblem } from "../../decomposition/posed-problem";
import { Reals, Records, records } from "../../math/arrays";
import { logOf, logOnePlus } from "../../math/elementary";
import { clamp, larger, smaller, square } from "../../math/scalar";
import { lane, splat } from "../../math/simd";
import { Model } from "../../model/model";
import { Reception } from "../../model/reception";
import { Rows } from "../../model/rows";
import * as tuning from "../../tuning";
import { EnergyMarket } from "./energy-market";
import { utilitySlope } from "./link-terms";
import { WorkingPoint } from "./working-point";

@unmanaged
export class PairPrice {
  /** The budget's price is max(0, lambda + bend (P - 1)). */
  lambda: f64;
  bend: f64;
  /** P - 1 at the last sweep, and the factor on lambda's step. */
  excess: f64;
  stride: f64;
  /** The rate that the pair's floors ask for, in nats before its receiver's factor; the span over which a nat's worth falls; and that worth there. */
  due: f64;
  span: f64;
  nu: f64;
  /** The factor on the pair's fines, which grows while it misses a floor. */
  urgency: f64;
  /** Under a fair objective: the pair's fair rate, what a nat is worth there, and its multiplier under max-min. */
  fairRate: f64;
  fairWeight: f64;
  emphasis: f64;
  /** The rate at the SINR floor, in nats. */
  floorRate: f64;
  /** Sums over the pair's links: the pulls, SINR / (1 + SINR), the harms, and p^2 / pull, which is -dP / dlambda. */
  pulls: f64;
  saturations: f64;
  harms: f64;
  slope: f64;
}

export class PairPrices {
  readonly pairs: Records<PairPrice>;
  /** The working point's totals. Its rates are in nats, before the receivers' factors. */
  readonly totals: Rows;
  readonly reception: Reception;
  readonly energy: EnergyMarket;
  /** The price of consumed power, under energy efficiency. */
  eta: f64 = 0;
  /** The worth of the best sub-link, which fines are multiples of; and the worth of all rates now. */
  unit: f64 = 1;
  score: f64 = 0;
  private firstUnit: f64 = 1;
  /** The objective's value at the working point, but for the users' part. */
  value: f64 = 0;
  /** Floors are aimed at from this share above, so that the iterates meet them before they converge. */
  margin: f64 = 0;
  /** The share of the SINR floors that is in force. */
  ramp: f64 = 1;
  /** The least nu, as a share of the most. It keeps moves from ignoring a floor that has slack. */
  leastNu: f64 = 0;
  /** The exponent of a fair objective's utility, and whether max-min's multipliers move. */
  stiffness: i32 = 0;
  equalises: bool = false;
  private model: Model;
  private rates: Reals;
  private unlimited: Reals;
  private multipliers: Rows;

  constructor(
    private posed: PosedProblem,
    private point: WorkingPoint,
  ) {
    const model = posed.model;
    const totals = new Rows(model.pairStride);
    this.model = model;
    this.pairs = records<PairPrice>(model.pairCount);
    this.totals = totals;
    this.reception = new Reception(model);
    this.energy = new EnergyMarket(model, totals.harvest);
    this.rates = Reals.zeros(model.pairCount);
    this.unlimited = Reals.zeros(model.pairCount);
    this.multipliers = new Rows(model.pairStride);
    this.unlimited.fill(Infinity, model.pairCount);
  }

  /** Forgets all prices. At high SINRs, lambda is the weight of all a pair's sub-links, so it starts at a share of that. */
  reset(): void {
    const model = this.model;
    const presolve = this.posed.presolve;
    const objective = this.posed.objective;
    const channelsEach = (<f64>model.channelCount * <f64>model.places) / <f64>model.pairCount;
    let unit: f64 = 0;
    this.stiffness = objective.followsWeakest ? tuning.FIRST_STIFFNESS : <i32>objective.isFair;
    this.equalises = false;
    this.eta = 0;
    for (let i = 0; i < model.pairCount; i++) {
      const pair = model.pairs[i];
      const price = this.pairs[i];
      const channels = smaller(presolve.most[i], channelsEach);
      memory.fill(changetype<usize>(price), 0, offsetof<PairPrice>());
      price.urgency = price.emphasis = 1;
      price.fairRate = larger(tuning.FIRST_FAIR_SHARE * presolve.rates[i], LEAST_GAIN);
      price.fairWeight = objective.isFair ? 1 / price.fairRate : 0;
      price.lambda = tuning.FIRST_LAMBDA * this.weightOf(i) * larger(0, channels - 1);
      price.bend = tuning.FIRST_BEND * this.weightOf(i) * channels;
      if (pair.served)
        unit = larger(unit, pair.weight * logOnePlus(pair.bestGain / model.receiver(i).noise(presolve.splits.low[i])));
    }
    for (let j = 0; model.weighsUsers && j < model.channelCount; j++)
      unit = larger(unit, model.userWeight[j] * logOnePlus(model.uplink[j]));
    this.unit = this.firstUnit = this.score = objective.isFair || !(unit > LEAST_GAIN) ? 1 : unit;
    this.energy.reset(this.unit);
  }

  /** What a nat of pair i's rate is worth to the objective, about where the pair stands. */
  weightOf(i: i32): f64 {
    return this.stiffness > 0 ? this.pairs[i].fairWeight : this.model.pairs[i].weight;
  }

  /** While nothing is feasible, the objective counts ever less beside the floors. */
  raiseCaution(): void {
    if (this.unit > tuning.MOST_CAUTION * this.firstUnit) return;
    this.unit *= tuning.CAUTION_RISE;
  }

  /** Before another descent, the fines fall back part of the way. */
  calmDown(hasAllocation: bool): void {
    if (hasAllocation) this.unit = sqrt(this.unit * this.firstUnit);
    for (let i = 0; i < this.model.pairCount; i++) this.pairs[i].urgency = sqrt(this.pairs[i].urgency);
  }

  /** The most that pair i's nu may be. */
  private fineOf(i: i32): f64 {
    const price = this.pairs[i];
    return (
      price.urgency *
      larger(
        this.stiffness > 0 ? 0 : tuning.RATE_FINE * this.weightOf(i),
        (tuning.DUE_FINE * this.unit) / (this.reception.factor[i] * price.due),
      )
    );
  }

  /** Sums the totals afresh, and takes the splits that they allow. */
  recount(): void {
    const model = this.model;
    const point = this.point;
    const evaluation = this.posed.incumbent.evaluation;
    this.posed.work.spend(evaluation.transmit(point));
    this.totals.copy(evaluation.totals);
    this.takeSplits();
    evaluation.receive(point, this.unlimited);
    for (let j = 0; j < model.channelCount; j++) {
      for (let place = point.first(j), end = point.end(j); place < end; place++) {
        point.links[place].rate = logOnePlus(evaluation.sinr(point, j, place));
        this.totals.rate[point.owner[place]] += point.links[place].rate;
      }
    }
    this.followObjective();
  }

  /** Moves the centres, after a sweep. On levels a budget is firm, and its price only falls, while some of it is spare. */
  update(onLevels: bool): void {
    const model = this.model;
    const totals = this.totals;
    this.sumLinks();
    for (let i = 0; i < model.pairCount; i++) {
      const pair = model.pairs[i];
      const price = this.pairs[i];
      const factor = this.reception.factor[i];
      // The weight of a nat that the pair's powers imply.
      const implied = price.saturations > 0 ? price.pulls / (price.saturations * factor) : this.weightOf(i);
      if (!onLevels && this.posed.presolve.most[i] > 1) {
        // Links that are held at a floor answer the price less than the bend assumes, so its steps grow while they fall short.
        const excess = totals.budget[i] - 1;
        price.stride =
          excess > tuning.SLOW_PROGRESS * price.excess && price.excess > 0
            ? smaller(tuning.MOST_STRIDE, tuning.STRIDE_GROWTH * price.stride)
            : larger(1, excess > 0 ? price.stride : 0);
        price.excess = excess;
        price.lambda = larger(0, price.lambda + price.stride * price.bend * excess);
        price.bend =
          tuning.BUDGET_BEND * (price.slope > 0 ? square(larger(0.5, totals.budget[i])) / price.slope : implied);
      }
      if (onLevels && totals.budget[i] + model.levels.of(i)[0] <= 1) price.lambda *= tuning.SPARE_BUDGET_FALL;
      if (price.due > 0) {
        const slope = lane(utilitySlope(splat(1 + (totals.rate[i] - price.due) / price.span), tuning.NU_STIFFNESS), 0);
        price.nu *= clamp(slope, 1 / tuning.NU_STEP, tuning.NU_STEP);
      }
      if (!pair.harvests) continue;
      const receiver = model.receiver(i);
      const loss =
        price.harms * receiver.noiseSlope() - implied * totals.rate[i] * receiver.rateFactorSlope(this.point.t[i]);
      const waits = totals.count[i] < this.posed.presolve.least[i];
      const fine = this.unit * price.urgency;
      this.energy.update(i, waits ? larger(loss, tuning.WAITING_LOSS * fine) : loss, fine, this.margin);
    }
    this.takeSplits();
    this.followObjective();
  }

  private sumLinks(): void {
    const point = this.point;
    for (let i = 0; i < this.model.pairCount; i++) {
      const price = this.pairs[i];
      price.pulls = price.saturations = price.harms = price.slope = 0;
    }
    for (let j = 0; j < this.model.channelCount; j++) {
      for (let place = point.first(j), end = point.end(j); place < end; place++) {
        const link = point.links[place];
        const price = this.pairs[point.owner[place]];
        if (!(link.pull > 0)) continue;
        price.pulls += link.pull;
        // 1 - e^-r, to within a few percent.
        price.saturations += 1 - 1 / (1 + link.rate * (1 + link.rate * (0.5 + 0.25 * link.rate)));
        price.harms += link.harm;
        // A link on its floor does not answer the price.
        price.slope +=
          ((link.rate < 1.01 * price.floorRate ? tuning.HELD_SLOPE : 1) * square(point.p[place])) /
          (link.pull + link.energy * point.p[place]);
      }
    }
  }

  takeSplits(): void {
    const model = this.model;
    const splits = this.posed.presolve.splits;
    for (let i = 0; i < model.pairCount; i++) {
      // While the SINR floors are phased in, the users' powers are still rising to what the harvests need.
      const t = smaller(
        this.energy.splitOf(i),
        this.ramp < 1 ? splits.low[i] + tuning.RAMP_SPLIT * this.ramp : Infinity,
      );
      // A pair without a link would bring in energy with one, so it is not kept off by the split that it needs now.
      const waits = this.totals.count[i] == 0 && this.energy.isShort(i);
      this.point.t[i] = larger(
        splits.low[i],
        smaller(waits ? tuning.WAITING_SPLIT * splits.low[i] : t, splits.high[i]),
      );
    }
    this.reception.set(this.point.t, this.unlimited);
    for (let i = 0; i < model.pairCount; i++) {
      const price = this.pairs[i];
      const count = larger(1, this.totals.count[i]);
      this.reception.floor[i] *= this.ramp * (1 + this.margin);
      price.floorRate = this.reception.floor[i] > 0 ? logOnePlus(this.reception.floor[i]) : 0;
      // An error of the share `margin` in each link's SINR costs up to that many nats.
      const floor = model.pairs[i].minRate / this.reception.factor[i];
      price.due = larger(
        floor + this.margin * smaller(floor, count),
        this.posed.presolve.least[i] > 0 ? price.floorRate : 0,
      );
      price.span = smaller(price.due, tuning.DUE_SPAN * count);
      if (price.due > 0) price.nu = clamp(price.nu, this.leastNu * this.fineOf(i), this.fineOf(i));
    }
  }

  followObjective(): void {
    const model = this.model;
    const objective = this.posed.objective;
    for (let i = 0; i < model.pairCount; i++) this.rates[i] = this.reception.factor[i] * larger(0, this.totals.rate[i]);
    this.value = objective.value(this.rates, this.totals.budget);
    objective.aim(this.multipliers, this.value);
    this.eta = this.multipliers.power;
    if (objective.followsWeakest) this.followLevel();
    this.score = model.idleUserValue + tuning.CAUTIOUS_SCORE * (this.unit - this.firstUnit);
    for (let i = 0; i < model.pairCount; i++) {
      const price = this.pairs[i];
      if (objective.isFair && !objective.followsWeakest) {
        price.fairRate = larger(
          this.rates[i],
          larger(LEAST_GAIN, this.totals.count[i] > 0 ? tuning.FIRST_FAIR_SHARE * price.fairRate : price.fairRate),
        );
        price.fairWeight = model.pairs[i].weight / price.fairRate;
      }
      this.score += this.weightOf(i) * (objective.isFair ? price.fairRate : this.rates[i]);
    }
  }

  /** Under max-min, every pair's due is its weight times a soft minimum of R / w. Those under it gain emphasis. */
  private followLevel(): void {
    const model = this.model;
    const exponent = <f64>this.stiffness;
    let least = Infinity;
    let sum: f64 = 0;
    let emphases: f64 = 0;
    let count: f64 = 0;
    for (let i = 0; i < model.pairCount; i++)
      if (this.rates[i] > LEAST_GAIN) least = smaller(least, this.rates[i] / model.pairs[i].weight);
    for (let i = 0; i < model.pairCount; i++) {
      if (!(this.rates[i] > LEAST_GAIN)) continue;
      sum +=
        this.pairs[i].emphasis *
        lane(utilitySlope(splat(this.rates[i] / (model.pairs[i].weight * least)), this.stiffness), 0);
      emphases += this.pairs[i].emphasis;
      count += 1;
    }
    if (count == 0) return;
    const level = least * Math.exp(logOf(emphases, sum) / exponent);
    for (let i = 0; i < model.pairCount; i++) {
      const price = this.pairs[i];
      price.fairRate = model.pairs[i].weight * level;
      const shortfall = clamp(price.fairRate / this.rates[i], 0.5, 2);
      if (this.equalises)
        price.emphasis = larger(tuning.LEAST_EMPHASIS, (price.emphasis * square(shortfall) * count) / emphases);
      price.fairWeight = price.emphasis / price.fairRate;
    }
  }

  /** The share of its needs that pair i misses at the working point: of its rate floor, and of its channels. */
  shortfall(i: i32): f64 {
    const pair = this.model.pairs[i];
    const least = this.posed.presolve.least[i];
    const count = this.totals.count[i];
    const rate = count > 0 ? this.totals.rate[i] : 0;
    const floor = larger(
      pair.minRate / this.reception.factor[i],
      least > 0 ? logOnePlus(this.reception.floor[i] / (1 + this.margin)) : 0,
    );
    return larger(rate < floor ? 1 - rate / floor : 0, count < least ? 1 - count / least : 0);
  }

  /** Writes mu, lambda and nu in the objective's own scale, for the relaxation and the polish to start from. */
  writeMultipliers(multipliers: Rows): void {
    const objective = this.posed.objective;
    const scale = objective.isFair ? objective.size(0) / this.score : 1;
    for (let i = 0; i < this.model.pairCount; i++) {
      const price = this.pairs[i];
      if (!this.model.pairs[i].served) continue;
      multipliers.harvest[i] = scale * this.energy.priceOf(i);
      multipliers.budget[i] = scale * price.lambda;
      multipliers.rate[i] =
        scale * ((price.due > 0 && this.totals.rate[i] < 1.1 * price.due ? price.nu : 0) + price.fairWeight);
    }
  }
}
