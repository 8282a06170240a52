import { FAINT, GENEROUS } from "../../allowances";
import { PosedProblem } from "../../decomposition/posed-problem";
import { Reals } from "../../math/arrays";
import { larger, smaller } from "../../math/scalar";
import { lane, splat } from "../../math/simd";
import { Model } from "../../model/model";
import * as tuning from "../../tuning";
import { curvedWorth, energyWorthAt, LinkTerms, Terms, utilitySlope } from "./link-terms";
import { PairPrices } from "./pair-prices";
import { WorkingPoint } from "./working-point";

/** The terms of one channel of the working point: what each link adds to its pair, given the pair's other channels. */
export class CellTerms extends Terms {
  /** Each pair's power and rate on the channel, as the working point has them. */
  readonly power: Reals;
  readonly rate: Reals;
  /** A sub-link that stays on for now, so that the search cannot at once undo a start. */
  lockedPair: i32 = -1;
  lockedChannel: i32 = 0;
  private channel: i32 = 0;
  private model: Model;

  constructor(
    private posed: PosedProblem,
    private point: WorkingPoint,
    private prices: PairPrices,
  ) {
    super();
    this.model = posed.model;
    this.power = Reals.zeros(posed.model.pairCount);
    this.rate = Reals.zeros(posed.model.pairCount);
  }

  /** After the presolve. */
  start(): void {
    const model = this.model;
    this.hasBends = model.harvesterCount > 0 || model.channelCount > 1;
    this.hasFloors = this.hasDues = false;
    for (let i = 0; i < model.pairCount; i++) {
      const pair = model.pairs[i];
      const least = this.posed.presolve.least[i];
      if (pair.served && pair.linkFloor > 0 && (least != 1 || model.channelCount > 1)) this.hasFloors = true;
      if (pair.minRate > 0 || (pair.linkFloor > 0 && least > 0)) this.hasDues = true;
    }
  }

  open(j: i32): void {
    const model = this.model;
    const point = this.point;
    this.channel = j;
    this.stiffness = this.prices.stiffness;
    this.leastGain = (tuning.LEAST_MOVE_GAIN * this.prices.score) / (<f64>model.pairCount * <f64>model.channelCount);
    this.power.fill(0, model.pairCount);
    for (let place = point.first(j), end = point.end(j); place < end; place++) {
      this.power[point.owner[place]] = point.p[place];
      this.rate[point.owner[place]] = point.links[place].rate;
    }
    if (model.harvesterCount > 0) this.prices.energy.quote();
  }

  describeUser(user: LinkTerms<f64>): void {
    const model = this.model;
    const j = this.channel;
    user.low = larger(model.userLeast[j], FAINT);
    user.high = 1;
    user.weight = model.userWeight[j];
    if (model.harvesterCount > 0 && model.hasUsers)
      this.prices.energy.describe(user, model.fromUser(j), -1, this.point.q[j]);
  }

  describe(i: i32, link: LinkTerms<f64>): bool {
    const model = this.model;
    const presolve = this.posed.presolve;
    const prices = this.prices;
    const totals = prices.totals;
    const j = this.channel;
    const isOn = this.power[i] > 0;
    const otherChannels = totals.count[i] - <f64>isOn;
    if (!presolve.isUsable(i, j) || (otherChannels >= presolve.most[i] && !isOn)) return false;
    const price = prices.pairs[i];
    const isNeeded = otherChannels < presolve.least[i];
    const isForced = this.posed.restriction.forces(j) || (isOn && i == this.lockedPair && j == this.lockedChannel);
    link.noise = prices.reception.noise[i];
    link.weight = this.stiffness > 0 ? 0 : prices.reception.factor[i] * model.pairs[i].weight;
    link.low = isNeeded || isForced ? FAINT : 0;
    if (!this.describePower(i, link, otherChannels > 0 ? larger(0, totals.budget[i] - this.power[i]) : 0)) return false;
    if (isNeeded) link.need = tuning.FLOOR_FINE * prices.unit * price.urgency;
    link.bonus = link.need;
    const otherRate = otherChannels > 0 ? larger(0, totals.rate[i] - (isOn ? this.rate[i] : 0)) : 0;
    this.describeRate(i, link, otherRate);
    const isCurved = link.fairWeight + link.dueWeight > 0;
    if (isCurved) {
      const nothing = curvedWorth(link, 0, this.stiffness);
      link.bonus -= nothing;
      if (isOn) link.need += curvedWorth(link, this.rate[i], this.stiffness) - nothing;
    }
    // The floor of a pair's only link is part of its due.
    link.floor = isNeeded && otherChannels == 0 ? 0 : prices.reception.floor[i];
    if (link.floor > 0)
      link.keep =
        link.bonus +
        link.weight * price.floorRate +
        (isCurved ? curvedWorth(link, price.floorRate, this.stiffness) : 0);
    link.floorFine = 2 * link.keep + tuning.FLOOR_FINE * prices.unit * price.urgency;
    if (isForced) link.keep = Infinity;
    if (model.harvesterCount == 0) return true;
    prices.energy.describe(link, model.fromPair(i, j), i, this.power[i]);
    if (isOn) link.bonus -= energyWorthAt(link, 0);
    return true;
  }

  /** A pair with several channels may pass its budget on one, so that its price notices. On levels the budget is firm. */
  private describePower(i: i32, link: LinkTerms<f64>, spent: f64): bool {
    const model = this.model;
    const price = this.prices.pairs[i];
    const hasBudget = this.posed.presolve.most[i] > 1;
    link.price = this.prices.eta * model.pairs[i].drain;
    link.high = hasBudget ? tuning.MOST_OVERSPENDING : 1;
    if (model.levels.count > 0) {
      link.low = model.levels.of(i)[0];
      link.high = model.levels.atMost(
        i,
        smaller(model.mostPower(i, this.channel), this.onLevels ? GENEROUS - spent : 1),
      );
      // A sub-link that must stay keeps its lowest level, and the pair's other channels give way.
      if (this.posed.restriction.forces(this.channel)) link.high = larger(link.high, link.low);
    }
    if (!hasBudget) return link.high > 0;
    const atZero = price.lambda + (this.onLevels ? 0 : price.bend * (spent - 1));
    link.price += larger(0, atZero);
    link.bend = this.onLevels ? 0 : price.bend;
    link.kink = atZero < 0 ? -atZero / price.bend : 0;
    return link.high > 0;
  }

  /** Each x is 1 where the pair has the rate that the term aims at. */
  private describeRate(i: i32, link: LinkTerms<f64>, otherRate: f64): void {
    const price = this.prices.pairs[i];
    const factor = this.prices.reception.factor[i];
    if (this.stiffness > 0) {
      const shift = this.stiffness > 1 ? tuning.LEVEL_SHIFT : tuning.LOG_SHIFT;
      link.fairWeight = price.fairWeight * factor;
      link.fairScale = factor / ((1 + shift) * price.fairRate);
      link.fairBase = link.fairScale * otherRate + shift / (1 + shift);
      link.firstWeight = link.fairWeight * lane(utilitySlope(splat(link.fairBase), this.stiffness), 0);
    }
    if (price.due == 0 || otherRate > price.due + tuning.AMPLE_SLACK * price.span) return;
    link.dueWeight = price.nu * factor;
    link.dueScale = 1 / price.span;
    link.dueBase = 1 + (otherRate - price.due) * link.dueScale;
    link.firstWeight += link.dueWeight * lane(utilitySlope(splat(link.dueBase), tuning.FLOOR_STIFFNESS), 0);
  }
}
