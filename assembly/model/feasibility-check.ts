import { Reals } from "../math/arrays";
import { clamp, larger, smaller } from "../math/scalar";
import { Allocation, IDLE } from "./allocation";
import { LinkRates } from "./link-rates";
import { Model } from "./model";

/** How far, relatively, a floor may be missed: a hundredth of what the API promises. */
const FLOOR_TOLERANCE: f64 = 1e-8;
/** t for a receiver that must harvest all it gets: its split is 0 for every purpose. */
const ALL_HARVESTED: f64 = 1e100;

/** Makes a nearly feasible point exact where that is free, and judges it by the true equations. */
export class FeasibilityCheck {
  private links: LinkRates;
  private power: Reals;
  private received: Reals;
  private rate: Reals;

  constructor(private model: Model) {
    this.links = new LinkRates(model.channelCount);
    this.power = Reals.zeros(model.pairCount);
    this.received = Reals.zeros(model.pairCount);
    this.rate = Reals.zeros(model.pairCount);
  }

  /** Sets the point's splits and sum rate, and tells whether it meets every constraint. */
  settle(point: Allocation, sharedSplit: bool): bool {
    point.sumRate = -Infinity;
    this.clipPowers(point);
    return this.setBestSplits(point, sharedSplit) && this.rateLinks(point);
  }

  private clipPowers(point: Allocation): void {
    const model = this.model;
    const power = this.power;
    power.fill(0, model.pairCount);
    this.received.fill(0, model.pairCount);
    for (let j = 0; j < model.channelCount; j++) if (point.owner[j] != IDLE) power[point.owner[j]] += point.p[j];
    for (let j = 0; j < model.channelCount; j++) {
      const i = point.owner[j];
      if (i == IDLE) continue;
      const link = model.link(i, j);
      const v = model.userFloor[j];
      let p = larger(0, point.p[j] / larger(1, power[i]));
      if (link.u * p + v > 1) p = (1 - v) / link.u;
      point.p[j] = p;
      point.q[j] = clamp(point.q[j], link.u * p + v, 1);
    }
    power.fill(0, model.pairCount);
    for (let j = 0; j < model.channelCount; j++) {
      const i = point.owner[j];
      if (i == IDLE) continue;
      power[i] += point.p[j];
      this.received[i] += model.link(i, j).a * point.p[j];
    }
    model.addReceived(point.q, power, this.received);
  }

  /** The least t that meets the harvest floor: e / (T - e). */
  private setBestSplits(point: Allocation, sharedSplit: bool): bool {
    const model = this.model;
    let largest: f64 = 0;
    for (let i = 0; i < model.pairCount; i++) {
      const e = model.pairs[i].minInput;
      const T = this.received[i];
      if (!(T >= e * (1 - FLOOR_TOLERANCE))) return false;
      point.t[i] = e == 0 ? 0 : T > e ? smaller(e / (T - e), ALL_HARVESTED) : ALL_HARVESTED;
      largest = larger(largest, point.t[i]);
    }
    if (sharedSplit) point.t.fill(largest, model.pairCount);
    return true;
  }

  private rateLinks(point: Allocation): bool {
    const model = this.model;
    const links = this.links;
    links.count = 0;
    for (let j = 0; j < model.channelCount; j++) {
      const i = point.owner[j];
      if (i == IDLE) continue;
      const link = model.link(i, j);
      const s = 1 + point.t[i];
      const floor = model.pairs[i].linkFloor * (link.h * point.q[j] + s);
      if (!(link.a * point.p[j] >= floor * (1 - FLOOR_TOLERANCE))) return false;
      links.place(links.count++, link.a, link.h, point.p[j], point.q[j], s);
    }
    links.evaluate();
    this.rate.fill(0, model.pairCount);
    for (let j = 0, k = 0; j < model.channelCount; j++) {
      if (point.owner[j] != IDLE) this.rate[point.owner[j]] += links.rate[k++];
    }
    let sum: f64 = 0;
    for (let i = 0; i < model.pairCount; i++) {
      if (!(this.rate[i] >= model.pairs[i].minRate * (1 - FLOOR_TOLERANCE))) return false;
      sum += this.rate[i];
    }
    point.sumRate = sum;
    return true;
  }
}
