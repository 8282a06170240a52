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

/** For what the estimates miss, any divided link counts at this share of its rate, and a vital one at more. */
const LEAST_WORTH: f64 = 0.005;
const VITAL_WORTH: f64 = 0.1;
/** An interval narrower than this, relatively, is not divided. */
const NARROW: f64 = 1e-9;

export class Branching {
  readonly best: Decision = records<Decision>(1)[0];
  /** The estimated cost of rounding, in nats. */
  loss: f64 = 0;
  /** How many shares a pair needs in order to meet its demands. */
  vitalShares: i32 = 0;
  private model: Model;
  private market: Market;
  private claim: Claim = records<Claim>(1)[0];
  /** Minus the second derivative of each pair's rate in its T. */
  private energyBend: Reals;

  constructor(
    private relaxation: Relaxation,
    private point: PricePoint,
  ) {
    this.market = relaxation.market;
    this.model = relaxation.market.model;
    this.energyBend = Reals.zeros(relaxation.market.model.pairCount);
  }

  /** Scores the channels' owners and users' powers, from the last evaluation. */
  assessChannels(): void {
    const model = this.model;
    const shares = this.relaxation.shares;
    this.best.clear();
    this.loss = 0;
    this.vitalShares = 0;
    for (let i = 0; i < model.pairCount; i++) {
      const t = this.relaxation.t[i];
      const N = (1 + this.point.prices.rate[i]) * this.point.sensitivity[i];
      this.energyBend[i] = N * square(t * model.inverseInput[i]) * (1 - 1 / square(1 + t));
    }
    for (let j = 0; j < model.channelCount; j++) if (shares.first[j + 1] > shares.first[j] + 1) this.assessChannel(j);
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
      const vital = this.relaxation.isVital(j, claim);
      const loss = this.sharingGain(j, claim, vital);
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
    if (chosen != IDLE) this.best.consider(ownerLoss + energyLoss + powerLoss, Variable.Owner, chosen, j, 0, up);
    else this.considerPower(j, powerLoss);
  }

  private considerPower(j: i32, score: f64): void {
    const shares = this.relaxation.shares;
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

  /** The rate is convex in q: a mix of a quiet and a loud user beats the mean power. */
  private mixingGain(j: i32, claim: Claim): f64 {
    const i = claim.pair;
    const link = this.model.link(i, j);
    const atMean = logOnePlus((link.a * claim.p) / (link.h * claim.q + 1 + this.point.anchor[i]));
    return claim.x * (1 + this.point.prices.rate[i]) * larger(0, claim.rate - atMean);
  }

  /** A part of a channel spares the pair from reshuffling its budget and its split, and from overshooting its floor. */
  private sharingGain(j: i32, claim: Claim, vital: bool): f64 {
    const prices = this.point.prices;
    const i = claim.pair;
    const budget = 0.5 * prices.budget[i] * square(claim.p);
    const split = smaller(0.5 * this.energyBend[i] * square(this.model.link(i, j).a * claim.p), claim.rate);
    const floor = 0.5 * prices.rate[i] * claim.rate + abs(prices.count[i]);
    return claim.x * (1 - claim.x) * (budget + split + floor + (vital ? VITAL_WORTH : LEAST_WORTH) * claim.rate);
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
    for (let i = 0; i < this.model.pairCount; i++) {
      const low = ranges.low[i];
      const high = ranges.high[i];
      if (high - low <= NARROW * (1 + low)) continue;
      const anchor = this.point.anchor[i];
      const peak = bound.peak[i];
      const between = sqrt((1 + anchor) * (1 + smaller(peak, 9 * (1 + anchor)))) - 1;
      const excess = bound.excess[i];
      const eased = this.easedFloorGain(i);
      const at = excess > eased ? between : low + 0.8 * (anchor - low);
      const margin = 0.05 * (smaller(high, 3 * (1 + low)) - low);
      this.loss += excess + eased;
      this.best.consider(excess + eased, Variable.Split, i, 0, clamp(at, low + margin, high - margin), anchor > at);
    }
  }

  /** The link floors count at the lowest t. This is the worth of the links that miss theirs at the anchor. */
  private easedFloorGain(i: i32): f64 {
    const shares = this.relaxation.shares;
    const gamma = this.model.pairs[i].linkFloor;
    const prices = this.point.prices;
    let gain: f64 = 0;
    for (let j = 0; j < this.model.channelCount; j++) {
      for (let k = shares.first[j]; k < shares.first[j + 1]; k++) {
        const option = shares.options[k];
        if (option.pair != i) continue;
        const link = this.model.link(i, j);
        const miss = 1 - (link.a * option.p) / (gamma * (link.h * option.q + 1 + this.point.anchor[i]));
        if (miss > 0) gain += option.x * miss * larger(prices.budget[i], (1 + prices.rate[i]) * option.rate);
      }
    }
    return gain;
  }

  /** A last resort, where nothing is mixed and yet the node stays open: any variable that can still be divided. */
  chooseAny(): void {
    const domain = this.market.domain;
    const shares = this.relaxation.shares;
    this.best.clear();
    for (let i = 0; i < this.model.pairCount; i++) {
      const low = domain.splits.low[i];
      const width = (domain.splits.high[i] - low) / (1 + domain.splits.high[i]);
      const at = sqrt((1 + low) * smaller(1 + domain.splits.high[i], 16 * (1 + low))) - 1;
      if (width > NARROW) this.best.consider(width, Variable.Split, i, 0, at, false);
    }
    for (let j = 0; j < this.model.channelCount; j++) {
      const i = shares.options[shares.first[j]].pair;
      if (i != IDLE && domain.owner[j] != i) this.best.consider(0.5, Variable.Owner, i, j, 0, true);
    }
  }
}
