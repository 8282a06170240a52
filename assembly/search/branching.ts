// Finds what the relaxation gains from mixing options that an allocation must choose between.
import { Reals, records } from "../math/arrays";
import { logOnePlus } from "../math/elementary";
import { clamp, larger, smaller, square } from "../math/scalar";
import { IDLE } from "../model/allocation";
import { Model } from "../model/model";
import { Bound } from "../proof/bound";
import { Decision, Variable } from "./decision";
import { Market } from "../pricing/market";
import { PricePoint } from "../pricing/price-point";
import { Relaxation } from "../relaxation/relaxation";
import { Claim } from "../relaxation/shares";
import { isVital } from "./vital";

/** For what the estimates miss, any divided link counts at this share of its rate, and a vital one at more. */
const LEAST_WORTH: f64 = 0.01;
const VITAL_WORTH: f64 = 0.3;
/** A rate with less weight than this may still decide whether a floor is met. */
const LEAST_WEIGHT: f64 = 0.01;
/** Against dividing one channel: a count settles all of a pair's shares, and half a split's excess outlives its cut. */
const COUNT_PREFERENCE: f64 = 2;
const EXCESS_SHARE: f64 = 0.5;
/** An interval narrower than this, relatively, is not divided. */
const NARROW: f64 = 1e-9;

export class Branching {
  readonly best: Decision = records<Decision>(1)[0];
  /** The estimated cost of rounding, in score. */
  loss: f64 = 0;
  /** How many shares a pair needs in order to meet its demands. */
  vitalShares: i32 = 0;
  private model: Model;
  private market: Market;
  private claim: Claim = records<Claim>(1)[0];
  /** Minus the second derivative of each pair's rate in its T. */
  private energyBend: Reals;
  /** For each pair, the largest `sharingLoss` of its shares. */
  private wholeLoss: Reals;
  private eased: Reals;
  private leastScore: f64 = 0;

  constructor(
    private relaxation: Relaxation,
    private point: PricePoint,
  ) {
    this.market = relaxation.market;
    this.model = relaxation.market.model;
    this.eased = Reals.zeros(relaxation.market.model.pairCount);
    this.wholeLoss = Reals.zeros(relaxation.market.model.pairCount);
    this.energyBend = Reals.zeros(relaxation.market.model.pairCount);
  }

  /** Scores the channels' owners and users' powers, from the last evaluation. A shared channel scores at least `leastScore`. */
  assessChannels(leastScore: f64 = 0): void {
    const model = this.model;
    const shares = this.relaxation.shares;
    this.best.clear();
    this.leastScore = leastScore;
    this.loss = 0;
    this.vitalShares = 0;
    for (let i = 0; i < model.pairCount; i++) {
      const t = this.relaxation.t[i];
      const N = this.point.splitWeight(i, this.market.pairs[i].w);
      this.energyBend[i] = N * square(t * model.inverseInput[i]) * (1 - 1 / square(1 + t / model.pairs[i].noise));
      this.wholeLoss[i] = 0;
    }
    for (let j = 0; j < model.channelCount; j++) if (shares.first[j + 1] > shares.first[j] + 1) this.assessChannel(j);
  }

  /** Also scores the counts. */
  assessCounts(): void {
    for (let i = 0; i < this.model.pairCount; i++) this.considerCount(i);
  }

  /** One pair's channels are nearly alike, so banning one only moves the share to its twin; a count ends that. */
  private considerCount(i: i32): void {
    const domain = this.market.domain;
    const count = this.relaxation.counts[i];
    const x = count - floor(count);
    if (count <= domain.least[i] || count >= domain.most[i] || x == 0) return;
    const score = COUNT_PREFERENCE * x * (1 - x) * this.wholeLoss[i];
    this.best.consider(
      score,
      Variable.Count,
      i,
      0,
      count,
      x >= 0.5 || (this.point.prices.rate[i] > 0 && !this.market.objective.isFair),
    );
  }

  private assessChannel(j: i32): void {
    const shares = this.relaxation.shares;
    const claim = this.claim;
    const meanQ = this.relaxation.userPower[j];
    let spread: f64 = 0;
    let ownerLoss: f64 = 0;
    let powerLoss: f64 = 0;
    let chosen = IDLE;
    let chosenScore: f64 = -1;
    let up = false;
    for (let k = shares.first[j]; k < shares.first[j + 1];) {
      k = shares.readClaim(j, k, claim);
      spread += claim.x * square(claim.q - meanQ);
      if (claim.pair == IDLE) continue;
      powerLoss += this.mixingGain(j, claim);
      if (!claim.isPartial) continue;
      const vital = isVital(this.relaxation, j, claim);
      const whole = this.sharingLoss(j, claim, vital);
      const loss = claim.x * (1 - claim.x) * whole;
      this.wholeLoss[claim.pair] = larger(this.wholeLoss[claim.pair], whole);
      const score = loss + (vital ? 1e3 : 1) * claim.x;
      ownerLoss += loss;
      this.vitalShares += <i32>vital;
      if (score > chosenScore) {
        chosenScore = score;
        chosen = claim.pair;
        up = vital || claim.x >= 0.5;
      }
    }
    const energyLoss = this.energyGain(j, spread);
    this.loss += ownerLoss + energyLoss + powerLoss;
    if (chosen != IDLE)
      this.best.consider(larger(ownerLoss + energyLoss + powerLoss, this.leastScore), Variable.Owner, chosen, j, 0, up);
    else this.considerPower(j, powerLoss);
  }

  private considerPower(j: i32, score: f64): void {
    const shares = this.relaxation.shares;
    if (this.model.userWeight[j] > 0) return this.considerSinr(j, score);
    let low = Infinity;
    let high: f64 = 0;
    for (let k = shares.first[j]; k < shares.first[j + 1]; k++) {
      low = smaller(low, shares.options[k].q);
      high = larger(high, shares.options[k].q);
    }
    if (high - low <= NARROW * high) return;
    const mean = this.relaxation.userPower[j];
    const at = clamp(mean, low + 0.05 * (high - low), high - 0.05 * (high - low));
    this.best.consider(score, Variable.UserPower, IDLE, j, at, mean > 0.5 * (low + high));
  }

  /** Parts the channel's two options by the user's SINR. */
  private considerSinr(j: i32, score: f64): void {
    const shares = this.relaxation.shares;
    const one = shares.options[shares.first[j + 1] - 1];
    const other = shares.options[shares.first[j + 1] - 2];
    if (one.pair != other.pair) return;
    const z = this.model.userSinr(one.pair, j, one.p, one.q);
    const otherZ = this.model.userSinr(other.pair, j, other.p, other.q);
    if (abs(z - otherZ) <= NARROW * (1 + z)) return;
    this.best.consider(
      score,
      Variable.UserSinr,
      IDLE,
      j,
      sqrt((1 + z) * (1 + otherZ)) - 1,
      z > otherZ == one.x > other.x,
    );
  }

  /** The rate is convex in q: a mix of a quiet and a loud user beats the mean power. */
  private mixingGain(j: i32, claim: Claim): f64 {
    const i = claim.pair;
    const link = this.model.link(i, j);
    const atMean = logOnePlus(
      (link.a * claim.p) / (link.h * claim.q + this.model.pairs[i].noise + this.point.anchor[i]),
    );
    // Two maxima of a link whose user's rate counts have no such formula; a mix of them is priced like a share.
    if (this.model.userWeight[j] > 0)
      return claim.x * claim.spread * this.point.prices.budget[i] + LEAST_WORTH * claim.spread;
    return claim.x * larger(this.market.pairs[i].w, LEAST_WEIGHT) * larger(0, claim.rate - atMean);
  }

  /** A part of a channel spares the pair from reshuffling its budget and its split, and from overshooting its floor. */
  private sharingLoss(j: i32, claim: Claim, vital: bool): f64 {
    const prices = this.point.prices;
    const i = claim.pair;
    const budget = 0.5 * prices.budget[i] * square(claim.p);
    const split = smaller(0.5 * this.energyBend[i] * square(this.model.link(i, j).a * claim.p), claim.rate);
    const floor = this.market.objective.roundingLoss(prices, i, claim.rate);
    return (
      budget +
      split +
      floor +
      (vital ? VITAL_WORTH : LEAST_WORTH * clamp(this.market.pairs[i].w, LEAST_WEIGHT, 1)) * claim.rate
    );
  }

  /** Rounding moves q from its mean, by `spread` in the square, and each receiver's rate is concave in its T. */
  private energyGain(j: i32, spread: f64): f64 {
    const gains = this.model.fromUser(j);
    let bend: f64 = 0;
    for (let r = 0; r < this.model.pairCount; r++) bend += this.energyBend[r] * square(gains[r]);
    return smaller(0.5 * bend * spread, 0.5 * this.market.energy.user[j] * sqrt(spread));
  }

  /** Also scores the splits: by how far the bound's best t beats the anchor, and by the link floors that were eased. */
  assessSplits(bound: Bound): void {
    const ranges = this.market.domain.splits;
    this.measureEasedFloors();
    for (let i = 0; i < this.model.pairCount; i++) {
      const low = ranges.low[i];
      const high = ranges.high[i];
      const noise = this.model.pairs[i].noise;
      if (high - low <= NARROW * (noise + low)) continue;
      const anchor = this.point.anchor[i];
      const peak = bound.peak[i];
      const between = sqrt((noise + anchor) * (noise + smaller(peak, 9 * (noise + anchor)))) - noise;
      const excess = bound.excess[i];
      const eased = this.eased[i];
      const at = excess > eased ? between : low + 0.8 * (anchor - low);
      const margin = 0.05 * (smaller(high, 3 * (noise + low)) - low);
      this.loss += excess + eased;
      this.best.consider(
        EXCESS_SHARE * excess + eased,
        Variable.Split,
        i,
        0,
        clamp(at, low + margin, high - margin),
        anchor > at,
      );
    }
  }

  /** The link floors count at the lowest t. This finds the worth of each pair's links that miss theirs at the anchor. */
  private measureEasedFloors(): void {
    const shares = this.relaxation.shares;
    this.eased.fill(0, this.model.pairCount);
    for (let k = 0, end = shares.first[this.model.channelCount]; k < end; k++) {
      const option = shares.options[k];
      const i = option.pair;
      if (i == IDLE) continue;
      const terms = this.market.pairs[i];
      const s = this.model.pairs[i].noise + this.point.anchor[i];
      const miss = 1 - (option.link.a * option.p) / (terms.gamma * (option.link.h * option.q + s));
      const worth = larger(larger(this.point.prices.budget[i], terms.w * option.rate), this.market.unit);
      if (miss > 0) this.eased[i] += option.x * miss * worth;
    }
  }

  /** A last resort, where nothing is mixed and yet the node stays open: any variable that can still be divided. */
  chooseAny(worth: f64): void {
    const domain = this.market.domain;
    const shares = this.relaxation.shares;
    if (!this.best.divides(domain)) this.best.clear();
    for (let i = 0; i < this.model.pairCount; i++) {
      const low = domain.splits.low[i];
      const noise = this.model.pairs[i].noise;
      const width = (domain.splits.high[i] - low) / (noise + domain.splits.high[i]);
      const at = sqrt((noise + low) * smaller(noise + domain.splits.high[i], 16 * (noise + low))) - noise;
      if (width > NARROW) this.best.consider(0.4 * width * worth, Variable.Split, i, 0, at, false);
    }
    for (let j = 0; j < this.model.channelCount; j++) {
      const i = shares.options[shares.first[j]].pair;
      if (i == IDLE) continue;
      if (domain.choices(j) > 1) this.best.consider(0.5 * worth, Variable.Owner, i, j, 0, true);
      if (this.model.userWeight[j] == 0) continue;
      const width = 1 - (1 + domain.zLow[j]) / (1 + domain.zHigh[j]);
      const at = sqrt((1 + domain.zLow[j]) * (1 + domain.zHigh[j])) - 1;
      if (width > NARROW) this.best.consider(0.4 * width * worth, Variable.UserSinr, IDLE, j, at, false);
    }
  }
}
