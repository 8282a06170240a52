// In a cell with many pairs, nearly every link is far from winning its channel. A link is priced again only once the
// prices have moved enough, since it was last priced, to bring it near. The estimate is no proof: the bound prices all.
import { Ints, Reals, Records, records } from "../math/arrays";
import { logOf, logOnePlus } from "../math/elementary";
import { larger, smaller } from "../math/scalar";
import { add, greater, splat, sub } from "../math/simd";
import { Model } from "../model/model";
import { Market } from "../pricing/market";
import { PricePoint } from "../pricing/price-point";

/** With fewer pairs than this, the bookkeeping costs more than it saves. */
export const SHORTLIST_PAIRS = 20;

/** A pair's terms at the last pass. */
@unmanaged
class Seen {
  w: f64;
  k: f64;
  sigma: f64;
  s: f64;
}

export class Shortlist {
  private model: Model;
  /** How far, over all passes, the values of a pair's links and of a channel's can have risen. */
  private pairRise: Reals;
  private channelRise: Reals;
  /** Each link's last value, less both rises at that time; two for each slot of the model's links. */
  private ceilings: Reals;
  private seen: Records<Seen>;
  private seenEnergy: Reals;
  /** The pair that was best on each channel. */
  readonly leader: Ints;

  constructor(private market: Market) {
    const model = market.model;
    this.model = model;
    this.pairRise = Reals.zeros(model.pairCount);
    this.channelRise = Reals.zeros(model.channelCount);
    this.ceilings = Reals.zeros(model.pairCount * model.channelStride);
    this.seen = records<Seen>(model.pairCount);
    this.seenEnergy = Reals.zeros(model.channelCount);
    this.leader = Ints.zeros(model.channelStride);
  }

  /** Lists every link again. The domain may narrow without this, but not widen. */
  forget(): void {
    this.ceilings.fill(Infinity, this.model.pairCount * this.model.channelStride);
  }

  /** Notes the market's new prices. A link spends at most about w on its power, so k p falls by at most w ln(k0 / k). */
  follow(point: PricePoint): void {
    const model = this.model;
    const energy = this.market.energy;
    for (let i = 0; i < model.pairCount; i++) {
      const seen = this.seen[i];
      const gain = model.pairs[i].bestGain;
      const w = 1 + point.prices.rate[i];
      const k = point.prices.budget[i] - energy.pair[i] - energy.received[i] * gain;
      const s = 1 + point.anchor[i];
      let rise = larger(0, w - seen.w) * logOnePlus(gain) + larger(0, point.prices.count[i] - seen.sigma);
      if (k < seen.k) rise += k > 0 ? smaller(seen.k - k, 1.2 * w * logOf(seen.k, k)) : seen.k - k;
      if (s < seen.s) rise += w * logOf(seen.s, s);
      this.pairRise[i] += rise;
      seen.w = w;
      seen.k = k;
      seen.sigma = point.prices.count[i];
      seen.s = s;
    }
    for (let j = 0; j < model.channelCount; j++) {
      this.channelRise[j] += larger(0, this.seenEnergy[j] - energy.user[j]);
      this.seenEnergy[j] = energy.user[j];
    }
  }

  /** Lists the pairs that may be worth `least` on channel j or j + 1, and returns their number. */
  list(j: i32, least: v128, listed: Ints): i32 {
    const ceilings = this.ceilings.from(2 * this.model.slot(0, j));
    const pairRise = this.pairRise;
    const bar = sub(least, this.channelRise.two(j));
    let count = 0;
    for (let i = 0, pairs = this.model.pairCount; i < pairs; i++) {
      listed[count] = i;
      count += <i32>v128.any_true(f64x2.ge(add(ceilings.two(2 * i), splat(pairRise[i])), bar));
    }
    return count;
  }

  /** A link that cannot be used counts as worth 0, so that it is looked at again some time. */
  @inline note(i: i32, j: i32, value: v128): void {
    const rise = add(splat(this.pairRise[i]), this.channelRise.two(j));
    this.ceilings.setTwo(2 * this.model.slot(i, j), sub(greater(splat(0), value), rise));
  }
}
