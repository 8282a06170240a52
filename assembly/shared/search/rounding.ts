// From the master's mixtures to allocations.
import { PosedProblem } from "../../decomposition/posed-problem";
import { Reals } from "../../math/arrays";
import * as tuning from "../../tuning";
import { Column } from "../column";
import { Domain } from "../domain";
import { LocalSearch } from "../local/local-search";
import { Network } from "../network";
import { Polish } from "../polish/polish";
import { Relaxation } from "./relaxation";

export class Rounding {
  private power: Reals;
  /** The work done before the root, and by rounding since. */
  private earlierWork: f64 = 0;
  private ownWork: f64 = 0;

  constructor(
    private posed: PosedProblem,
    private network: Network,
    private domain: Domain,
    private relaxation: Relaxation,
    private local: LocalSearch,
    private polish: Polish,
  ) {
    this.power = Reals.zeros(network.width);
  }

  start(): void {
    this.earlierWork = this.posed.work.done;
    this.ownWork = 0;
  }

  /** Whether rounding has had less than its share of the work, or has found nothing yet. */
  get isDue(): bool {
    return (
      !this.posed.incumbent.exists ||
      this.ownWork <= tuning.SHARED_ROUNDING_SHARE * (this.posed.work.done - this.earlierWork)
    );
  }

  /** Polishes the blended mixture. With `searches`, the local search also starts from it, and mends what a polish cannot. */
  round(accuracy: f64, searches: bool): void {
    const relaxation = this.relaxation;
    const before = this.posed.work.done;
    const value = this.posed.status.value;
    if (this.posed.work.expired) return;
    this.blendAll();
    this.polish.run(relaxation.prices, relaxation.size, accuracy);
    if (searches) {
      this.blendAll();
      this.local.improveCandidate();
      if (this.local.descent.value > value * (1 - tuning.WORTH_POLISHING))
        this.polish.run(relaxation.prices, relaxation.size, accuracy);
    }
    this.ownWork += this.posed.work.done - before;
  }

  private blendAll(): void {
    for (let j = 0; j < this.network.channelCount; j++) this.blend(j);
  }

  /** The mean of the columns that make the discrete choices with the largest share. It meets the floors, which are linear. */
  private blend(j: i32): void {
    const pool = this.relaxation.pool;
    const power = this.power;
    let leader = pool.at(j, 0);
    let most: f64 = 0;
    for (let c = 0; c < pool.count(j); c++) {
      let share: f64 = 0;
      for (let d = c; d < pool.count(j); d++)
        if (this.agree(pool.at(j, c), pool.at(j, d))) share += pool.at(j, d).share;
      if (!(share > most)) continue;
      most = share;
      leader = pool.at(j, c);
    }
    power.fill(0, this.network.width);
    for (let c = 0; c < pool.count(j); c++) {
      const column = pool.at(j, c);
      if (this.agree(leader, column)) power.addScaled(column.share / most, column.power, this.network.width);
    }
    this.domain.project(j, power);
    this.posed.incumbent.candidate.setChannel(j, power);
  }

  private agree(first: Column, second: Column): bool {
    const network = this.network;
    const hasLevels = network.model.levels.count > 0;
    const own = hasLevels ? first.power : first.activity.count;
    const other = hasLevels ? second.power : second.activity.count;
    for (let i = 0; i < network.pairCount; i++) if (own[i] != other[i] && network.isOnOff(i)) return false;
    return true;
  }
}
