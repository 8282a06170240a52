// Max-min on one channel is no search. A level of the rates is an SINR floor for each link, and whether powers meet such
// floors is a linear system (Foschini and Miljanic 1993). So bisection finds the highest level. Each of its steps takes cubic
// time, so a power iteration narrows the range first, and often closes it.
import { EASED, FAINT, GENEROUS, HUGE, NARROW } from "../allowances";
import { PosedProblem } from "../decomposition/posed-problem";
import { Reals } from "../math/arrays";
import { expMinusOne, logOnePlus } from "../math/elementary";
import { larger, smaller } from "../math/scalar";
import { lane, splat } from "../math/simd";
import { Allocation } from "../model/allocation";
import { Rows } from "../model/rows";
import * as tuning from "../tuning";
import { Channel, LinkState } from "./channel/channel";
import { LeastPowers } from "./channel/least-powers";
import { PricedChannel } from "./channel/priced-channel";
import { Network } from "./network";
import { Prover, Root } from "./root";

export class CommonLevel implements Prover {
  private posed: PosedProblem;
  private network: Network;
  private priced: PricedChannel;
  private channel: Channel;
  private least: LeastPowers;
  private worthless: Rows;
  private power: Reals;
  private floors: Reals;
  private disturbance: Reals;

  constructor(private root: Root) {
    const network = root.network;
    const channel = new Channel(network.width, network.model.levels.count);
    this.posed = root.posed;
    this.network = network;
    this.priced = new PricedChannel(network, root.domain, root.reception, root.posed.work);
    this.channel = channel;
    this.least = new LeastPowers(channel, root.posed.work);
    this.worthless = new Rows(network.model.pairStride);
    this.power = Reals.zeros(network.width);
    this.floors = Reals.zeros(network.width);
    this.disturbance = Reals.zeros(network.width);
  }

  /** The bisection ends at a narrow range. The floors are eased by a hundredth of its width. */
  boundRoot(gap: f64): void {
    const status = this.posed.status;
    status.nodes++;
    this.priced.pose(0, this.worthless);
    this.priced.writeData(this.channel);
    this.channel.prepare();
    status.bound = this.root.isEmpty || !this.reaches(0) ? -Infinity : smaller(status.bound, this.balance());
    let low = larger(0, status.value);
    for (
      let step = 0;
      step < tuning.MOST_LEVEL_STEPS && low < status.bound * (1 - NARROW) && !this.posed.work.expired;
      step++
    ) {
      const level = low > 0 ? sqrt(low * status.bound) : status.bound / 16;
      if (this.reaches(level)) low = larger(level, status.value);
      else status.bound = level;
    }
  }

  polish(allocation: Allocation): void {}

  search(gap: f64, budget: f64): bool {
    return false;
  }

  budget(gap: f64): f64 {
    return 0;
  }

  passes(): i32 {
    return 0;
  }

  private offer(power: Reals): void {
    this.posed.incumbent.candidate.setChannel(0, power);
    this.posed.incumbent.offer();
  }

  /**
   * Moves each power halfway, in decibels, to what the lowest level needs, and scales all until one is at its cap. Offers
   * the result. At such powers no allocation beats every pair at once (Collatz and Wielandt), so the highest level is a bound.
   */
  private balance(): f64 {
    const network = this.network;
    const channel = this.channel;
    const count = network.pairCount;
    const power = this.power;
    let bound = Infinity;
    if (network.user >= 0) return bound;
    for (let i = 0; i < count; i++) {
      const sends = channel.highest[i] > 0;
      if (sends != network.model.pairs[i].served) return bound;
    }
    power.copy(channel.highest, count);
    for (let step = 0; step < count && !this.posed.work.expired; step++) {
      let lowest = Infinity;
      let highest: f64 = 0;
      channel.disturb(power, this.disturbance);
      this.posed.work.spend(count * (4 + (count >> 4)));
      for (let i = 0; i < count; i++) {
        if (power[i] == 0) continue;
        const rate = this.root.reception.factor[i] * logOnePlus((channel.own[i] * power[i]) / this.disturbance[i]);
        lowest = smaller(lowest, rate / network.model.pairs[i].weight);
        highest = larger(highest, rate / network.model.pairs[i].weight);
      }
      bound = smaller(bound, GENEROUS * highest);
      if (!(lowest < highest * (1 - 0.1 * NARROW))) break;
      this.moveTowards(lowest, power);
    }
    this.offer(power);
    return bound > 0 ? bound : Infinity;
  }

  private moveTowards(level: f64, power: Reals): void {
    const channel = this.channel;
    const count = this.network.pairCount;
    let fullest: f64 = 0;
    for (let i = 0; i < count; i++) {
      if (power[i] == 0) continue;
      power[i] = larger(FAINT, sqrt((power[i] * this.sinrAt(level, i) * this.disturbance[i]) / channel.own[i]));
      fullest = larger(fullest, power[i] / channel.highest[i]);
    }
    for (let i = 0; i < count; i++) if (power[i] > 0) power[i] = larger(FAINT, power[i] / fullest);
  }

  private sinrAt(level: f64, i: i32): f64 {
    return smaller(
      HUGE,
      EASED * lane(expMinusOne(splat((this.network.model.pairs[i].weight * level) / this.root.reception.factor[i])), 0),
    );
  }

  /** False proves that no powers give every pair this level. Otherwise the least that do are offered. */
  private reaches(level: f64): bool {
    const network = this.network;
    const channel = this.channel;
    this.power.copy(channel.lowest, network.width);
    this.floors.copy(channel.floor, network.width);
    for (let i = 0; i < network.pairCount; i++) {
      if (network.model.pairs[i].served) this.floors[i] = larger(this.floors[i], this.sinrAt(level, i));
    }
    if (!this.least.solveOnLevels(this.power, channel.highest, this.floors)) return false;
    for (let k = 0; k < network.width; k++)
      this.power[k] = channel.state[k] == LinkState.On ? larger(FAINT, this.least.power[k]) : this.least.power[k];
    this.offer(this.power);
    return true;
  }
}
