import { PosedProblem } from "../../decomposition/posed-problem";
import { Reals } from "../../math/arrays";
import { Random } from "../../math/random";
import { larger } from "../../math/scalar";
import { Model } from "../../model/model";
import * as tuning from "../../tuning";
import { Descent } from "./descent";

/** The allocation where pairs share channels: descents from several starts. */
export class LocalSearch {
  readonly descent: Descent;
  private model: Model;
  private random: Random;
  private usable: Reals;

  constructor(private posed: PosedProblem) {
    const random = new Random();
    this.model = posed.model;
    this.random = random;
    this.descent = new Descent(posed, random);
    this.usable = Reals.zeros(posed.model.pairCount);
  }

  /** After the presolve. */
  start(): void {
    this.random.restart();
    this.descent.isThorough = false;
    this.descent.editor.terms.start();
    this.descent.prices.reset();
  }

  /** One descent from a start of its own. */
  run(): void {
    const descent = this.descent;
    const isDense = this.spreadEvenly(true);
    descent.begin(false);
    descent.offer();
    if (this.posed.objective.isFair && this.model.channelCount > 1) {
      this.spreadEvenly(false);
      descent.begin(false);
    } else if (isDense) descent.thinOut();
    this.placeNeedy();
    this.descend();
  }

  /** One descent from the incumbent's candidate. */
  improveCandidate(): void {
    const descent = this.descent;
    descent.point.copy(this.posed.incumbent.candidate);
    descent.begin(this.model.levels.count > 0);
    this.descend();
  }

  explore(budget: f64): void {}

  private descend(): void {
    const descent = this.descent;
    descent.run(tuning.PATIENCE);
    if (this.model.levels.count > 0 && !descent.editor.terms.onLevels) {
      descent.editor.terms.onLevels = true;
      descent.prices.margin = this.model.harvesterCount == 0 ? 0 : tuning.FLOOR_MARGIN;
      descent.run(tuning.PATIENCE);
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
      for (let i = 0; i < model.pairCount; i++) count += <i32>presolve.isUsable(i, j);
      point.leaveIdle(j);
      for (let i = 0, end = point.first(j); i < model.pairCount && (isForced || (all && count <= model.places)); i++) {
        if (!presolve.isUsable(i, j) || (usable[i] > presolve.most[i] && !isForced)) continue;
        end = point.append(j, end, i, 1 / usable[i]);
        point.q[j] = 0;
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
      for (let i = 0; i < this.model.pairCount && !this.posed.work.expired; i++) {
        most = larger(most, presolve.least[i]);
        if (descent.prices.totals.count[i] < presolve.least[i]) descent.transfers.add(i);
      }
    }
  }
}
