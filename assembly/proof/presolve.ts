// Tests each device alone, with all else in its favour. What fails here fails in every allocation.
import { Reals, Records, records } from "../math/arrays";
import { larger, smaller } from "../math/scalar";
import { splat } from "../math/simd";
import { Model } from "../model/model";
import { LEAST_GAIN } from "../model/scaling";
import { Rows } from "../model/rows";
import { Market } from "../pricing/market";
import { PairRow } from "../pricing/pair-row";

/** What a pair cannot reach even alone. */
export enum Obstacle {
  None,
  Harvest,
  LinkRate,
  Rate,
}

/** Covers the rounding in a sum of up to a million terms. */
const GENEROUS: f64 = 1 + 1e-10;
/** Where s is this many times the best gain, rates and 1 / t are lost in the bound's allowance for rounding. */
const SILENT_SPLIT: f64 = 1e15;
const BISECTIONS = 8;
const FINE_BISECTIONS = 40;

@unmanaged
export class Finding {
  /** The most that the pair can reach: T for `Harvest`, and otherwise nats. */
  attainable: f64;
  obstacle: Obstacle;
  private padding: i32;
}

export class Presolve {
  readonly findings: Records<Finding>;
  /** A crude bound on the sum rate, ln(1 + x) <= x, that is exactly 0 where no link has a gain. */
  rateCeiling: f64 = 0;
  private model: Model;
  private row: PairRow;
  private noPrices: Rows;
  private most: Reals;
  private least: Reals;
  private ones: Reals;

  constructor(private market: Market) {
    const model = market.model;
    this.model = model;
    this.findings = records<Finding>(model.pairCount);
    this.row = new PairRow(market);
    this.noPrices = new Rows(model.pairStride);
    this.most = Reals.zeros(model.pairCount);
    this.least = Reals.zeros(model.pairCount);
    this.ones = Reals.zeros(model.pairCount);
  }

  /** Opens the market, sets its split ranges and least channel counts, and tells whether no obstacle was found. */
  run(): bool {
    const model = this.model;
    const market = this.market;
    let clear = true;
    let channelsNeeded: f64 = 0;
    market.open();
    market.setPrices(this.noPrices);
    this.boundReceived();
    for (let j = 0; j < model.channelCount; j++) if (model.userFloor[j] > 1) clear = false;
    this.rateCeiling = 0;
    for (let i = 0; i < model.pairCount; i++) {
      market.leastChannels[i] = 0;
      this.findings[i].obstacle = Obstacle.None;
      if (this.limitSplit(i) && model.pairs[i].served) this.limitRate(i);
      if (this.findings[i].obstacle != Obstacle.None) clear = false;
      channelsNeeded += market.leastChannels[i];
    }
    return clear && channelsNeeded <= <f64>model.channelCount;
  }

  /** T is least with silent pairs and every user on its floor, and most with everyone at full power. */
  private boundReceived(): void {
    const model = this.model;
    this.least.fill(0, model.pairCount);
    this.ones.fill(0, model.pairCount);
    model.addReceived(model.userFloor, this.ones, this.least);
    for (let i = 0; i < model.pairCount; i++) {
      this.ones[i] = model.pairs[i].served && model.channelCount > 0 ? 1 : 0;
      this.most[i] = this.ones[i] * model.pairs[i].bestGain;
    }
    model.addReceived(this.market.domain.qHigh, this.ones, this.most);
  }

  /** The best split for given powers has t = e / (T - e), so the limits of T confine t. */
  private limitSplit(i: i32): bool {
    const pair = this.model.pairs[i];
    const ranges = this.market.domain.splits;
    const e = pair.minInput;
    const most = GENEROUS * this.most[i];
    const least = this.least[i] / GENEROUS;
    ranges.low[i] = ranges.high[i] = 0;
    if (e == 0) return true;
    if (most <= e) return this.find(i, Obstacle.Harvest, most);
    let high = SILENT_SPLIT * larger(1, pair.bestGain);
    if (least > e) high = smaller(high, e / (least - e));
    // The pair's rate, and each link's SINR, are at most a / s.
    if (pair.minRate > 0) high = smaller(high, (GENEROUS * pair.bestGain) / larger(pair.minRate, pair.linkFloor) - 1);
    ranges.low[i] = e / (most - e);
    ranges.high[i] = larger(high, ranges.low[i]);
    return true;
  }

  private find(i: i32, obstacle: Obstacle, attainable: f64): bool {
    this.findings[i].obstacle = obstacle;
    this.findings[i].attainable = attainable;
    return false;
  }

  private limitRate(i: i32): void {
    const pair = this.model.pairs[i];
    const t = this.market.domain.splits.low[i];
    this.market.setSplit(i, t, t);
    const best = this.bestValue(i, 0);
    if (best > -Infinity && pair.bestGain > LEAST_GAIN) this.rateCeiling += (GENEROUS * pair.bestGain) / (1 + t);
    if (pair.minRate == 0) return;
    this.market.leastChannels[i] = 1;
    if (best == -Infinity) {
      this.market.pairs[i].gamma = splat(0);
      this.find(i, Obstacle.LinkRate, pair.bestGain > LEAST_GAIN ? larger(0, this.bestValue(i, 0)) : 0);
    } else if (best * GENEROUS < pair.minRate) {
      this.countChannels(i);
    }
  }

  /** Prices pair i's links at a budget price lambda alone, and returns the best value. */
  private bestValue(i: i32, lambda: f64): f64 {
    this.market.pairs[i].cost = splat(lambda);
    this.row.price(i);
    let best = -Infinity;
    for (let j = 0; j < this.model.channelCount; j++) best = larger(best, this.row.value[j]);
    return best;
  }

  /**
   * For any lambda >= 0, the rate on m channels is at most lambda + the m largest values. Bisection looks for the
   * lambda that asks for the most channels, or shows that all of them are too few.
   */
  private countChannels(i: i32): void {
    const minRate = this.model.pairs[i].minRate;
    const value = this.row.value;
    let needed = 2;
    let attainable = Infinity;
    let low: f64 = 0;
    let high = smaller(minRate, <f64>this.model.channelCount);
    for (let round = 0; round < (attainable < minRate ? FINE_BISECTIONS : BISECTIONS); round++) {
      const lambda = 0.5 * (low + high);
      let rate = lambda;
      let power: f64 = 0;
      let count = 0;
      this.bestValue(i, lambda);
      while (count < needed || rate * GENEROUS < minRate) {
        let top = 0;
        for (let j = 1; j < this.model.channelCount; j++) if (value[j] > value[top]) top = j;
        if (!(value[top] > 0)) break;
        rate += value[top];
        power += this.row.power[top];
        value[top] = 0;
        count++;
      }
      if (rate * GENEROUS < minRate) attainable = smaller(attainable, rate * GENEROUS);
      needed = max(needed, count);
      if (power > 1) low = lambda;
      else high = lambda;
    }
    if (attainable < minRate) this.find(i, Obstacle.Rate, attainable);
    else this.market.leastChannels[i] = <f64>needed;
  }
}
