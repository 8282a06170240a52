// PBSA's choice of channels, adapted to one pair a channel: static scores, and no choice is ever revised.
import { Market } from "../pricing/market";
import { Ints, Reals } from "../math/arrays";
import { logOnePlus } from "../math/elementary";
import { larger, smaller } from "../math/scalar";
import { IDLE } from "../model/allocation";
import { Model } from "../model/model";
import { Assignment } from "./assignment";

/** What a pair may still do. */
enum Turn {
  Done,
  Waiting,
  Taken,
}

export class Priority {
  private model: Model;
  private assignment: Assignment;
  private scores: Reals;
  private rate: Reals;
  private turn: Ints;

  constructor(private market: Market) {
    const model = market.model;
    this.model = model;
    this.assignment = new Assignment(model.pairCount, model.channelCount);
    this.scores = Reals.zeros(model.pairCount * model.channelCount);
    this.rate = Reals.zeros(model.pairCount);
    this.turn = Ints.zeros(model.pairCount);
  }

  /** Chooses the channels, and bans every other link in the market. */
  restrict(): void {
    const model = this.model;
    this.score();
    this.assignment.clear();
    // Pairs with a rate floor come first, in case the channels run out.
    for (let floored = 1; floored >= 0; floored--) {
      for (let i = 0; i < model.pairCount; i++) {
        if (<i32>(model.pairs[i].minRate > 0) != floored) continue;
        this.turn[i] = this.assignment.add(i, this.scores) ? Turn.Waiting : Turn.Done;
      }
    }
    for (let i = 0; i < model.pairCount; i++) this.rate[i] = this.estimate(i);
    while (this.playRound());
    for (let j = 0; j < model.channelCount; j++) {
      for (let i = 0; i < model.pairCount; i++) if (this.assignment.owner[j] != i) this.market.domain.ban(i, j);
      this.market.refresh(j);
    }
  }

  /** A link's rate with a share of the budget, its user on its floor, and the pair's most favourable split. */
  private nominalRate(i: i32, j: i32, share: f64): f64 {
    const link = this.model.link(i, j);
    const p = smaller(share, this.market.largestPower(i, j));
    const sinr =
      (link.a * p) / (link.h * (link.u * p + this.model.userFloor[j]) + 1 + this.market.domain.splits.low[i]);
    return p >= 0 && sinr >= this.model.pairs[i].linkFloor ? logOnePlus(sinr) : -Infinity;
  }

  /** The nominal share is that of an even division of the channels. A link that needs more ranks below all others. */
  private score(): void {
    const model = this.model;
    const share = smaller(1, <f64>model.pairCount / <f64>model.channelCount);
    for (let i = 0; i < model.pairCount; i++) {
      for (let j = 0; j < model.channelCount; j++) {
        const nominal = this.nominalRate(i, j, share);
        this.scores[i * model.channelCount + j] =
          nominal > -Infinity ? nominal : -1 / larger(0, this.nominalRate(i, j, 1));
      }
    }
  }

  /** The pair's rate with its budget spread evenly over its channels. */
  private estimate(i: i32): f64 {
    const owner = this.assignment.owner;
    let count: f64 = 0;
    let rate: f64 = 0;
    for (let j = 0; j < this.model.channelCount; j++) if (owner[j] == i) count += 1;
    for (let j = 0; j < this.model.channelCount; j++) if (owner[j] == i) rate += this.nominalRate(i, j, 1 / count);
    return rate;
  }

  /** Each pair that still gains takes one channel, the neediest first. Tells whether any did. */
  private playRound(): bool {
    let taken = false;
    for (let i = this.neediest(); i >= 0; i = this.neediest()) {
      this.turn[i] = this.takeBest(i) ? Turn.Taken : Turn.Done;
      if (this.turn[i] == Turn.Taken) taken = true;
    }
    for (let i = 0; i < this.model.pairCount; i++) if (this.turn[i] == Turn.Taken) this.turn[i] = Turn.Waiting;
    return taken;
  }

  private neediest(): i32 {
    let chosen = -1;
    let least = Infinity;
    for (let i = 0; i < this.model.pairCount; i++) {
      const spare = this.rate[i] - this.model.pairs[i].minRate;
      if (this.turn[i] != Turn.Waiting || spare >= least) continue;
      least = spare;
      chosen = i;
    }
    return chosen;
  }

  private takeBest(i: i32): bool {
    const owner = this.assignment.owner;
    const scores = this.scores.from(i * this.model.channelCount);
    let best = -1;
    for (let j = 0; j < this.model.channelCount; j++) {
      if (owner[j] == IDLE && scores[j] > (best < 0 ? -Infinity : scores[best])) best = j;
    }
    if (best < 0) return false;
    owner[best] = i;
    const rate = this.estimate(i);
    if (rate > this.rate[i]) this.rate[i] = rate;
    else owner[best] = IDLE;
    return owner[best] == i;
  }
}
