// The Lagrangian dual over the channels, minimised by column generation. Each rate is taken at the least t of its range,
// and each receiver's need at the highest. The search prices channels by local search, and only the proof globally.
import { GENEROUS } from "../../allowances";
import { Reals } from "../../math/arrays";
import { logOnePlus } from "../../math/elementary";
import { clamp, larger } from "../../math/scalar";
import { Allocation } from "../../model/allocation";
import { Activity, Rows } from "../../model/rows";
import { Objective } from "../../objective/objective";
import { WorkLimit } from "../../solvers/work-limit";
import * as tuning from "../../tuning";
import { BorderRows } from "../border-rows";
import { LinkState } from "../channel/channel";
import { PricedChannel } from "../channel/priced-channel";
import { writeWorth } from "../column";
import { Domain } from "../domain";
import { generationWork, pricingPeriod } from "../effort";
import { Network } from "../network";
import { Lagrangian } from "../proof/lagrangian";
import { Propagation } from "../proof/propagation";
import { Master } from "./master";
import { Pool } from "./pool";

export class Relaxation {
  /** What a unit of each activity is worth at the prices. */
  readonly worth: Rows;
  readonly master: Master;
  private coupling: BorderRows;
  private channel: PricedChannel;
  private domain: Domain;
  /** The Lagrangian at the prices, as far as local search can tell; and how far the relaxation's score may lie under it. */
  estimate: f64 = Infinity;
  error: f64 = 0;
  /** The size of the score, which tolerances are shares of. */
  size: f64 = 0;
  passes: i32 = 0;
  private unit: f64 = 0;
  private isFirstNode: bool = true;
  private trial: Rows;
  /** The weight of the proximal term, which keeps the master's prices near the best so far. */
  private proximalWeight: f64 = 1;

  constructor(
    private network: Network,
    private objective: Objective,
    private propagation: Propagation,
    private likelyRates: Reals,
    readonly pool: Pool,
    private lagrangian: Lagrangian,
    readonly prices: Rows,
    private work: WorkLimit,
  ) {
    const coupling = new BorderRows(network);
    this.domain = propagation.domain;
    this.channel = new PricedChannel(network, propagation.domain, propagation.reception, work);
    this.worth = new Rows(network.model.pairStride);
    this.trial = new Rows(network.model.pairStride);
    this.coupling = coupling;
    this.master = new Master(network, pool, coupling, work);
  }

  /** For a new root. The allocation's sub-links are the first columns. */
  start(unit: f64, allocation: Allocation): void {
    this.unit = this.size = unit;
    this.isFirstNode = true;
    this.pool.clear();
    for (let j = 0; j < this.network.channelCount; j++) {
      allocation.getChannel(j, this.channel.power);
      this.pool.add(j, this.channel.power);
    }
  }

  /** Takes up the domain. False proves it empty. Otherwise every channel has a column, unless the host has stopped the solve. */
  enter(): bool {
    if (!this.propagation.run()) return false;
    this.listRows();
    this.coupling.writeMultipliers(this.prices, true);
    this.pool.enter(this.domain);
    writeWorth(this.network.model, this.objective, this.prices, this.worth);
    for (let j = 0; j < this.network.channelCount && !this.work.expired; j++) {
      if (this.pool.count(j) == 0 && !this.findFirstColumn(j)) return false;
    }
    this.estimate = -Infinity;
    this.error = tuning.FIRST_ERROR * this.size;
    this.proximalWeight = this.isFirstNode ? 1 : tuning.WARM_PROXIMAL_WEIGHT;
    this.isFirstNode = false;
    return true;
  }

  /** Lists the coupling constraints that the domain does not imply. */
  private listRows(): void {
    const network = this.network;
    const domain = this.domain;
    const coupling = this.coupling;
    const penalty = tuning.MOST_PRICE * this.unit;
    coupling.count = 0;
    for (let i = 0; i < network.pairCount; i++) {
      const pair = network.model.pairs[i];
      const need = network.need(i, domain.highSplit[i]);
      const usable = <f64>network.channelCount - domain.count(i, LinkState.Off);
      let power: f64 = 0;
      for (let j = 0; j < network.channelCount; j++)
        if (domain.state(j)[i] != LinkState.Off) power += domain.high(j)[i];
      if (need > GENEROUS * this.propagation.leastInput[i]) coupling.atLeast(i, Activity.Input, need, penalty);
      if (power > 1 && !network.hasOneChannel(i)) coupling.atMost(i, Activity.Power, 1, penalty);
      if (pair.minRate > 0 && !network.hasOneChannel(i)) coupling.atLeast(i, Activity.Rate, pair.minRate, penalty);
      if (usable > network.mostChannels[i]) coupling.atMost(i, Activity.Count, network.mostChannels[i], penalty);
      if (domain.count(i, LinkState.On) < network.leastChannels[i] && network.isOnOff(i)) {
        coupling.atLeast(i, Activity.Count, network.leastChannels[i], penalty);
      }
    }
    coupling.close(this.objective, this.likelyRates, penalty, this.prices);
  }

  /** Tells whether channel j may have a column. It has one then, unless the host has stopped the solve. */
  private findFirstColumn(j: i32): bool {
    const channel = this.channel;
    channel.pose(j, this.worth);
    channel.power.fill(0, this.network.width);
    channel.improve(channel.power, this.leastGain);
    if (channel.value == -Infinity && channel.bound(0, f64.MAX_VALUE, -Infinity, Infinity) == -Infinity) return false;
    if (channel.value > -Infinity) this.pool.add(j, channel.power);
    return true;
  }

  /** What a move on a channel must gain. */
  private get leastGain(): f64 {
    return (tuning.LEAST_MOVE_GAIN * this.size) / (<f64>this.network.pairCount * <f64>this.network.channelCount);
  }

  /**
   * A proximal bundle method (Kiwiel 1990): the master proposes prices near the best so far, and they replace those if
   * the Lagrangian is lower there. It goes on until the estimate is under the cutoff's score, or the error is a small
   * share of its lead over that, or under the share `accuracy` of the score's size.
   */
  converge(cutoff: f64, accuracy: f64): void {
    const objective = this.objective;
    const prices = this.prices;
    const end = this.work.done + generationWork(this.network);
    let tolerance = accuracy * this.size;
    if (this.estimate == -Infinity) this.estimate = this.priceAll(prices);
    for (let round = 0; round < tuning.MOST_ROUNDS && this.work.done < end && !this.work.expired; round++) {
      const masterGap = larger(tuning.MASTER_SHARE * this.error, 0.1 * tolerance);
      const modelled = this.propose(cutoff, masterGap);
      const lead = this.estimate - this.lagrangian.target(cutoff, prices);
      tolerance = clamp(tuning.LEAD_SHARE * lead, accuracy * this.size, tuning.MOST_ERROR * this.size);
      if (this.aimEfficiency(cutoff, modelled, tolerance)) continue;
      if (this.error <= tolerance && this.coupling.violation * this.size <= tolerance) break;
      this.tryProposal(modelled, larger(masterGap, tolerance));
      if (this.estimate < this.lagrangian.target(cutoff, prices) - 0.25 * tolerance) break;
    }
    writeWorth(this.network.model, objective, prices, this.worth);
  }

  /** Solves the master for trial prices, and sets the size and the error. Returns the Lagrangian there, over the pool. */
  private propose(cutoff: f64, masterGap: f64): f64 {
    const objective = this.objective;
    const totals = this.master.totals;
    this.coupling.setProximalWeight(
      this.proximalWeight,
      (tuning.LEAST_PRICE * this.size) / <f64>this.network.pairCount,
    );
    this.trial.copy(this.prices);
    this.master.solve(objective, this.trial, this.error, masterGap);
    const mixed = objective.value(totals.rate, totals.budget) + this.master.userValue;
    const modelled = this.restricted(this.trial);
    this.size = larger(objective.size(larger(mixed, cutoff)), cutoff > 0 ? 0 : tuning.BLIND_SIZE * this.unit);
    this.estimate = larger(this.estimate, this.restricted(this.prices));
    this.error = larger(this.estimate - modelled, 0) + masterGap;
    return modelled;
  }

  /** Dinkelbach's step moves eta to the relaxation's value, or to the cutoff. Tells whether that was worth while. */
  private aimEfficiency(cutoff: f64, modelled: f64, tolerance: f64): bool {
    const objective = this.objective;
    const aim = larger(cutoff, objective.estimate(modelled, this.prices, this.master.totals.budget));
    const shift = abs(objective.scoreOf(aim, this.prices));
    if (!(shift > larger(0.5 * this.error, 0.25 * tolerance) && objective.aim(this.prices, aim))) return false;
    this.estimate = this.priceAll(this.prices);
    return true;
  }

  /** Prices the channels at the trial prices, and keeps those if the Lagrangian is lower. A promise under `noise` is none. */
  private tryProposal(modelled: f64, noise: f64): void {
    const promised = this.estimate - modelled;
    const reached = this.priceAll(this.trial);
    const gained = this.estimate - reached;
    if (gained > 0.5 * promised || promised <= noise) this.proximalWeight /= tuning.PROXIMAL_FALL;
    else if (gained < -promised) this.proximalWeight *= tuning.PROXIMAL_RISE;
    if (!(gained > 0)) return;
    this.estimate = reached;
    this.prices.copy(this.trial);
    this.coupling.moveCentres();
  }

  /** The Lagrangian over the columns in the pool. */
  private restricted(prices: Rows): f64 {
    let sum = this.lagrangian.constant(prices);
    writeWorth(this.network.model, this.objective, prices, this.worth);
    for (let j = 0; j < this.network.channelCount; j++) sum += this.pool.best(j, this.worth).valueAt(this.worth);
    return sum;
  }

  /** The Lagrangian, as far as local search can tell. Only some channels, in turn, may have links turned on and off. */
  private priceAll(prices: Rows): f64 {
    const channels = this.network.channelCount;
    const period = pricingPeriod(this.network);
    let sum = this.lagrangian.constant(prices);
    this.passes++;
    writeWorth(this.network.model, this.objective, prices, this.worth);
    for (let j = 0; j < channels && !this.work.expired; j++) sum += this.price(j, (j + this.passes) % period == 0);
    return sum;
  }

  /** Adds the column that local search finds from the best in the pool, if it is better. Returns the better value. */
  private price(j: i32, thorough: bool): f64 {
    const channel = this.channel;
    const best = this.pool.best(j, this.worth);
    const known = best.valueAt(this.worth);
    channel.pose(j, this.worth);
    channel.improve(best.power, thorough ? this.leastGain : Infinity);
    if (!(channel.value > known + tuning.LEAST_ERROR * this.size)) return known;
    if (channel.value - known >= (tuning.WORTH_A_COLUMN * this.error) / <f64>this.network.channelCount)
      this.pool.add(j, channel.power);
    return channel.value;
  }

  /** The proof has found columns that are worth this much more at the prices. */
  learn(gain: f64): void {
    this.estimate = larger(this.estimate, this.restricted(this.prices));
    this.error += gain;
  }

  /** What the mixture would lose in score if pair i's rates were taken at this t. */
  lossAt(i: i32, t: f64): f64 {
    const pool = this.pool;
    const noise = this.network.noise(i, t);
    const factor = this.network.rateFactor(i, t);
    let loss: f64 = 0;
    for (let j = 0; j < this.network.channelCount; j++) {
      for (let c = 0; c < pool.count(j); c++) {
        const column = pool.at(j, c);
        loss += column.share * (column.activity.rate[i] - factor * logOnePlus(column.sinr(i, noise)));
      }
    }
    return this.worth.rate[i] * loss;
  }
}
