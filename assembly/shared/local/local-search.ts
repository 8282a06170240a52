import { FAINT } from "../../allowances";
import { PosedProblem } from "../../decomposition/posed-problem";
import { Reals } from "../../math/arrays";
import { Random } from "../../math/random";
import { larger, smaller, square } from "../../math/scalar";
import { placeOfLargest } from "../../math/select";
import { Model } from "../../model/model";
import * as tuning from "../../tuning";
import { Descent } from "./descent";

/** The allocation where pairs share channels: descents from several starts. */
export class LocalSearch {
  readonly descent: Descent;
  private model: Model;
  private random: Random;
  private usable: Reals;
  /** What each link is worth alone, until a descent has started from it; and how many have. */
  private untried: Reals;
  private singleStarts: i32 = 0;

  constructor(private posed: PosedProblem) {
    const random = new Random();
    this.model = posed.model;
    this.random = random;
    this.descent = new Descent(posed, random);
    this.untried = Reals.zeros(posed.model.pairCount);
    this.usable = Reals.zeros(posed.model.pairCount);
  }

  /** After the presolve. */
  start(): void {
    this.random.restart();
    this.descent.isThorough = false;
    this.descent.editor.terms.start();
    this.descent.prices.reset();
    this.descent.leastMissed = Infinity;
    this.singleStarts = 0;
    for (let i = 0; i < this.model.pairCount; i++) {
      this.untried[i] =
        this.posed.presolve.most[i] > 0 ? this.model.pairs[i].weight * this.posed.presolve.rates[i] : -Infinity;
    }
  }

  /** A descent from a start of its own, and on a single channel a few from single links. */
  run(): void {
    const descent = this.descent;
    const isDense = this.spreadEvenly(true);
    descent.begin(false);
    descent.offer();
    if (this.posed.objective.isFair && this.model.channelCount > 1) {
      this.spreadEvenly(false);
      descent.begin(false);
    } else if (isDense) descent.thinOut();
    this.descend(tuning.PATIENCE);
    this.startFromSingleLinks(tuning.FIRST_SINGLE_STARTS);
  }

  /** One descent from the incumbent's candidate. */
  improveCandidate(): void {
    this.descent.point.copy(this.posed.incumbent.candidate);
    this.descent.begin(this.model.levels.count > 0);
    this.descend(tuning.KICK_PATIENCE);
  }

  /** Goes on until `budget` is spent: each descent starts from the best allocation after a random kick. */
  explore(budget: f64): void {
    const descent = this.descent;
    const incumbent = this.posed.incumbent;
    const work = this.posed.work;
    const hadAllocation = incumbent.exists;
    descent.isThorough = true;
    for (const end = work.done + budget; work.done < end && !work.expired && incumbent.exists == hadAllocation;) {
      if (incumbent.exists) descent.point.copy(incumbent.best);
      else if (this.random.uniform() < tuning.FRESH_STARTS) {
        descent.prices.reset();
        this.spreadEvenly(false);
      } else if (descent.leastMissed < Infinity && this.random.uniform() < tuning.RETURNS)
        descent.point.copy(descent.nearest);
      descent.prices.calmDown(incumbent.exists);
      descent.prices.energy.placeKnees(tuning.KNEE * <f64>(1 << this.random.below(tuning.KNEE_DOUBLINGS)));
      this.kick();
      descent.begin(this.model.levels.count > 0 && this.random.uniform() < tuning.KICKS_ON_LEVELS);
      this.descend(tuning.KICK_PATIENCE);
    }
  }

  /**
   * Where few of a channel's links are on, the first of them decides the rest, and a descent is cheap. So with n of K links on,
   * up to `effort` K / n^2 descents each start from one link alone.
   */
  startFromSingleLinks(effort: f64): void {
    const model = this.model;
    const descent = this.descent;
    const incumbent = this.posed.incumbent;
    if (model.channelCount > 1 || !incumbent.exists || this.posed.restriction.forces(0)) return;
    const count = smaller(<f64>model.pairCount, (effort * <f64>model.pairCount) / square(<f64>incumbent.best.end(0)));
    for (; <f64>(this.singleStarts + 1) <= count && !this.posed.work.expired; this.singleStarts++) {
      const i = placeOfLargest(this.untried, model.pairCount);
      if (i < 0) return;
      this.untried[i] = -Infinity;
      this.giveAlone(i, 0, 1);
      descent.begin(model.levels.count > 0);
      this.descend(tuning.KICK_PATIENCE);
    }
  }

  /** Takes a few pairs off their channels, and gives one channel to a random pair alone. */
  private kick(): void {
    const model = this.model;
    const restriction = this.posed.restriction;
    const cleared = this.random.below(model.channelCount);
    const first = this.random.below(model.pairCount);
    if (
      this.random.uniform() < tuning.CLEARING_KICKS &&
      !restriction.forces(cleared) &&
      this.posed.presolve.isUsable(first, cleared)
    ) {
      const count = this.descent.prices.totals.count[first];
      if (count >= this.posed.presolve.most[first]) this.takeOff(first);
      this.giveAlone(first, cleared, 1 / larger(1, count));
    }
    for (let left = 1 + this.random.below(tuning.MOST_KICKED_PAIRS); left > 0; left--) {
      const i = this.random.below(model.pairCount);
      if (i != this.descent.editor.terms.lockedPair) this.takeOff(i);
    }
  }

  private takeOff(i: i32): void {
    const point = this.descent.point;
    for (let j = 0; j < this.model.channelCount; j++) {
      const place = point.find(i, j);
      if (place >= 0 && !this.posed.restriction.forces(j)) point.remove(j, place);
    }
  }

  private giveAlone(i: i32, j: i32, p: f64): void {
    this.descent.point.assign(j, i, p, 0);
    this.descent.editor.terms.lockedPair = i;
    this.descent.editor.terms.lockedChannel = j;
  }

  /** With levels, a descent between them is followed by one on them. */
  private descend(patience: i32): void {
    const descent = this.descent;
    this.placeNeedy();
    descent.run(patience);
    if (descent.isRelaxed) {
      descent.enterLevels();
      descent.run(patience);
    }
    descent.finish();
  }

  /**
   * Turns on the sub-links that must be, and with `all` every other that the limits on counts are sure to allow. Each pair
   * spreads its budget evenly. Tells whether any link is on.
   */
  private spreadEvenly(all: bool): bool {
    const model = this.model;
    const presolve = this.posed.presolve;
    const point = this.descent.point;
    const usable = this.usable;
    let any = false;
    for (let i = 0; i < model.pairCount; i++) {
      usable[i] = 0;
      for (let j = 0; j < model.channelCount; j++) usable[i] += <f64>presolve.isUsable(i, j);
    }
    for (let j = 0; j < model.channelCount; j++) {
      const isForced = this.posed.restriction.forces(j);
      let count = 0;
      let load: f64 = 0;
      for (let i = 0; i < model.pairCount; i++) count += <i32>presolve.isUsable(i, j);
      point.leaveIdle(j);
      for (let i = 0, end = point.first(j); i < model.pairCount && (isForced || (all && count <= model.places)); i++) {
        if (!presolve.isUsable(i, j) || (usable[i] > presolve.most[i] && !isForced)) continue;
        // Each pair also takes no more than an even share of what the user can bear.
        const p = smaller(1 / usable[i], (1 - model.userFloor[j]) / (<f64>count * model.link(i, j).u));
        end = point.append(j, end, i, larger(FAINT, p));
        load += model.link(i, j).u * p;
        point.q[j] = smaller(1, model.userFloor[j] + load);
        any = true;
      }
    }
    return any;
  }

  /** Gives each pair the channels that it must have, one at a time, as a greedy colouring would. */
  private placeNeedy(): void {
    const descent = this.descent;
    const presolve = this.posed.presolve;
    for (let turn: f64 = 0, most: f64 = 1; turn < most && this.model.channelCount > 1; turn += 1) {
      const first = descent.isThorough ? this.random.below(this.model.pairCount) : 0;
      for (let k = 0; k < this.model.pairCount && !this.posed.work.expired; k++) {
        const i = (first + k) % this.model.pairCount;
        most = larger(most, presolve.least[i]);
        if (descent.prices.totals.count[i] < presolve.least[i]) descent.transfers.add(i);
      }
    }
  }
}
