import { Reals, Records, records } from "../math/arrays";
import { add, greater, laneSum, splat, sub, where } from "../math/simd";
import { Offer, addRates, choosePowers, slideAlongFloor } from "./link-pricing";
import { Market } from "./market";

/** Prices one pair on all channels, with the precise logarithm: the step that every proof is built from. */
export class PairRow {
  /** On each channel, the better option's value and power. */
  readonly value: Reals;
  readonly power: Reals;
  /** The power on the channels that the last `surplus` counted. */
  spent: f64 = 0;
  readonly offers: Records<Offer>;

  constructor(private market: Market) {
    this.value = Reals.zeros(market.model.channelCount);
    this.offers = records<Offer>(market.model.channelStride >> 1);
    this.power = Reals.zeros(market.model.channelCount);
  }

  price(i: i32): void {
    const market = this.market;
    const model = market.model;
    const offers = this.offers;
    const pair = market.pairs[i];
    for (let j = 0, count = model.channelCount; j < count; j += 2) {
      const slot = model.slot(i, j);
      choosePowers(model.links[slot], market.pMax.two(2 * slot), pair, market.channels[j >> 1], offers[j >> 1]);
      slideAlongFloor(model.links[slot], pair, market.channels[j >> 1], offers[j >> 1]);
    }
    for (let j = 0, count = model.channelCount; j < count; j += 2) {
      const offer = offers[j >> 1];
      addRates(model.links[model.slot(i, j)], pair, offer, true);
      this.value.setTwo(j, greater(offer.quietValue, offer.loudValue));
      this.power.setTwo(j, where(f64x2.gt(offer.loudValue, offer.quietValue), offer.loudP, offer.quietP));
    }
  }

  /** sum_j max(least_j, value_j - pi_j) */
  surplus(pi: Reals, least: Reals): f64 {
    let sum = splat(0);
    let spent = splat(0);
    for (let j = 0, count = this.market.model.channelCount; j < count; j += 2) {
      const net = sub(this.value.two(j), pi.two(j));
      sum = add(sum, greater(least.two(j), net));
      spent = add(spent, v128.and(f64x2.gt(net, least.two(j)), this.power.two(j)));
    }
    this.spent = laneSum(spent);
    return laneSum(sum);
  }
}
