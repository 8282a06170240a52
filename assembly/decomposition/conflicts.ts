import { Reals } from "../math/arrays";
import { Model } from "../model/model";
import { Rows } from "../model/rows";

/** Which floors stand in the way. Each dead end of a search shares a score of 1 among them, by their multipliers. */
export class Conflicts {
  readonly harvest: Reals;
  readonly rate: Reals;

  constructor(private model: Model) {
    this.harvest = Reals.zeros(model.pairCount);
    this.rate = Reals.zeros(model.pairCount);
  }

  clear(): void {
    this.harvest.fill(0, this.model.pairCount);
    this.rate.fill(0, this.model.pairCount);
  }

  /** `weights` are those of the pairs' rates in the objective, and `leastChannels` what each pair must have. */
  note(multipliers: Rows, weights: Reals, leastChannels: Reals): void {
    const count = this.model.pairCount;
    let total: f64 = 0;
    for (let i = 0; i < count; i++)
      total += multipliers.harvest[i] + this.rateWorth(multipliers, weights, leastChannels, i);
    if (!(total > 0 && total < Infinity)) return;
    for (let i = 0; i < count; i++) {
      this.harvest[i] += multipliers.harvest[i] / total;
      this.rate[i] += this.rateWorth(multipliers, weights, leastChannels, i) / total;
    }
  }

  /** What pair i's rate floor, and the channels that it implies, are worth in nats. */
  private rateWorth(multipliers: Rows, weights: Reals, leastChannels: Reals, i: i32): f64 {
    return (
      (weights[i] + multipliers.rate[i]) * this.model.pairs[i].minRate + max(0, multipliers.count[i]) * leastChannels[i]
    );
  }
}
