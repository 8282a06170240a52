// Chooses the variable that the relaxation gains most from leaving undecided.
import { NARROW } from "../../allowances";
import { Reals, Records, records } from "../../math/arrays";
import { logOnePlus } from "../../math/elementary";
import { clamp, larger, smaller, square } from "../../math/scalar";
import { IDLE } from "../../model/allocation";
import { Model } from "../../model/model";
import * as tuning from "../../tuning";
import { ListedLink } from "../pricing/two-links";
import { Bound } from "../proof/bound";
import { Relaxation } from "../relaxation/relaxation";
import { Column, Reuse } from "../relaxation/relaxed-assignment";
import { RateModel, Totals } from "../rounding/rate-model";
import { Decision, Variable } from "./decision";
import { SplitBranching } from "./split-branching";
import { considerWidest } from "./widest";

export class BranchingRule {
  private best: Decision = records<Decision>(1)[0];
  private model: Model;
  private splits: SplitBranching;
  private reuse: Reuse = records<Reuse>(1)[0];
  private totals: Records<Totals> = records<Totals>(2);
  /** For each pair: its worth under the relaxed assignment, and minus that worth's second derivative in its T. */
  private worths: Reals;
  private energyBend: Reals;
  /** For each pair: the most that rounding one of its shares x costs, over x (1 - x); and whether up is the better way. */
  private wholeLoss: Reals;
  private countUp: Reals;
  /** For each pair: what rounding costs on its shared sub-links that could not meet its rate floor alone. */
  private shortLoss: Reals;
  /** What rounding all shared channels is thought to cost, and the pass of the relaxation that this is for. */
  private loss: f64 = 0;
  private assessedPass: i32 = -1;

  constructor(
    private relaxation: Relaxation,
    private rates: RateModel,
  ) {
    const model = relaxation.model;
    this.model = model;
    this.splits = new SplitBranching(relaxation);
    this.worths = Reals.zeros(model.pairCount);
    this.energyBend = Reals.zeros(model.pairCount);
    this.wholeLoss = Reals.zeros(model.pairCount);
    this.countUp = Reals.zeros(model.pairCount);
    this.shortLoss = Reals.zeros(model.pairCount);
  }

  /** The best decision under the last evaluation and bound. Any shared channel scores at least `leastScore`. */
  choose(bound: Bound, leastScore: f64): Decision {
    const best = this.best;
    this.roundingLoss();
    if (best.variable == Variable.Owner) best.score = larger(best.score, leastScore);
    for (let i = 0; i < this.model.pairCount; i++) this.considerCount(i);
    this.splits.assess(bound, best);
    return best;
  }

  /** Where nothing explains why a node stays open, the decision is by the width of what can still be divided. */
  considerAny(worth: f64): void {
    considerWidest(this.relaxation, worth, this.best);
  }

  /** Scores the channels' owners and users' powers, and returns the sum. */
  roundingLoss(): f64 {
    const model = this.model;
    const relaxation = this.relaxation;
    const shares = relaxation.shares;
    if (this.assessedPass == relaxation.passes) return this.loss;
    this.assessedPass = relaxation.passes;
    this.best.clear();
    this.loss = 0;
    this.rates.readRelaxation(relaxation.objective.unit);
    for (let i = 0; i < model.pairCount; i++) {
      const t = relaxation.t[i];
      const N = relaxation.point.splitWeight(i, relaxation.prices.pairs[i].w);
      this.energyBend[i] = N * square(t * model.inverseInput[i]) * (1 - 1 / square(1 + t / model.pairs[i].noise));
      this.worths[i] = this.rates.pairs[i].worth(this.rates.pairs[i]);
      this.wholeLoss[i] = 0;
      this.shortLoss[i] = 0;
    }
    for (let j = 0; j < model.channelCount; j++) if (shares.first[j + 1] > shares.first[j] + 1) this.assessChannel(j);
    relaxation.work.spend(8 * shares.first[model.channelCount]);
    return this.loss;
  }

  /** One pair's channels are nearly alike, so banning one only moves the share to its twin; a count ends that. */
  private considerCount(i: i32): void {
    const domain = this.relaxation.domain;
    const count = this.relaxation.counts[i];
    const x = count - floor(count);
    // A count of 1 may be whole and still mix sub-links. On its only channel, the pair must meet its floor with each.
    if (count < 1.5 && domain.least[i] <= 1 && domain.most[i] > 1) {
      this.best.consider(tuning.SINGLE_PREFERENCE * this.shortLoss[i], Variable.Count, i, 0, 1.5, false);
    }
    if (count <= domain.least[i] || count >= domain.most[i]) return;
    const score = tuning.COUNT_PREFERENCE * x * (1 - x) * this.wholeLoss[i];
    this.best.consider(score, Variable.Count, i, 0, count, x >= 0.5 || this.countUp[i] > 0);
  }

  private assessChannel(j: i32): void {
    const shares = this.relaxation.shares;
    const reuse = this.reuse;
    const meanQ = this.relaxation.userPower[j];
    let spread: f64 = 0;
    let ownerLoss: f64 = 0;
    let powerLoss: f64 = 0;
    let chosen = IDLE;
    let chosenLead = -Infinity;
    for (let k = shares.first[j]; k < shares.first[j + 1];) {
      const start = k;
      k = shares.readReuse(j, k, reuse);
      spread += reuse.x * square(reuse.q - meanQ);
      const i = reuse.pair;
      if (i == IDLE) continue;
      if (k == start + 2) powerLoss += this.mixingGain(shares.columns[start], shares.columns[start + 1], reuse);
      if (!reuse.isPartial) continue;
      const x = reuse.x;
      const terms = this.relaxation.prices.pairs[i];
      const profit = terms.w * reuse.rate - (terms.cost - terms.ownEnergy * reuse.link.a) * reuse.p;
      const whole = this.rates.describe(reuse.link, reuse.p, reuse.q, reuse.rate, this.totals[0]);
      const up = this.lossAfter(i, 1 - x, whole, profit);
      const down = this.lossAfter(i, -x, whole, profit);
      const loss = larger(x * up + (1 - x) * down, tuning.LEAST_LOSS * x * (1 - x) * reuse.rate);
      ownerLoss += loss;
      if (reuse.rate < this.model.pairs[i].minRate) this.shortLoss[i] += loss;
      if (loss > x * (1 - x) * this.wholeLoss[i]) {
        this.wholeLoss[i] = loss / (x * (1 - x));
        this.countUp[i] = down - up - this.relaxation.objective.unit;
      }
      const lead = down - up + (x - 0.5) * this.relaxation.objective.unit;
      if (lead <= chosenLead) continue;
      chosenLead = lead;
      chosen = i;
    }
    const loss = ownerLoss + powerLoss + this.energyGain(j, spread);
    this.loss += loss;
    if (chosen != IDLE) this.best.consider(loss + 1e-100, Variable.Owner, chosen, j, 0, chosenLead >= 0);
    else if (this.model.userWeight[j] > 0) this.considerSinr(j, powerLoss);
    else this.considerPower(j, powerLoss);
  }

  /** How far pair i's worth falls behind its tangent when it gets x more of a sub-link. */
  private lossAfter(i: i32, x: f64, link: Totals, profit: f64): f64 {
    const pair = this.rates.pairs[i];
    const worth = pair.worth(this.totals[1].setSum(pair, x, link));
    return this.worths[i] + x * profit - worth;
  }

  private considerPower(j: i32, score: f64): void {
    const shares = this.relaxation.shares;
    let low = Infinity;
    let high: f64 = 0;
    for (let k = shares.first[j]; k < shares.first[j + 1]; k++) {
      low = smaller(low, shares.columns[k].q);
      high = larger(high, shares.columns[k].q);
    }
    if (high - low <= NARROW * high) return;
    const mean = this.relaxation.userPower[j];
    const at = clamp(mean, low + 0.05 * (high - low), high - 0.05 * (high - low));
    this.best.consider(score, Variable.UserPower, IDLE, j, at, mean > 0.5 * (low + high));
  }

  /** Parts the channel's two columns by the user's SINR, unless both lie at one end of its interval. */
  private considerSinr(j: i32, score: f64): void {
    const shares = this.relaxation.shares;
    const one = shares.columns[shares.first[j + 1] - 1];
    const other = shares.columns[shares.first[j + 1] - 2];
    if (one.pair != other.pair) return;
    const z = this.model.userSinr(one.pair, j, one.p, one.q);
    const otherZ = this.model.userSinr(other.pair, j, other.p, other.q);
    if (abs(z - otherZ) <= 1e-5 * (1 + z)) return;
    const up = z > otherZ == one.x > other.x;
    this.best.consider(score, Variable.UserSinr, IDLE, j, sqrt((1 + z) * (1 + otherZ)) - 1, up);
  }

  /** The rates are not concave in the powers: a mix of a link's two columns beats their mean powers. */
  private mixingGain(one: Column, other: Column, mean: Reuse): f64 {
    const mixed =
      one.x * this.ratesWorth(one.link, one.p, one.q) + other.x * this.ratesWorth(one.link, other.p, other.q);
    return larger(0, mixed - mean.x * this.ratesWorth(one.link, mean.p, mean.q));
  }

  /** A rate with no weight may still decide whether a floor is met. */
  private ratesWorth(link: ListedLink, p: f64, q: f64): f64 {
    const terms = this.relaxation.prices.pairs[link.pair];
    const omega = this.model.userWeight[link.channel];
    const rate = terms.factor * logOnePlus((link.a * p) / (link.h * q + terms.s));
    const userWorth = omega > 0 ? omega * logOnePlus(this.model.userSinr(link.pair, link.channel, p, q)) : 0;
    return larger(terms.w, tuning.LEAST_LOSS) * rate + userWorth;
  }

  /** Rounding moves q from its mean, by `spread` in the square, and each receiver's rate is concave in its T. */
  private energyGain(j: i32, spread: f64): f64 {
    const gains = this.model.fromUser(j);
    let bend: f64 = 0;
    for (let r = 0; r < this.model.pairCount; r++) bend += this.energyBend[r] * square(gains[r]);
    return smaller(0.5 * bend * spread, 0.5 * this.relaxation.prices.energy.user[j] * sqrt(spread));
  }
}
