// What the local search pays for the input T to each harvester. The best split is t = e / (T - e), and each unit of t loses
// the pair some worth L. So the input is worth -M / (T - e) with M = L e, which is also a barrier. Below a knee just above e,
// that curve follows its tangent, and M grows for as long as T stays there.
import { Reals } from "../../math/arrays";
import { clamp, larger, square } from "../../math/scalar";
import { add, div, greater, laneSum, mul, mulAdd, splat, sub } from "../../math/simd";
import { Model } from "../../model/model";
import * as tuning from "../../tuning";
import { LinkTerms } from "./link-terms";

export class EnergyMarket {
  /** For each pair, at the last `quote`: what a unit of input is worth, and half of how fast that falls. */
  private price: Reals;
  private bend: Reals;
  /** M, where the curve has its pole, and how far above that the knee lies. */
  private weight: Reals;
  private pole: Reals;
  private knee: Reals;
  /** The least L, which is what has grown. */
  private leastLoss: Reals;

  constructor(
    private model: Model,
    private input: Reals,
  ) {
    this.price = Reals.zeros(model.pairCount);
    this.bend = Reals.zeros(model.pairCount);
    this.weight = Reals.zeros(model.pairCount);
    this.pole = Reals.zeros(model.pairCount);
    this.knee = Reals.zeros(model.pairCount);
    this.leastLoss = Reals.zeros(model.pairCount);
    this.knee.fill(1, model.pairCount);
  }

  /** Puts each knee this share above its pole. With a fixed split, the knee lies at the input that is needed. */
  placeKnees(share: f64): void {
    for (let i = 0; i < this.model.pairCount; i++) {
      const pair = this.model.pairs[i];
      this.pole[i] = pair.hasFixedSplit ? pair.need(pair.fixedT) / (1 + share) : pair.minInput;
      this.knee[i] = pair.harvests ? share * this.pole[i] : 1;
    }
  }

  reset(unit: f64): void {
    this.placeKnees(tuning.KNEE);
    for (let i = 0; i < this.model.pairCount; i++) {
      this.leastLoss[i] = tuning.LEAST_SPLIT_LOSS * unit;
      this.weight[i] = this.leastLoss[i] * this.pole[i];
    }
  }

  /** Pair i's t for the present input, and at most that of the knee. */
  splitOf(i: i32): f64 {
    return this.pole[i] / larger(this.input[i] - this.pole[i], this.knee[i]);
  }

  /** The share of the input that pair i needs and does not get. */
  shortfall(i: i32): f64 {
    const pair = this.model.pairs[i];
    const need = pair.hasFixedSplit ? pair.need(pair.fixedT) : pair.minInput;
    return this.input[i] < need && pair.harvests ? 1 - this.input[i] / need : 0;
  }

  @inline isShort(i: i32): bool {
    return this.shortfall(i) > 0;
  }

  /** `loss` is L, as far as the pair's links tell. The least L stays between two shares of the pair's `fine`. */
  update(i: i32, loss: f64, fine: f64, margin: f64): void {
    const pole = this.pole[i];
    const beyondKnee = (this.input[i] - pole - this.knee[i]) / pole;
    const own = this.model.pairs[i].hasFixedSplit ? 0 : loss;
    const factor = beyondKnee < margin ? tuning.ENERGY_RISE : beyondKnee > 3 * margin ? tuning.ENERGY_FALL : 1;
    this.leastLoss[i] = clamp(
      factor * this.leastLoss[i],
      tuning.LEAST_SPLIT_LOSS * fine,
      tuning.MOST_SPLIT_LOSS * fine,
    );
    this.weight[i] = sqrt(this.weight[i] * larger(own, this.leastLoss[i]) * pole);
  }

  priceOf(i: i32): f64 {
    return this.weight[i] / square(larger(this.input[i] - this.pole[i], this.knee[i]));
  }

  /** Sets all prices for the present inputs. Under the knee, a price is taken to fall by the time that T gets there. */
  quote(): void {
    for (let i = 0; i < this.model.pairCount; i += 2) {
      const excess = sub(this.input.two(i), this.pole.two(i));
      const knee = this.knee.two(i);
      const above = greater(knee, excess);
      const price = div(this.weight.two(i), mul(above, above));
      this.price.setTwo(i, price);
      this.bend.setTwo(i, div(price, greater(above, sub(add(knee, knee), excess))));
    }
  }

  /** Gives a transmitter with these gains its energy terms. Receiver i, unless it is -1, also gets the link's own gain. */
  describe(link: LinkTerms<f64>, gains: Reals, i: i32, anchor: f64): void {
    let energy = splat(0);
    let bend = splat(0);
    for (let r = 0; r < this.model.pairCount; r += 2) {
      energy = mulAdd(this.price.two(r), gains.two(r), energy);
      bend = mulAdd(mul(this.bend.two(r), gains.two(r)), gains.two(r), bend);
    }
    link.energy = laneSum(energy) + (i < 0 ? 0 : this.price[i] * link.own);
    link.energyBend =
      link.energy > 0 ? (laneSum(bend) + (i < 0 ? 0 : this.bend[i] * square(link.own))) / link.energy : 0;
    link.anchor = anchor;
    link.bendsFrom = (tuning.LEAST_ENERGY_DIVISOR - 1) / larger(link.energyBend, f64.MIN_NORMAL_VALUE);
  }
}
