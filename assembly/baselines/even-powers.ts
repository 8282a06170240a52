// The rates of a growing set of sub-links, with every receiver at its most favourable split. A user sends the least that meets
// its floor. Where it cannot, all pairs on its channel give way by one factor.
import { PosedProblem } from "../decomposition/posed-problem";
import { Reals } from "../math/arrays";
import { logOf, logOnePlus } from "../math/elementary";
import { larger, smaller } from "../math/scalar";
import { Allocation } from "../model/allocation";
import { Model } from "../model/model";
import { Reception } from "../model/reception";

/** What missing a whole floor costs: far above any weighted rate in nats. */
const FINE: f64 = 1e4;
/** Keeps the logarithm of no rate finite. */
const LEAST_RATE: f64 = 1e-30;

export class EvenPowers {
  /** For each pair: its rate, and the rate that its floors come to. */
  readonly rate: Reals;
  readonly need: Reals;
  /** Of the last `change`: what the pair's own rate gains, and whether its sub-link meets the SINR floor. */
  ownGain: f64 = 0;
  meetsFloor: bool = false;
  private model: Model;
  private links: Allocation;
  private reception: Reception;
  /** A row for each channel: each pair's power, what its receiver gets from the other pairs, and its rate. */
  private power: Reals;
  private cross: Reals;
  private linkRate: Reals;
  /** For each channel: what the base station gets from the pairs. */
  private atBase: Reals;

  constructor(private posed: PosedProblem) {
    const model = posed.model;
    const reception = new Reception(model);
    const need = Reals.zeros(model.pairCount);
    reception.set(posed.presolve.splits.low, posed.presolve.most);
    for (let i = 0; i < model.pairCount; i++) {
      const onFloors = posed.presolve.least[i] * reception.factor[i] * logOnePlus(reception.floor[i]);
      need[i] = larger(model.pairs[i].minRate, onFloors);
    }
    this.model = model;
    this.reception = reception;
    this.need = need;
    this.rate = Reals.zeros(model.pairCount);
    this.links = new Allocation(model);
    this.power = Reals.zeros(model.channelCount * model.pairStride);
    this.cross = Reals.zeros(model.channelCount * model.pairStride);
    this.linkRate = Reals.zeros(model.channelCount * model.pairStride);
    this.atBase = Reals.zeros(model.channelCount);
  }

  @inline holds(i: i32, j: i32): bool {
    return this.power[j * this.model.pairStride + i] > 0;
  }

  @inline hasRoom(j: i32): bool {
    return this.links.end(j) < this.links.first(j + 1);
  }

  /** What a change of pair i's rate is worth: w R, or w ln R under a fair objective, less the fine. */
  worth(i: i32, change: f64): f64 {
    const before = larger(this.rate[i], LEAST_RATE);
    const after = larger(this.rate[i] + change, LEAST_RATE);
    const need = this.need[i];
    const relief = need > 0 ? (smaller(after, need) - smaller(before, need)) / need : 0;
    return this.model.pairs[i].weight * (this.posed.objective.isFair ? logOf(after, before) : change) + FINE * relief;
  }

  /** What it is worth to all others that pair i sends an even share of its budget on channel j. With `keep`, it then does. */
  change(i: i32, j: i32, channels: f64, keep: bool): f64 {
    const model = this.model;
    const links = this.links;
    const row = j * model.pairStride;
    const p = larger(smaller(model.levels.atMost(i, 1 / channels), model.mostPower(i, j)), f64.MIN_NORMAL_VALUE);
    const step = p - this.power[row + i];
    const gains = model.fromPair(i, j);
    const atBase = larger(0, this.atBase[j] + model.link(i, j).b * step);
    const v = model.userFloor[j];
    const scale = v * atBase > 1 - v ? (1 - v) / (v * atBase) : 1;
    const q = larger(v * (1 + scale * atBase), model.userLeast[j]);
    const isNew = !this.holds(i, j);
    const last = links.end(j);
    const end = isNew ? links.append(j, last, i, p) : last;
    let worth = model.userWeight[j] > 0 ? this.userWorth(j, atBase) - this.userWorth(j, this.atBase[j]) : 0;
    for (let place = links.first(j); place < end; place++) {
      const k = links.owner[place];
      const link = model.link(k, j);
      const floor = this.reception.floor[k];
      const disturbance =
        this.reception.noise[k] + link.h * q + scale * larger(0, this.cross[row + k] + step * gains[k]);
      const sinr = (link.a * scale * (k == i ? p : this.power[row + k])) / disturbance;
      // A sub-link under its floor counts for a part of its rate, since other powers may save it.
      const gain =
        this.reception.factor[k] * logOnePlus(sinr) * (sinr < floor ? sinr / floor : 1) - this.linkRate[row + k];
      if (k == i) {
        this.ownGain = gain;
        this.meetsFloor = sinr >= floor;
      } else if (!keep) worth += this.worth(k, gain);
      if (!keep) continue;
      this.linkRate[row + k] += gain;
      this.rate[k] += gain;
    }
    this.posed.work.spend(3 * (end - links.first(j)));
    if (keep) {
      this.power[row + i] = p;
      this.atBase[j] = atBase;
      this.cross.from(row).addScaled(step, gains, model.pairCount);
    } else links.cut(j, last);
    return worth;
  }

  /** A user whose rate counts is valued at full power. */
  private userWorth(j: i32, atBase: f64): f64 {
    return this.model.userWeight[j] * logOnePlus(this.model.uplink[j] / (1 + atBase));
  }
}
