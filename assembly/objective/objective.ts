// Every method works with a weighted sum of rates, less a cost of power:
//
//   score = sum_i (weight_i + nu_i) R_i - eta (power consumed) + max over y of [utility(y) - nu . y],   y >= the rate floors
//
// An objective supplies the weights, eta and the utility, and converts between that score and its own value. The
// defaults here are those of a linear objective, with no utility.
import { Terms } from "../linear/terms";
import { Reals } from "../math/arrays";
import { Model } from "../model/model";
import { Rows } from "../model/rows";
import * as tuning from "../tuning";

export abstract class Objective {
  /** A rate's weight before nu, and the y of the last `demand`. */
  readonly weights: Reals;
  readonly demands: Reals;
  /** Whether the value is 0 unless every pair has a rate. Then nu is a rate's whole weight. */
  isFair: bool = false;
  /** Whether the weakest pair alone sets the value. */
  followsWeakest: bool = false;
  /** How fast a rate's worth falls as it passes what is demanded of it: -d ln nu / d ln R. */
  stiffness: f64 = tuning.STIFFNESS;
  /** A quarter of a good sub-link's worth in score, and at most 1: the scale of smoothing and of multipliers. */
  unit: f64 = 1;

  constructor(protected model: Model) {
    this.weights = Reals.zeros(model.pairCount);
    this.demands = Reals.zeros(model.pairCount);
  }

  /** The pairs' part of the value, from each pair's rate and its sum of p. It rises with rates, and falls with powers. */
  abstract value(rates: Reals, powers: Reals): f64;

  /** Sets the weights, and the first nu and eta, from a guess at the rates and powers. */
  start(multipliers: Rows, rates: Reals, powers: Reals): void {
    for (let i = 0; i < this.model.pairCount; i++) this.weights[i] = this.model.pairs[i].weight;
  }

  /** Sets `demands` to the best y, and returns the part of the score that no link bears on. */
  demand(multipliers: Rows): f64 {
    for (let i = 0; i < this.model.pairCount; i++) this.demands[i] = this.model.pairs[i].minRate;
    return -multipliers.rate.dot(this.demands, this.model.pairCount);
  }

  /** Adds -dy / dnu, at the last `demand`. */
  addCurvature(multipliers: Rows, terms: Terms): void {}

  /** No allocation of this value or more has a lower score. */
  scoreOf(value: f64, multipliers: Rows): f64 {
    return value;
  }

  /** No allocation of this score or less has a higher value. */
  valueOf(score: f64, multipliers: Rows): f64 {
    return score;
  }

  /** d score / d ln value: what a relative tolerance is multiplied by. */
  size(value: f64): f64 {
    return abs(value);
  }

  /** Makes the two conversions tight at this value. Tells whether that changed the multipliers. */
  aim(multipliers: Rows, value: f64): bool {
    return false;
  }

  /** The likely value of a point with this score and these powers. */
  estimate(score: f64, multipliers: Rows, powers: Reals): f64 {
    return this.valueOf(score, multipliers);
  }

  /** sum w R over the served pairs */
  protected weightedSum(rates: Reals): f64 {
    let sum: f64 = 0;
    for (let i = 0; i < this.model.pairCount; i++) {
      if (this.model.pairs[i].served) sum += this.model.pairs[i].weight * rates[i];
    }
    return sum;
  }
}
