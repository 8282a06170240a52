// Adds the sub-link that gains most at even powers, needy pairs first, and never removes one. Gains mostly fall as links are
// added, so only the best is computed again, until it stays the best (Minoux's lazy greedy). A new pass renews them all.
import { PosedProblem } from "../decomposition/posed-problem";
import { Ints, Reals } from "../math/arrays";
import { placeOfLargest } from "../math/select";
import { IDLE } from "../model/allocation";
import { Model } from "../model/model";
import * as tuning from "../tuning";
import { EvenPowers } from "./even-powers";

export class Greedy {
  private model: Model;
  private cell: EvenPowers;
  /** For each pair: its number of channels, its best further channel, and what that gained when it was last computed. */
  private count: Reals;
  private choice: Ints;
  private gain: Reals;
  /** From each pair's last `spread`: its count, and what one more channel takes from its rate and gives to the others. */
  private spreadOver: Reals;
  private thinning: Reals;
  private relief: Reals;
  /** A row for each pair: what each sub-link gained. */
  private linkGains: Reals;

  constructor(private posed: PosedProblem) {
    const model = posed.model;
    this.model = model;
    this.cell = new EvenPowers(posed);
    this.count = Reals.zeros(model.pairCount);
    this.choice = Ints.zeros(model.pairCount);
    this.gain = Reals.zeros(model.pairCount);
    this.spreadOver = Reals.zeros(model.pairCount);
    this.thinning = Reals.zeros(model.pairCount);
    this.relief = Reals.zeros(model.pairCount);
    this.linkGains = Reals.zeros(model.pairCount * model.channelStride);
  }

  /** After the presolve: chooses the sub-links, and restricts the problem to them. */
  restrict(): void {
    const restriction = this.posed.restriction;
    restriction.assigned.fill(IDLE, this.model.channelCount);
    restriction.optional = true;
    while (this.pass());
  }

  /** Tells whether it added a sub-link. */
  private pass(): bool {
    const model = this.model;
    const work = this.posed.work;
    let added = false;
    for (let i = 0; i < model.pairCount && !work.expired; i++) {
      this.gain[i] = Infinity;
      this.spread(i);
      for (let j = 0; j < model.channelCount; j++) this.linkGains[i * model.channelStride + j] = this.linkGain(i, j);
    }
    for (let i = this.next(), fresh = -1; i >= 0 && !work.expired; i = this.next()) {
      if (i == fresh) this.add(i, this.choice[i]);
      else this.choose(i);
      added = added || i == fresh;
      fresh = i == fresh ? -1 : i;
    }
    return added && !work.expired;
  }

  /** A harvester's own transmitter is often its best source of energy. */
  private lacksChannel(i: i32): bool {
    return this.count[i] < max(this.posed.presolve.least[i], <f64>this.model.pairs[i].harvests);
  }

  private isNeedy(i: i32): bool {
    return this.lacksChannel(i) || this.cell.rate[i] < this.cell.need[i];
  }

  /** Of the pairs that can gain: a needy one, by fewest channels and then lowest ceiling; or else the best, or for max-min the weakest. */
  private next(): i32 {
    const pairs = this.model.pairs;
    let chosen = -1;
    let bestTier = -Infinity;
    let bestRank = -Infinity;
    for (let i = 0; i < this.model.pairCount; i++) {
      if (!(this.gain[i] > 0)) continue;
      const tier = this.isNeedy(i) ? 1 / (1 + this.count[i]) : 0;
      let rank = this.posed.objective.followsWeakest ? -this.cell.rate[i] / pairs[i].weight : this.gain[i];
      if (tier > 0) rank = -this.posed.presolve.rates[i];
      if (tier < bestTier || (tier == bestTier && rank <= bestRank)) continue;
      chosen = i;
      bestTier = tier;
      bestRank = rank;
    }
    this.posed.work.spend(this.model.pairCount >> 1);
    return chosen;
  }

  /** Evens out the pair's powers, and weighs thinning them for one more channel. */
  private spread(i: i32): void {
    this.spreadOver[i] = this.count[i];
    this.thinning[i] = 0;
    this.relief[i] = 0;
    for (let j = 0; j < this.model.channelCount; j++) {
      if (!this.cell.holds(i, j)) continue;
      this.cell.change(i, j, this.count[i], true);
      this.relief[i] += this.cell.change(i, j, this.count[i] + 1, false);
      this.thinning[i] += this.cell.ownGain;
    }
  }

  private linkGain(i: i32, j: i32): f64 {
    const cell = this.cell;
    const presolve = this.posed.presolve;
    if (this.count[i] >= presolve.most[i] || !presolve.isUsable(i, j) || cell.holds(i, j) || !cell.hasRoom(j))
      return -Infinity;
    const others = cell.change(i, j, this.count[i] + 1, false);
    if (!cell.meetsFloor && !this.isNeedy(i)) return -Infinity;
    return others + this.relief[i] + cell.worth(i, this.thinning[i] + cell.ownGain);
  }

  private choose(i: i32): void {
    const channelCount = this.model.channelCount;
    const gains = this.linkGains.from(i * this.model.channelStride);
    let best = placeOfLargest(gains, channelCount);
    for (
      let fresh = -1;
      best >= 0 && best != fresh && !this.posed.work.expired;
      best = placeOfLargest(gains, channelCount)
    ) {
      gains[best] = this.linkGain(i, best);
      fresh = best;
      this.posed.work.spend(channelCount >> 4);
    }
    this.choice[i] = best;
    this.gain[i] = best < 0 ? 0 : this.lacksChannel(i) ? Infinity : gains[best];
  }

  private add(i: i32, j: i32): void {
    this.count[i] += 1;
    this.cell.change(i, j, this.count[i], true);
    this.posed.restriction.assign(j, i);
    if (this.count[i] >= tuning.SPREAD_GROWTH * this.spreadOver[i]) this.spread(i);
  }
}
