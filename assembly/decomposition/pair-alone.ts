// What one pair can do with every channel to itself, at its most favourable split. A user answers the power p with
// q = max(u p + v, its least power), and a sub-link's rate is then concave and rising in p.
import { GENEROUS, LEAST_GAIN } from "../allowances";
import { Ints, Reals } from "../math/arrays";
import { logOnePlus } from "../math/elementary";
import { clamp, larger, smaller } from "../math/scalar";
import { placeOfLargest } from "../math/select";
import { Model } from "../model/model";
import { Restriction } from "../model/restriction";
import { WorkLimit } from "../solvers/work-limit";
import * as tuning from "../tuning";
import { Finding, Obstacle } from "./finding";

export class PairAlone {
  /** 1 for each sub-link that can be used, by pair. */
  private usable: StaticArray<u8>;
  /** For the pair under test: its noise, factor and SINR floor, and its usable channels. */
  private noise: f64 = 1;
  private factor: f64 = 1;
  private floor: f64 = 0;
  private channels: Ints;
  private count: i32 = 0;
  /** For each of those channels: the range of p, and the best p and its profit at the last price. */
  private low: Reals;
  private high: Reals;
  private power: Reals;
  private profit: Reals;

  /** `least` and `most` are the limits on the pairs' counts, which `test` narrows. */
  constructor(
    private model: Model,
    private restriction: Restriction,
    private least: Reals,
    private most: Reals,
    private work: WorkLimit,
  ) {
    this.usable = new StaticArray<u8>(model.pairCount * model.channelCount);
    this.channels = Ints.scratch(model.channelCount);
    this.low = Reals.scratch(model.channelCount);
    this.high = Reals.scratch(model.channelCount);
    this.power = Reals.scratch(model.channelCount);
    this.profit = Reals.scratch(model.channelCount);
  }

  @inline isUsable(i: i32, j: i32): bool {
    return unchecked(this.usable[i * this.model.channelCount + j]) != 0;
  }

  /** Finds pair i's usable sub-links and narrows its count, or reports an obstacle. Returns a ceiling on its rate. */
  test(i: i32, t: f64, finding: Finding): f64 {
    const model = this.model;
    const pair = model.pairs[i];
    const receiver = model.receiver(i);
    const most = this.most;
    let bestSinr: f64 = 0;
    let bestGain: f64 = 0;
    // The best SINR that misses the floor: of a sub-link that must be used, and of any.
    let stuck: f64 = -1;
    let missed: f64 = -1;
    this.noise = receiver.noise(t);
    this.factor = receiver.rateFactor(t);
    this.floor = receiver.linkFloor(t, false);
    this.count = 0;
    for (let j = 0; j < model.channelCount; j++) {
      const isAllowed = pair.served && this.restriction.allows(i, j);
      const high = model.mostPower(i, j);
      const sinr = this.sinr(i, j, high);
      const isUsable = isAllowed && high > 0 && GENEROUS * sinr >= this.floor;
      unchecked((this.usable[i * model.channelCount + j] = <u8>isUsable));
      if (isUsable) {
        this.channels[this.count] = j;
        this.high[this.count++] = high;
        bestSinr = larger(bestSinr, sinr);
        bestGain = larger(bestGain, model.link(i, j).a / (this.noise + model.link(i, j).h * model.leastUserPower(j)));
      } else if (isAllowed && this.restriction.forces(j)) stuck = sinr;
      else if (isAllowed) missed = larger(missed, sinr);
    }
    this.work.spend(model.channelCount);

    const hasGain = pair.bestGain > LEAST_GAIN;
    const oneLink = hasGain ? GENEROUS * this.factor * logOnePlus(bestSinr) : 0;
    most[i] = smaller(most[i], <f64>this.count);
    if (stuck >= 0 || (this.count == 0 && missed >= 0 && this.floor > 0 && this.least[i] > 0)) {
      finding.report(
        Obstacle.LinkRate,
        hasGain ? this.factor * logOnePlus(stuck >= 0 ? stuck : missed) : 0,
        this.factor,
      );
      return 0;
    }
    const needsSeveral = oneLink < pair.minRate;
    if (needsSeveral || model.levels.count > 0) this.limitByBudget(i);
    if (pair.served && most[i] < pair.minChannels) finding.report(Obstacle.Channels, most[i]);
    else if (needsSeveral && (most[i] == 0 || !hasGain)) finding.report(Obstacle.Rate, 0);
    else if (needsSeveral) this.limitByRate(i, finding);
    // The rate on m channels is concave in their powers, and so highest where they share the budget evenly.
    return most[i] > 0 ? most[i] * smaller(oneLink, GENEROUS * this.factor * logOnePlus(bestGain / most[i])) : 0;
  }

  @inline private sinr(i: i32, j: i32, p: f64): f64 {
    const link = this.model.link(i, j);
    const q = larger(link.u * p + this.model.userFloor[j], this.model.userLeast[j]);
    return (link.a * p) / (this.noise + link.h * q);
  }

  /** Each link takes at least the power of its floor, and its lowest level, so the budget holds only so many. */
  private limitByBudget(i: i32): void {
    const model = this.model;
    const floor = this.floor / GENEROUS;
    const costs = this.profit;
    let spent: f64 = 0;
    for (let n = 0; n < this.count; n++) {
      const j = this.channels[n];
      const link = model.link(i, j);
      const besideLeast = (floor * (this.noise + link.h * model.userLeast[j])) / link.a;
      const besideFloor = (floor * (this.noise + link.h * model.userFloor[j])) / (link.a - floor * link.h * link.u);
      this.low[n] = smaller(this.high[n], model.levels.atLeast(i, larger(besideLeast, besideFloor)));
      costs[n] = -this.low[n];
      spent += this.low[n];
    }
    if (spent <= 1) return;
    spent = 0;
    for (let count: f64 = 0; count < smaller(this.most[i], tuning.MOST_COUNTED); count += 1) {
      const cheapest = placeOfLargest(costs, this.count);
      spent -= costs[cheapest];
      costs[cheapest] = -Infinity;
      if (spent > GENEROUS) this.most[i] = count;
    }
  }

  /**
   * Maximises each link's rate less lambda p. With the user at its least power that is a water-filling. With the user on its
   * floor, p solves factor a D = lambda (A p + D) ((A + a) p + D), where A = h u and D = h v + s.
   */
  private price(i: i32, lambda: f64): void {
    const model = this.model;
    const level = this.factor / lambda;
    for (let n = 0; n < this.count; n++) {
      const j = this.channels[n];
      const link = model.link(i, j);
      const spare = model.userLeast[j] - model.userFloor[j];
      let p = level - (this.noise + link.h * model.userLeast[j]) / link.a;
      if (link.u * larger(0, p) > spare) {
        const A = link.h * link.u;
        const D = link.h * model.userFloor[j] + this.noise;
        const constant = larger(0, level * link.a - D);
        const linear = 2 * A + link.a;
        p = (2 * constant) / (linear + sqrt(linear * linear + (4 * A * (A + link.a) * constant) / D));
        if (spare > 0) p = larger(p, spare / link.u);
      }
      p = clamp(p, this.low[n], this.high[n]);
      this.power[n] = p;
      this.profit[n] = this.factor * logOnePlus(this.sinr(i, j, p)) - lambda * p;
    }
    this.work.spend(2 * this.count);
  }

  /**
   * For any lambda >= 0, the rate on m channels is at most lambda + the m largest profits. Bisection looks for the
   * lambda that asks for the most channels, or shows that all it may have are too few.
   */
  private limitByRate(i: i32, finding: Finding): void {
    const work = this.work;
    const minRate = this.model.pairs[i].minRate;
    const most = this.most[i];
    const profit = this.profit;
    let needed = smaller(2, most);
    let attainable = Infinity;
    let low: f64 = 0;
    let high = smaller(minRate, most);
    for (let round = 0; round < (attainable < minRate ? tuning.FINE_BISECTIONS : tuning.BISECTIONS); round++) {
      const lambda = 0.5 * (low + high);
      let rate = lambda;
      let power: f64 = 0;
      let count: f64 = 0;
      this.price(i, lambda);
      while (count < most && (count < needed || rate * GENEROUS < minRate)) {
        const top = placeOfLargest(profit, this.count);
        if (work.expired) return;
        if (top < 0 || !(profit[top] > 0)) break;
        rate += profit[top];
        power += this.power[top];
        profit[top] = 0;
        count += 1;
        work.spend(this.count >> 4);
      }
      if (rate * GENEROUS < minRate) attainable = smaller(attainable, rate * GENEROUS);
      needed = larger(needed, count);
      // These channels, scaled to the budget, carry the floor: no lambda can ask for more.
      if (attainable >= minRate && (rate - lambda * (1 - power)) / larger(1, power) >= minRate) break;
      if (power > 1) low = lambda;
      else high = lambda;
    }
    if (attainable < minRate) finding.report(Obstacle.Rate, attainable);
    else this.least[i] = larger(this.least[i], needed);
  }
}
