import { Reals } from "../math/arrays";
import { logOf, logOnePlus } from "../math/elementary";
import { Allocation } from "./allocation";
import { Model } from "./model";
import { Reception } from "./reception";
import { Rows } from "./rows";

/** What an allocation comes to, by the true equations. */
export class Evaluation {
  /** For each pair: the input to its receiver if any pair harvests, its power, its rate, and its number of channels. */
  readonly totals: Rows;
  /** For each place: what its receiver gets from the user and the other pairs. For each channel: what the base station gets from the pairs. */
  readonly interference: Reals;
  readonly atBase: Reals;
  readonly reception: Reception;
  /** The users' weighted rates. */
  userValue: f64 = 0;
  /** The least of the sub-links' SINRs over their floors. */
  leastMargin: f64 = Infinity;
  private noPower: Reals;

  constructor(private model: Model) {
    this.totals = new Rows(model.pairStride);
    this.interference = Reals.scratch(model.channelCount * model.places);
    this.atBase = Reals.zeros(model.channelCount);
    this.reception = new Reception(model);
    this.noPower = Reals.zeros(model.pairCount);
  }

  /** Sets all that does not depend on the splits. Returns the work. */
  transmit(point: Allocation): i32 {
    const model = this.model;
    const totals = this.totals;
    const byChannel = model.harvesterCount > 0 && model.hasGainsByChannel;
    let work = model.channelCount;
    totals.clear();
    this.leastMargin = Infinity;
    this.userValue = model.idleUserValue;
    for (let j = 0; j < model.channelCount; j++) {
      const first = point.first(j);
      const end = point.end(j);
      let atBase: f64 = 0;
      for (let place = first; place < end; place++) {
        const i = point.owner[place];
        const p = point.p[place];
        const link = model.link(i, j);
        totals.harvest[i] += link.a * p;
        totals.budget[i] += p;
        totals.count[i] += 1;
        atBase += link.b * p;
        this.interference[place] = link.h * point.q[j];
        if (byChannel) totals.harvest.addScaled(p, model.fromPair(i, j), model.pairCount);
      }
      this.atBase[j] = atBase;
      if (end - first > 1) this.addCrossInterference(point, j, end);
      if (model.userWeight[j] > 0)
        this.userValue +=
          model.userWeight[j] * logOf(1 + (model.uplink[j] * point.q[j]) / (1 + atBase), 1 + model.uplink[j]);
      work += ((end - first) * (end - first + 16)) >> 3;
    }
    if (model.harvesterCount == 0) return work;
    model.addReceived(point.q, byChannel ? this.noPower : totals.budget, totals.harvest);
    return work + ((model.pairCount * (model.pairCount + model.channelCount)) >> 4);
  }

  private addCrossInterference(point: Allocation, j: i32, end: i32): void {
    const first = point.first(j);
    const owner = point.owner;
    const interference = this.interference;
    for (let sender = first; sender < end; sender++) {
      const gains = this.model.fromPair(owner[sender], j);
      const p = point.p[sender];
      for (let place = first; place < end; place++) interference[place] += p * gains[owner[place]];
    }
  }

  /** After `transmit`: sets the rates at the point's splits. `most` is each pair's most channels; see `Reception`. */
  receive(point: Allocation, most: Reals): void {
    const model = this.model;
    const reception = this.reception;
    const rates = this.totals.rate;
    let leastMargin = Infinity;
    reception.set(point.t, most);
    rates.fill(0, model.pairCount);
    for (let j = 0; j < model.channelCount; j++) {
      for (let place = point.first(j), end = point.end(j); place < end; place++) {
        const i = point.owner[place];
        const sinr = this.sinr(point, j, place);
        rates[i] += reception.factor[i] * logOnePlus(sinr);
        if (sinr < leastMargin * reception.floor[i]) leastMargin = sinr / reception.floor[i];
      }
    }
    this.leastMargin = leastMargin;
  }

  @inline sinr(point: Allocation, j: i32, place: i32): f64 {
    const i = point.owner[place];
    return (this.model.link(i, j).a * point.p[place]) / (this.reception.noise[i] + this.interference[place]);
  }
}
