import { LEAST_LINK_WEIGHT } from "../../allowances";
import { Records, records } from "../../math/arrays";
import { larger } from "../../math/scalar";
import { EnergyPrices } from "../../model/energy-prices";
import { Model } from "../../model/model";
import { Rows } from "../../model/rows";
import { Objective } from "../../objective/objective";
import { Domain } from "../domain";
import { PairTerms } from "./two-links";

/** The coefficients that multipliers give each sub-link in the Lagrangian, over one domain. */
export class LinkPrices {
  readonly energy: EnergyPrices;
  readonly pairs: Records<PairTerms>;

  constructor(
    readonly model: Model,
    readonly domain: Domain,
  ) {
    this.energy = new EnergyPrices(model);
    this.pairs = records<PairTerms>(model.pairCount);
  }

  /** Sets all terms but those of the receivers. A proof must not set them `inSingle` precision. */
  set(multipliers: Rows, objective: Objective, inSingle: bool = false): void {
    const model = this.model;
    const energy = this.energy;
    energy.update(multipliers.harvest, inSingle);
    for (let i = 0; i < model.pairCount; i++) {
      const terms = this.pairs[i];
      const pair = model.pairs[i];
      terms.w = larger(objective.weights[i] + multipliers.rate[i], LEAST_LINK_WEIGHT);
      terms.cost = multipliers.budget[i] + multipliers.power * pair.drain - energy.pair[i];
      terms.ownEnergy = energy.received[i];
      terms.sigma = multipliers.count[i];
    }
  }

  /** Rates count at t. The sub-links' floors count at the domain's lowest t, which relaxes them. */
  setSplit(i: i32, t: f64): void {
    const receiver = this.model.receiver(i);
    const terms = this.pairs[i];
    const low = this.domain.splits.low[i];
    terms.s = receiver.noise(t);
    terms.factor = receiver.rateFactor(t);
    terms.sFloor = receiver.noise(low);
    terms.gamma = receiver.linkFloor(low, this.domain.most[i] <= 1);
  }

  /** What the channels are worth when all are idle. Links' values are counted from there. */
  idleValue(): f64 {
    return this.energy.user.dot(this.domain.qHigh, this.model.channelCount) + this.model.idleUserValue;
  }
}
