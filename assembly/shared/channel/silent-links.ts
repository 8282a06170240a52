// The silent links' part of the bound; docs/bound.md derives it. Each is credited with the most that it can earn at its
// least disturbance, after a toll for what its power takes from the loud links.
import { ROUNDING } from "../../allowances";
import { Reals } from "../../math/arrays";
import { logOnePlus, shannon } from "../../math/elementary";
import { smaller } from "../../math/scalar";
import { partitionAt } from "../../math/select";
import { add, div, greater, laneSum, lesser, mul, mulAdd, splat, sub, where } from "../../math/simd";
import { Channel } from "./channel";
import { LogProgram } from "./log-program";
import { SinrDomain } from "./sinr-domain";

export class SilentLinks {
  /** 0 for a link that is loud or off. */
  readonly credit: Reals;
  /** The sum of the credits that there are places for, and whether some were left out. */
  total: f64 = 0;
  crowded: bool = false;
  /** What a unit of the silent links' interference takes from each loud link's term, and so from a unit of each power. */
  private harm: Reals;
  private toll: Reals;
  /** Each silent link's greatest power, the power that gives it an SINR of 1, and the most that can raise its rate. */
  private high: Reals;
  private unit: Reals;
  private useful: Reals;
  private spare: Reals;

  constructor(
    private channel: Channel,
    private domain: SinrDomain,
  ) {
    const capacity = channel.capacity;
    this.credit = Reals.zeros(capacity);
    this.harm = Reals.zeros(capacity);
    this.toll = Reals.zeros(capacity);
    this.high = Reals.zeros(capacity);
    this.unit = Reals.zeros(capacity);
    this.useful = Reals.zeros(capacity);
    this.spare = Reals.zeros(capacity);
  }

  /** `program` holds the loud links, with their slopes. */
  update(program: LogProgram): void {
    const channel = this.channel;
    const domain = this.domain;
    for (let k = 0; k < channel.count; k += 2) {
      const high = v128.and(domain.high.two(k), f64x2.eq(domain.low.two(k), splat(0)));
      const unit = div(domain.least.disturbance.two(k), channel.own.two(k));
      this.high.setTwo(k, high);
      this.unit.setTwo(k, unit);
      this.useful.setTwo(k, lesser(high, mul(domain.sinrHigh.two(k), unit)));
      this.harm.setTwo(k, splat(0));
      this.toll.setTwo(k, splat(0));
    }
    for (let i = 0; i < program.size; i++) this.harm[program.link[i]] = program.slope[i] * this.leastLoss(program, i);
    channel.addTolls(this.harm, this.toll);
    this.total = this.sumCredits(0, this.toll, this.credit);
    this.crowded = false;
    if (channel.limitsActive) this.keepBest();
  }

  /** The sum of all credits if no toll is paid to loud link k. */
  totalWithout(k: i32): f64 {
    return this.harm[k] > 0 ? this.sumCredits(this.harm[k], this.channel.to(k), this.spare) : this.total;
  }

  /** Silent interference J takes ln(1 + J / I) from a loud link's ln SINR. This is its least over J, with I and I + J at their most. */
  private leastLoss(program: LogProgram, i: i32): f64 {
    const channel = this.channel;
    const k = program.link[i];
    const silent = channel.to(k).dot(this.high, channel.count);
    if (!(silent > 0)) return 0;
    const most = this.domain.mostDisturbance[k];
    const loud = most - silent + ROUNDING * most;
    const total = smaller(most, (channel.own[k] * program.high[i]) / program.floor[i]);
    return total > loud ? logOnePlus((total - loud) / loud) / (total - loud) : 1 / total;
  }

  /** The most of w ln(1 + p / unit) - (price + toll - waived gain) p + bonus is a water-filling; a free link may stay off. */
  private sumCredits(waived: f64, gains: Reals, credits: Reals): f64 {
    const channel = this.channel;
    const zero = splat(0);
    let sum = zero;
    let size = zero;
    for (let k = 0; k < channel.count; k += 2) {
      const weight = channel.weight.two(k);
      const bonus = channel.bonus.two(k);
      const toll = this.toll.two(k);
      const high = this.high.two(k);
      const unit = this.unit.two(k);
      const cost = add(channel.price.two(k), sub(toll, mul(splat(waived), gains.two(k))));
      const filled = greater(zero, lesser(this.useful.two(k), sub(div(weight, greater(zero, cost)), unit)));
      const worth = mul(weight, shannon(filled, unit));
      const p = where(f64x2.lt(cost, zero), high, filled);
      const earned = add(sub(worth, mul(cost, p)), bonus);
      const silent = f64x2.gt(high, zero);
      const credit = v128.and(where(f64x2.gt(this.domain.on.two(k), zero), earned, greater(earned, zero)), silent);
      credits.setTwo(k, credit);
      sum = add(sum, credit);
      size = add(size, v128.and(mulAdd(add(f64x2.abs(cost), toll), p, add(worth, f64x2.abs(bonus))), silent));
    }
    return laneSum(sum) + ROUNDING * laneSum(size);
  }

  /** Takes the credits of the free links for which there is no place out of the total. */
  private keepBest(): void {
    const optional = this.spare;
    const vacancies = this.domain.vacancies;
    let count = 0;
    for (let k = 0; k < this.channel.count; k++) {
      if (this.domain.on[k] == 0 && this.credit[k] > 0) optional[count++] = this.credit[k];
    }
    if (count <= vacancies) return;
    this.crowded = true;
    partitionAt(optional, count, vacancies);
    for (let k = vacancies; k < count; k++) this.total -= optional[k];
  }
}
