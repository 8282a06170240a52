import { Reals, Records, records } from "../math/arrays";
import { larger } from "../math/scalar";
import { splat } from "../math/simd";
import { EnergyPrices } from "../model/energy-prices";
import { Model } from "../model/model";
import { Rows } from "../model/rows";
import { Domain } from "./domain";
import { ChannelTerms, PairTerms } from "./link-pricing";

/** The current domain and prices, laid out for the pricing kernel. */
export class Market {
  readonly domain: Domain;
  readonly energy: EnergyPrices;
  readonly pairs: Records<PairTerms>;
  readonly channels: Records<ChannelTerms>;
  /** Each link's largest power, or -1 where it is not allowed; two for each slot of the model's links. */
  readonly pMax: Reals;
  /** The fewest channels that each pair can meet its rate floor on. */
  readonly leastChannels: Reals;
  /** The restrictions of two baselines: exactly one channel a pair, and one split for all. */
  oneChannelEach: bool = false;
  sharedSplit: bool = false;
  /** A quarter of a good link's rate in nats, and at most 1: the unit of the smoothing and of the prices. */
  unit: f64 = 1;

  constructor(readonly model: Model) {
    this.domain = new Domain(model);
    this.energy = new EnergyPrices(model);
    this.pairs = records<PairTerms>(model.pairCount);
    this.channels = records<ChannelTerms>(model.channelStride >> 1);
    this.pMax = Reals.zeros(model.channelStride * model.pairCount);
    this.leastChannels = Reals.zeros(model.pairCount);
  }

  /** Errors in the prices add up over channels, so tolerances grow with the cell by this factor. */
  @inline get sizeFactor(): f64 {
    return larger(1, <f64>this.model.channelCount / 30);
  }

  @inline get pairsPerSplit(): i32 {
    return this.sharedSplit ? this.model.pairCount : 1;
  }

  /** Call after any change to channel j in the domain. */
  refresh(j: i32): void {
    const model = this.model;
    const domain = this.domain;
    const room = domain.qHigh[j] - model.userFloor[j];
    const exists = j < model.channelCount && room >= 0;
    for (let i = 0; i < model.pairCount; i++) {
      const u = model.link(i, j).u;
      const allowed = exists && model.pairs[i].served && domain.allows(i, j);
      this.pMax[2 * model.slot(i, j) + (j & 1)] = allowed ? (u > room ? room / u : 1) : -1;
    }
    const channels = this.channels[j >> 1];
    channels.v = model.userFloor.two(j & ~1);
    channels.qLow = domain.qLow.two(j & ~1);
    channels.qHigh = domain.qHigh.two(j & ~1);
  }

  open(): void {
    this.domain.open();
    for (let j = 0; j < this.model.channelStride; j++) this.refresh(j);
  }

  /** Each served pair gets exactly one channel. */
  allowOneChannelEach(): void {
    this.oneChannelEach = true;
    for (let i = 0; i < this.model.pairCount; i++) if (this.model.pairs[i].served) this.leastChannels[i] = 1;
  }

  /** All pairs share one t, which must suit the neediest. */
  shareSplit(): void {
    const ranges = this.domain.splits;
    let low: f64 = 0;
    let high: f64 = 0;
    for (let i = 0; i < this.model.pairCount; i++) {
      low = larger(low, ranges.low[i]);
      high = larger(high, ranges.high[i]);
    }
    ranges.low.fill(low, this.model.pairCount);
    ranges.high.fill(high, this.model.pairCount);
    this.sharedSplit = true;
  }

  moveTo(target: Domain, scratch: Domain): void {
    scratch.copy(this.domain);
    this.domain.copy(target);
    for (let j = 0; j < this.model.channelCount; j++) if (!target.sameChannel(scratch, j)) this.refresh(j);
  }

  @inline largestPower(i: i32, j: i32): f64 {
    return this.pMax[2 * this.model.slot(i, j) + (j & 1)];
  }

  /** Sets all terms but each pair's s. */
  setPrices(prices: Rows): void {
    const model = this.model;
    const energy = this.energy;
    energy.update(prices.harvest);
    for (let j = 0; j < model.channelStride; j += 2) this.channels[j >> 1].d = energy.user.two(j);
    for (let i = 0; i < model.pairCount; i++) {
      const pair = this.pairs[i];
      pair.w = splat(1 + prices.rate[i]);
      pair.cost = splat(prices.budget[i] - energy.pair[i]);
      pair.ownEnergy = splat(energy.received[i]);
      pair.sigma = splat(prices.count[i]);
      pair.gamma = splat(model.pairs[i].linkFloor);
    }
  }

  /** Rates count at t; the link floors count at `floorT`, which relaxes them if it is smaller. */
  @inline setSplit(i: i32, t: f64, floorT: f64): void {
    this.pairs[i].s = splat(1 + t);
    this.pairs[i].sFloor = splat(1 + floorT);
  }
}
