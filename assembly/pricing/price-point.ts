import { Reals } from "../math/arrays";
import { Model } from "../model/model";
import { Rows } from "../model/rows";

/** Where a price search stands: all that a child node needs to start from its parent. */
export class PricePoint {
  readonly prices: Rows;
  /** The t0 at which each pair's links are priced. */
  readonly anchor: Reals;
  /** n = -dR / d ln s at the anchor. The pair's rate at another t is taken as R - n ln((1 + t) / (1 + t0)). */
  readonly sensitivity: Reals;

  constructor(private model: Model) {
    this.prices = new Rows(model.pairStride);
    this.anchor = Reals.zeros(model.pairCount);
    this.sensitivity = Reals.zeros(model.pairCount);
  }

  /** N = sum w n, and M = sum mu, over a run of pairs that share one t. */
  @inline rateWeight(first: i32, run: i32): f64 {
    let sum: f64 = 1e-100;
    for (let i = first; i < first + run; i++) sum += (1 + this.prices.rate[i]) * this.sensitivity[i];
    return sum;
  }

  @inline harvestWeight(first: i32, run: i32): f64 {
    let sum: f64 = 0;
    for (let i = first; i < first + run; i++) sum += this.prices.harvest[i];
    return sum;
  }

  copy(source: PricePoint): void {
    this.prices.copy(source.prices);
    this.anchor.copy(source.anchor, this.model.pairCount);
    this.sensitivity.copy(source.sensitivity, this.model.pairCount);
  }
}
