// Chooses what to divide: the variable to which most of the relaxation's lead over a true allocation is due.
import { RESOLUTION } from "../../allowances";
import { Reals, records } from "../../math/arrays";
import { logOnePlus } from "../../math/elementary";
import { larger, smaller } from "../../math/scalar";
import { Division } from "../../solvers/division";
import * as tuning from "../../tuning";
import { LinkState } from "../channel/channel";
import { Column } from "../column";
import { Domain } from "../domain";
import { Network } from "../network";
import { Relaxation } from "./relaxation";

export enum Variable {
  None,
  Reuse,
  Power,
  Split,
}

export class BranchingRule {
  /** Its side is the one that the mixture leans to. The upper one is on, more power, or a higher t. */
  readonly best: Division = records<Division>(1)[0];
  private mean: Column;
  private meanRates: Reals;
  private meanCounts: Reals;
  /** Of the last `spreadOf`. */
  private middle: f64 = 0;
  private upperShare: f64 = 0;

  constructor(
    private network: Network,
    private domain: Domain,
    private relaxation: Relaxation,
  ) {
    this.mean = new Column(network, 0);
    this.meanRates = Reals.zeros(network.pairCount);
    this.meanCounts = Reals.zeros(network.pairCount);
  }

  choose(): void {
    this.best.clear();
    for (let j = 0; j < this.network.channelCount; j++) this.considerChannel(j);
    for (let i = 0; i < this.network.pairCount; i++) this.considerSplit(i);
  }

  /** Narrows a domain to one part of the chosen division. */
  apply(domain: Domain, upper: bool): void {
    const k = this.best.link;
    const j = this.best.channel;
    if (this.best.variable == Variable.Split) {
      if (upper) domain.lowSplit[k] = this.best.at;
      else domain.highSplit[k] = this.best.at;
    } else if (upper) {
      domain.state(j)[k] = LinkState.On;
      if (this.best.variable == Variable.Power) domain.low(j)[k] = larger(domain.low(j)[k], this.best.at);
    } else if (this.best.variable == Variable.Power) domain.high(j)[k] = this.best.at;
    else domain.state(j)[k] = LinkState.Off;
  }

  /**
   * The mean of a channel's columns meets the budgets and harvests as the mixture does. It falls short where a sub-link
   * is only partly on, where it lies between levels, and where its rates are under the mean rates.
   */
  private considerChannel(j: i32): void {
    const network = this.network;
    const worth = this.relaxation.worth;
    const typical = this.typicalWorth;
    const loss = this.lossOfMean(j);
    let widest = -1;
    let most: f64 = 0;
    for (let k = 0; k < network.width; k++) {
      const state = this.domain.state(j)[k];
      if (state == LinkState.Off) continue;
      const on = k == network.user ? 1 : this.meanCounts[k];
      const stake = k == network.user || on == 0 ? 0 : typical + (worth.rate[k] * this.meanRates[k]) / on;
      const isChoice = state == LinkState.Free && network.isOnOff(k);
      if (isChoice) this.best.consider(smaller(on, 1 - on) * stake, Variable.Reuse, k, j, 0, on > 0.5);
      const spread = this.spreadOf(k, j);
      if (network.hasLevels(k))
        this.best.consider(0.1 * smaller(1, spread) * stake, Variable.Power, k, j, this.middle, this.upperShare > 0.5);
      if (!(spread > most)) continue;
      most = spread;
      widest = k;
    }
    if (widest < 0) return;
    this.spreadOf(widest, j);
    this.best.consider(loss, Variable.Power, widest, j, this.middle, this.upperShare > 0.5);
  }

  private lossOfMean(j: i32): f64 {
    const network = this.network;
    const pool = this.relaxation.pool;
    const mean = this.mean;
    let userValue: f64 = 0;
    mean.channel = j;
    mean.power.fill(0, network.width);
    this.meanRates.fill(0, network.pairCount);
    this.meanCounts.fill(0, network.pairCount);
    for (let c = 0; c < pool.count(j); c++) {
      const column = pool.at(j, c);
      mean.power.addScaled(column.share, column.power, network.width);
      this.meanRates.addScaled(column.share, column.activity.rate, network.pairCount);
      this.meanCounts.addScaled(column.share, column.activity.count, network.pairCount);
      userValue += column.share * column.userValue;
    }
    mean.set(mean.power, pool.reception);
    let loss = larger(0, userValue - mean.userValue);
    for (let i = 0; i < network.pairCount; i++) {
      loss += this.relaxation.worth.rate[i] * larger(0, this.meanRates[i] - mean.activity.rate[i]);
    }
    return loss;
  }

  /** The mean deviation, over the mixture, of ln(1 + p x the link's largest gain). Sets the power that parts it best. */
  private spreadOf(k: i32, j: i32): f64 {
    const pool = this.relaxation.pool;
    const reach = this.network.reach(k, j);
    let mean: f64 = 0;
    for (let c = 0; c < pool.count(j); c++) mean += pool.at(j, c).share * logOnePlus(reach * pool.at(j, c).power[k]);
    let above: f64 = 0;
    let upperShare: f64 = 0;
    for (let c = 0; c < pool.count(j); c++) {
      const excess = logOnePlus(reach * pool.at(j, c).power[k]) - mean;
      if (excess <= RESOLUTION * mean) continue;
      above += pool.at(j, c).share * excess;
      upperShare += pool.at(j, c).share;
    }
    if (!(upperShare > 0 && upperShare < 1)) return 0;
    this.upperShare = upperShare;
    this.middle = Math.expm1(mean + 0.5 * (above / upperShare - above / (1 - upperShare))) / reach;
    // A level belongs to one part only.
    if (this.network.hasLevels(k) && this.network.model.levels.atMost(k, this.middle) == this.middle)
      this.middle *= 1 + RESOLUTION;
    return this.middle > 0 && this.middle < this.domain.high(j)[k] ? 2 * above : 0;
  }

  /** The rates and floors are taken at the least t, but the mixture's input asks for a higher one. */
  private considerSplit(i: i32): void {
    const network = this.network;
    const low = this.domain.lowSplit[i];
    if (!(this.domain.highSplit[i] > low)) return;
    const t = smaller(network.leastSplit(i, this.relaxation.master.totals.harvest[i]), this.domain.highSplit[i]);
    if (!(t > low * (1 + RESOLUTION))) return;
    const loss = this.lossAt(i, t);
    if (loss > this.best.score) this.best.consider(loss, Variable.Split, i, 0, this.halveLoss(i, low, t, loss), true);
  }

  /** What the mixture would lose if pair i's rates and its sub-links' floors were taken at this t. */
  private lossAt(i: i32, t: f64): f64 {
    const network = this.network;
    const pool = this.relaxation.pool;
    const noise = network.noise(i, t);
    const floor = network.floor(i, t);
    let missed: f64 = 0;
    for (let j = 0; floor > 0 && j < network.channelCount; j++) {
      for (let c = 0; c < pool.count(j); c++) {
        const column = pool.at(j, c);
        if (column.power[i] > 0) missed += column.share * larger(0, 1 - column.sinr(i, noise) / floor);
      }
    }
    return this.relaxation.lossAt(i, t) + tuning.MISSED_FLOOR * missed * this.typicalWorth;
  }

  /** A sub-link's even share of the score. */
  private get typicalWorth(): f64 {
    return this.relaxation.size / <f64>(this.network.channelCount * this.network.width);
  }

  /** About the t at which half of the loss is made. Bisection in ln(1 + t) finds it. */
  private halveLoss(i: i32, low: f64, high: f64, loss: f64): f64 {
    let middle = low;
    for (let step = 0; step < tuning.BISECTIONS; step++) {
      middle = Math.expm1(0.5 * (logOnePlus(low) + logOnePlus(high)));
      const share = this.lossAt(i, middle) / loss;
      if (abs(share - 0.5) < 0.1) break;
      if (share < 0.5) low = middle;
      else high = middle;
    }
    return middle;
  }
}
