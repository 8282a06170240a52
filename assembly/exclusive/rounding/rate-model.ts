// What an assignment would be worth once its powers and splits were optimised, without optimising them. Each pair scales
// its powers by theta to fill its budget, and takes the t that its harvest then needs. As if its m sub-links were alike,
//
//   R' = R + m ln(1 + (E / m) (y' / y - 1)),        y' / y = (E + n_p (theta - 1)) / (E + n_s (s' / s - 1))
//
// with y a sub-link's SINR, E = dR / d ln y = sum y / (1 + y), n_p = dR / d ln p, and n_s = -dR / d ln s. The
// receiver's factor on the rate comes on top.
import { Records, records } from "../../math/arrays";
import { fastShannon } from "../../math/elementary";
import { clamp, larger, smaller, square } from "../../math/scalar";
import { splat } from "../../math/simd";
import { IDLE } from "../../model/allocation";
import { Receiver } from "../../receiver/receiver";
import * as tuning from "../../tuning";
import { ListedLink } from "../pricing/two-links";
import { Relaxation } from "../relaxation/relaxation";

/** Sums over some of one pair's sub-links. */
@unmanaged
export class Totals {
  count: f64;
  power: f64;
  rate: f64;
  /** E, and n_s. */
  elasticity: f64;
  sensitivity: f64;
  /** Its own signal in T / e. */
  harvest: f64;
  /** The least power that the sub-links' floors allow, and the most that their users' floors do. */
  leastPower: f64;
  mostPower: f64;

  @inline clear(): void {
    this.count =
      this.power =
      this.rate =
      this.elasticity =
      this.sensitivity =
      this.harvest =
      this.leastPower =
      this.mostPower =
        0;
  }

  /** this = start + x other */
  @inline setSum(start: Totals, x: f64, other: Totals): Totals {
    this.count = start.count + x * other.count;
    this.power = start.power + x * other.power;
    this.rate = start.rate + x * other.rate;
    this.elasticity = start.elasticity + x * other.elasticity;
    this.sensitivity = start.sensitivity + x * other.sensitivity;
    this.harvest = start.harvest + x * other.harvest;
    this.leastPower = start.leastPower + x * other.leastPower;
    this.mostPower = start.mostPower + x * other.mostPower;
    return this;
  }
}

/** One pair: its sub-links, and the coefficients of its part of the score. */
@unmanaged
export class PairModel extends Totals {
  /** T / e from the users and the other pairs. */
  ambient: f64;
  /** What the last `worth` found. */
  theta: f64;
  t: f64;
  newRate: f64;
  shortfall: f64;

  /** At t0: gamma, 1 / s, and the factor on the rate. */
  linkFloor: f64;
  private inverseS: f64;
  private inverseFactor: f64;
  /** The least 1 / t, which is also the only one unless the split is free. */
  private leastSurplus: f64;
  private weight: f64;
  /** At its best power, a sub-link's rate rises as fast as that power costs: n_p = byPower p - byHarvest T / e. */
  private byPower: f64;
  private byHarvest: f64;
  /** What power is worth beside the budget: its energy to the other pairs, less what consuming it costs. */
  private powerWorth: f64;
  private inverseDemand: f64;
  private demandWorth: f64;
  private stiffness: f64;
  private levelPenalty: f64;
  private harvestWorth: f64;
  private inverseFloor: f64;
  private leastCount: f64;
  private mostCount: f64;
  private penalty: f64;
  private harvests: bool;
  private hasFreeSplit: bool;
  private fillsBudget: bool;
  private receiver: Receiver;

  read(relaxation: Relaxation, i: i32, penalty: f64): void {
    const objective = relaxation.objective;
    const multipliers = relaxation.point.multipliers;
    const pair = relaxation.model.pairs[i];
    const terms = relaxation.prices.pairs[i];
    const demand = relaxation.demands[i];
    this.clear();
    this.harvests = pair.harvests;
    this.hasFreeSplit = pair.harvests && !pair.hasFixedSplit && relaxation.domain.splits.pairsPerSplit == 1;
    this.fillsBudget = multipliers.budget[i] > 0;
    this.inverseS = 1 / terms.s;
    this.inverseFactor = 1 / terms.factor;
    this.receiver = relaxation.model.receiver(i);
    this.linkFloor = this.receiver.linkFloor(relaxation.point.t0[i], relaxation.domain.most[i] <= 1);
    this.leastSurplus =
      1 / (this.hasFreeSplit ? tuning.MOST_SPLIT_GROWTH * (pair.noise + relaxation.point.t0[i]) : relaxation.t[i]);
    this.weight = objective.weights[i];
    this.byPower = terms.cost / (terms.w * terms.factor);
    this.byHarvest = multipliers.harvest[i] / (terms.w * terms.factor);
    this.powerWorth = multipliers.budget[i] - terms.cost;
    this.inverseDemand = demand > 0 ? 1 / demand : 0;
    this.demandWorth = multipliers.rate[i] * demand;
    this.stiffness = objective.stiffness;
    // The weakest pair sets the whole value, whatever its own multiplier is.
    this.levelPenalty =
      objective.followsWeakest && demand > 0
        ? (tuning.LEVEL_PENALTY * objective.size(0)) / <f64>relaxation.model.pairCount
        : 0;
    this.harvestWorth = this.hasFreeSplit ? 0 : multipliers.harvest[i];
    this.inverseFloor = pair.minRate > 0 ? 1 / pair.minRate : Infinity;
    this.leastCount = relaxation.domain.least[i];
    this.mostCount = relaxation.domain.most[i];
    this.penalty = penalty;
  }

  /** The pair's part of the score with these sub-links. */
  worth(links: Totals): f64 {
    const count = links.count;
    const mostPower = smaller(1, links.mostPower);
    const theta = links.power > 1 || (this.fillsBudget && count > 1e-9) ? mostPower / (links.power + 1e-100) : 1;
    const surplus = this.ambient + theta * links.harvest - 1;
    const t = 1 / (this.hasFreeSplit ? larger(surplus, this.leastSurplus) : this.leastSurplus);
    const growth = this.receiver.noise(t) * this.inverseS;
    const E = larger(links.elasticity, 1e-100);
    const byCost = this.byPower * links.power - this.byHarvest * links.harvest;
    const signal = E + clamp(byCost, theta < 1 ? links.sensitivity : 0, E) * (theta - 1);
    const noise = E + links.sensitivity * (growth - 1);
    const logarithm = fastShannon(
      splat(larger(E * (signal - noise), -0.999 * count * noise)),
      splat((count + 1e-9) * noise),
    );
    const rate =
      this.receiver.rateFactor(t) *
      larger(0, links.rate * this.inverseFactor + count * f64x2.extract_lane(logarithm, 0));

    const rateSlack = rate * this.inverseDemand - 1;
    let worth = this.weight * rate + this.powerWorth * theta * links.power;
    worth +=
      this.demandWorth * slackWorth(rateSlack, this.stiffness) - this.levelPenalty * square(smaller(0, rateSlack));
    let shortfall =
      larger(0, 1 - rate * this.inverseFloor) + larger(0, links.leastPower * smaller(growth, 1) - mostPower);
    shortfall += larger(0, larger(this.leastCount - count, count - this.mostCount));
    if (this.harvests && (surplus < this.leastSurplus || !this.hasFreeSplit)) {
      const needed = 1 + this.leastSurplus;
      const harvestSlack = (1 + surplus) / needed - 1;
      worth += this.harvestWorth * needed * slackWorth(harvestSlack, tuning.STIFFNESS);
      shortfall += larger(0, -harvestSlack);
    }
    this.theta = theta;
    this.t = t;
    this.newRate = rate;
    this.shortfall = shortfall;
    return worth - this.penalty * shortfall;
  }
}

/** A floor's relative slack z is worth its multiplier at first, and nothing more from z = 1 / stiffness on. */
@inline
function slackWorth(slack: f64, stiffness: f64): f64 {
  const z = smaller(slack * stiffness, 1);
  return (z * (1 - 0.5 * z)) / stiffness;
}

export class RateModel {
  readonly pairs: Records<PairModel>;
  private scratch: Totals = records<Totals>(1)[0];

  constructor(private relaxation: Relaxation) {
    this.pairs = records<PairModel>(relaxation.model.pairCount);
  }

  /** The totals of one sub-link at these powers. */
  @inline describe(link: ListedLink, p: f64, q: f64, rate: f64, totals: Totals): Totals {
    const terms = this.relaxation.prices.pairs[link.pair];
    const signal = link.a * p;
    const D = link.h * q + terms.s;
    totals.count = 1;
    totals.power = p;
    totals.rate = rate;
    totals.elasticity = signal / (signal + D);
    totals.sensitivity = (totals.elasticity * terms.s) / D;
    totals.harvest = signal * this.relaxation.model.inverseInput[link.pair];
    totals.leastPower = (this.pairs[link.pair].linkFloor * D) / link.a;
    totals.mostPower = link.pMax;
    return totals;
  }

  /** Takes the relaxed assignment. `penalty` is what it costs to miss a whole floor. */
  readRelaxation(penalty: f64): void {
    const relaxation = this.relaxation;
    const model = relaxation.model;
    const shares = relaxation.shares;
    for (let i = 0; i < model.pairCount; i++) this.pairs[i].read(relaxation, i, penalty);
    for (let k = 0, end = shares.first[model.channelCount]; k < end; k++) {
      const column = shares.columns[k];
      if (column.pair == IDLE) continue;
      const pair = this.pairs[column.pair];
      pair.setSum(pair, column.x, this.describe(column.link, column.p, column.q, column.rate, this.scratch));
    }
    for (let i = 0; i < model.pairCount; i++) this.pairs[i].ambient = relaxation.harvests[i] - this.pairs[i].harvest;
  }
}
