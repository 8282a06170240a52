// Rounds the relaxation: the best assignment at its multipliers is improved by local search on the rate model. A move
// gives a channel to another choice, and the pair that takes it may pass on one of its own (Glover's ejection chain).
import { Ints, Reals, records } from "../../math/arrays";
import { larger, smaller } from "../../math/scalar";
import { Allocation, IDLE } from "../../model/allocation";
import { Model } from "../../model/model";
import * as tuning from "../../tuning";
import { Relaxation } from "../relaxation/relaxation";
import { Choice, Choices } from "./choices";
import { EnergyModel } from "./energy-model";
import { RateModel, Totals } from "./rate-model";

const NONE = changetype<Choice>(0);

export class Rounding {
  private model: Model;
  private choices: Choices;
  /** Each channel's choice, and what its pair would gain without it. */
  private chosen: Ints;
  private leaving: Reals;
  /** For each owner, IDLE first: the best choice that would hand it a channel of the pair in hand, or -1. */
  private handOver: Ints;
  /** Each pair's worth, and scratch. */
  private worths: Reals;
  private trial: Reals;
  private totals: Totals = records<Totals>(1)[0];
  private energy: EnergyModel;
  private evaluations: i32 = 0;

  constructor(
    private relaxation: Relaxation,
    private rates: RateModel,
  ) {
    const model = relaxation.model;
    this.model = model;
    this.choices = new Choices(relaxation, rates);
    this.chosen = Ints.zeros(model.channelCount);
    this.leaving = Reals.zeros(model.channelCount);
    this.handOver = Ints.zeros(model.pairCount + 1).from(1);
    this.worths = Reals.zeros(model.pairCount);
    this.trial = Reals.zeros(model.pairCount);
    this.energy = new EnergyModel(model);
  }

  /**
   * Writes the rounding, and returns the model's value of it, or -Infinity if it is far from meeting a floor. `penaltyFactor`
   * multiplies the penalty for missing one, and the loss of profit that a choice may bring.
   */
  round(point: Allocation, penaltyFactor: f64): f64 {
    const work = this.relaxation.work;
    const scale = penaltyFactor * this.relaxation.objective.unit;
    this.rates.readRelaxation(tuning.SHORTFALL_PENALTY * scale);
    this.choices.list(tuning.CHOICE_MARGIN * scale);
    this.start();
    const leastGain = tuning.LEAST_SWEEP_GAIN * this.relaxation.objective.unit * this.relaxation.sizeFactor;
    for (
      let sweep = 0, gain = Infinity;
      sweep < tuning.MOST_ROUNDING_SWEEPS && gain > leastGain && !work.expired;
      sweep++
    ) {
      this.evaluations = this.choices.count;
      gain = this.sweep();
      work.spend(2 * this.evaluations);
    }
    return this.write(point);
  }

  @inline private choiceOn(j: i32): Choice {
    return this.choices.all[this.chosen[j]];
  }

  /** Puts the best assignment in the model, in place of the relaxed one. */
  private start(): void {
    const model = this.model;
    const pairs = this.rates.pairs;
    const userMoves = this.leaving;
    for (let i = 0; i < model.pairCount; i++) pairs[i].clear();
    for (let j = 0; j < model.channelCount; j++) {
      this.chosen[j] = this.choices.first[j];
      const choice = this.choiceOn(j);
      userMoves[j] = choice.q - this.relaxation.userPower[j];
      if (choice.pair != IDLE) pairs[choice.pair].setSum(pairs[choice.pair], 1, choice);
    }
    this.worths.fill(0, model.pairCount);
    this.trial.fill(0, model.pairCount);
    model.addHarvests(userMoves, this.worths, this.trial);
    for (let i = 0; i < model.pairCount; i++) {
      pairs[i].ambient += this.trial[i];
      this.worths[i] = pairs[i].worth(pairs[i]);
    }
  }

  /** Tries every choice alone, and then with a second move. Returns the gain. */
  private sweep(): f64 {
    const model = this.model;
    let gain: f64 = 0;
    this.energy.read(this.rates);
    for (let j = 0; j < model.channelCount; j++) gain += this.tryAlone(j);
    for (let i = 0; i < model.pairCount; i++) gain += this.tryChains(i);
    for (let n = 0; n < this.choices.count; n++) if (this.choices.all[n].gain > 0) gain += this.tryExchanges(n);
    return gain;
  }

  /** Sets the gain of each of channel j's choices, and takes the best. */
  private tryAlone(j: i32): f64 {
    const choices = this.choices;
    const left = this.choiceOn(j);
    let best = this.chosen[j];
    left.gain = left.pairGain = 0;
    if (choices.first[j + 1] == choices.first[j] + 1) return 0;
    this.leaving[j] = this.pairGain(left.pair, NONE, left);
    for (let n = choices.first[j]; n < choices.first[j + 1]; n++) {
      const taken = choices.all[n];
      if (taken == left) continue;
      const stays = taken.pair == left.pair;
      taken.pairGain = this.pairGain(taken.pair, taken, stays ? left : NONE);
      taken.gain = this.userGain(taken, left) + taken.pairGain + (stays ? 0 : this.leaving[j]);
      if (taken.gain > choices.all[best].gain) best = n;
    }
    const gain = best != this.chosen[j] && this.net(choices.all[best].gain, best, best) > 0 ? this.commit(best, -1) : 0;
    // The other choices' gains were measured against the old one.
    if (gain > 0) for (let n = choices.first[j]; n < choices.first[j + 1]; n++) choices.all[n].gain = -Infinity;
    return gain;
  }

  /** Pair i takes a channel, and hands one of its own to the giver, or to whoever gains most from one. */
  private tryChains(i: i32): f64 {
    const choices = this.choices;
    const all = choices.all;
    const handOver = this.handOver;
    let onward = -1;
    let gain: f64 = 0;
    handOver.from(IDLE).fill(-1, this.model.pairCount + 1);
    for (let n = choices.firstOfPair[i]; n >= 0; n = all[n].next) {
      const j = all[n].channel;
      for (let m = choices.first[j]; this.chosen[j] == n && m < choices.first[j + 1]; m++) {
        const taker = all[m].pair;
        if (taker == i) continue;
        if (handOver[taker] < 0 || all[m].gain > all[handOver[taker]].gain) handOver[taker] = m;
        if (onward < 0 || all[m].gain > all[onward].gain) onward = m;
      }
    }
    for (let n = choices.firstOfPair[i]; n >= 0; n = all[n].next) {
      const swap = handOver[this.choiceOn(all[n].channel).pair];
      gain += this.tryChain(n, swap);
      if (onward != swap) gain += this.tryChain(n, onward);
    }
    return gain;
  }

  /** Choice n gains at the margin but not in full, as it moves much energy. Another user may move it back. */
  private tryExchanges(n: i32): f64 {
    const all = this.choices.all;
    const taken = all[n];
    const rise = taken.q - this.choiceOn(taken.channel).q;
    let best = -1;
    let bestGain: f64 = 0;
    for (let m = 0, tries = 0; m < this.choices.count && tries < tuning.MOST_EXCHANGES; m++) {
      const next = all[m];
      if (!(taken.gain + next.gain > bestGain) || next.channel == taken.channel) continue;
      if (rise * (next.q - this.choiceOn(next.channel).q) >= 0) continue;
      const gain = this.net(taken.gain + next.gain, n, m);
      tries++;
      if (!(gain > bestGain)) continue;
      best = m;
      bestGain = gain;
    }
    return best < 0 ? 0 : this.commit(n, best);
  }

  /** The gain of choices n and m, which may be one, once their users' energy counts beyond the margin. */
  private net(gain: f64, n: i32, m: i32): f64 {
    const one = this.choices.all[n];
    const other = this.choices.all[m];
    const otherRise = m == n ? 0 : other.q - this.choiceOn(other.channel).q;
    this.evaluations += (this.model.pairCount + 8) >> 4;
    return (
      gain - this.energy.overstatement(one.channel, one.q - this.choiceOn(one.channel).q, other.channel, otherRise)
    );
  }

  private tryChain(n: i32, m: i32): f64 {
    if (m < 0) return 0;
    const taken = this.choices.all[n];
    const next = this.choices.all[m];
    const left = this.choiceOn(taken.channel);
    const passed = this.choiceOn(next.channel);
    if (left.pair == taken.pair || passed.pair != taken.pair) return 0;
    let gain = this.userGain(taken, left) + this.userGain(next, passed) + this.pairGain(taken.pair, taken, passed);
    gain += next.pair == left.pair ? this.pairGain(left.pair, next, left) : this.leaving[taken.channel] + next.pairGain;
    return gain > 0 && this.net(gain, n, m) > 0 ? this.commit(n, m) : 0;
  }

  /** What a change of choice does through the channel's user, with its energy counted at the margin. */
  @inline private userGain(taken: Choice, left: Choice): f64 {
    return taken.userValue - left.userValue + (taken.q - left.q) * this.energy.marginal(taken.channel);
  }

  private pairGain(i: i32, gained: Choice, lost: Choice): f64 {
    if (i == IDLE) return 0;
    const pair = this.rates.pairs[i];
    let totals: Totals = pair;
    if (gained != NONE) totals = this.totals.setSum(totals, 1, gained);
    if (lost != NONE) totals = this.totals.setSum(totals, -1, lost);
    this.evaluations++;
    return pair.worth(totals) - this.worths[i];
  }

  /** Makes one move or two, and keeps them if they gain with every receiver counted in full. Returns the gain. */
  private commit(first: i32, second: i32): f64 {
    const pairs = this.rates.pairs;
    const firstLeft = this.chosen[this.choices.all[first].channel];
    const secondLeft = second < 0 ? -1 : this.chosen[this.choices.all[second].channel];
    let gain = this.move(first) + this.move(second);
    for (let i = 0; i < this.model.pairCount; i++) {
      this.trial[i] = pairs[i].worth(pairs[i]);
      gain += this.trial[i] - this.worths[i];
    }
    this.evaluations += this.model.pairCount;
    if (gain > 0) {
      this.worths.copy(this.trial, this.model.pairCount);
      return gain;
    }
    this.move(firstLeft);
    this.move(secondLeft);
    return 0;
  }

  /** Returns the change in the user's value. */
  private move(n: i32): f64 {
    if (n < 0) return 0;
    const model = this.model;
    const pairs = this.rates.pairs;
    const taken = this.choices.all[n];
    const left = this.choiceOn(taken.channel);
    const rise = taken.q - left.q;
    const gains = model.fromUser(taken.channel);
    const inverseInput = model.inverseInput;
    if (left.pair != IDLE) pairs[left.pair].setSum(pairs[left.pair], -1, left);
    if (taken.pair != IDLE) pairs[taken.pair].setSum(pairs[taken.pair], 1, taken);
    for (let r = 0, count = model.pairCount; r < count; r++) pairs[r].ambient += rise * gains[r] * inverseInput[r];
    this.chosen[taken.channel] = n;
    return taken.userValue - left.userValue;
  }

  private write(point: Allocation): f64 {
    const model = this.model;
    const pairs = this.rates.pairs;
    const rates = this.trial;
    const powers = this.worths;
    let userValue = model.idleUserValue;
    let shortfall: f64 = 0;
    for (let i = 0; i < model.pairCount; i++) {
      const pair = pairs[i];
      pair.worth(pair);
      rates[i] = pair.newRate;
      powers[i] = pair.theta * pair.power;
      point.t[i] = pair.t;
      shortfall = larger(shortfall, pair.shortfall);
    }
    for (let j = 0; j < model.channelCount; j++) {
      const choice = this.choiceOn(j);
      point.leaveIdle(j);
      if (choice.pair == IDLE) continue;
      // Only the power above the links' floors is scaled, and a user on its floor stays there.
      const pair = pairs[choice.pair];
      const link = choice.link;
      const scale =
        larger(0, powers[choice.pair] - pair.leastPower) /
        larger(pair.power - pair.leastPower, 1e-3 * pair.power + 1e-100);
      const p = smaller(link.pMax, choice.leastPower + scale * (choice.power - choice.leastPower));
      const onFloor = choice.q <= link.u * choice.power + link.v;
      point.assign(j, choice.pair, p, larger(onFloor ? link.qLow : choice.q, link.u * p + link.v));
      userValue += choice.userValue;
    }
    return shortfall > tuning.MOST_SHORTFALL
      ? -Infinity
      : larger(0, this.relaxation.objective.value(rates, powers) + userValue);
  }
}
