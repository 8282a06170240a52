import { Terms } from "../linear/terms";
import { Reals } from "../math/arrays";
import { logOf } from "../math/elementary";
import { larger, smaller } from "../math/scalar";
import { Rows } from "../model/rows";
import { Fair, LEAST_VALUE } from "./fair";

/** The weighted geometric mean of the rates. Its utility is sum K_i ln y_i, with K_i = K w_i / sum w. */
export class ProportionalFair extends Fair {
  value(rates: Reals, powers: Reals): f64 {
    let logs: f64 = 0;
    let weights: f64 = 0;
    for (let i = 0; i < this.model.pairCount; i++) {
      const pair = this.model.pairs[i];
      if (!pair.served) continue;
      if (!(rates[i] > LEAST_VALUE)) return 0;
      logs += pair.weight * logOf(rates[i], 1);
      weights += pair.weight;
    }
    return weights > 0 ? Math.exp(logs / weights) : 0;
  }

  start(prices: Rows, rates: Reals, powers: Reals): void {
    super.start(prices, rates, powers);
    for (let i = 0; i < this.model.pairCount; i++) {
      if (this.model.pairs[i].served) prices.rate[i] = this.shareOf(i) / larger(rates[i], 1e-6 * this.K);
    }
  }

  /** y_i = K_i / nu_i, or the rate floor. */
  demand(prices: Rows): f64 {
    let sum: f64 = 0;
    for (let i = 0; i < this.model.pairCount; i++) {
      const pair = this.model.pairs[i];
      this.demands[i] = 0;
      if (!pair.served) continue;
      if (!(prices.rate[i] > LEAST_VALUE)) return Infinity;
      const y = larger(larger(this.shareOf(i) / prices.rate[i], pair.minRate), LEAST_VALUE);
      this.demands[i] = y;
      sum += this.shareOf(i) * logOf(y, 1) - prices.rate[i] * y;
    }
    return sum;
  }

  addCurvature(prices: Rows, terms: Terms): void {
    for (let i = 0; i < this.model.pairCount; i++) {
      const y = this.demands[i];
      if (y > this.model.pairs[i].minRate) terms.add(y / prices.rate[i], i, 0, 0, 0, 0, 1);
    }
  }

  roundingLoss(prices: Rows, i: i32, rate: f64): f64 {
    const y = this.demands[i];
    return super.roundingLoss(prices, i, rate) * (y > this.model.pairs[i].minRate ? smaller(1, rate / y) : 1);
  }

  @inline private shareOf(i: i32): f64 {
    return (this.K * this.model.pairs[i].weight) / this.totalWeight;
  }
}
