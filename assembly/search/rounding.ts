import { Ints, Reals, records } from "../math/arrays";
import { larger } from "../math/scalar";
import { Allocation, IDLE } from "../model/allocation";
import { Model } from "../model/model";
import { Relaxation } from "../relaxation/relaxation";
import { Claim } from "../relaxation/shares";

/** Below the score of any claim that may win. */
const REFUSED: f64 = -1e9;
const NEARLY_ONE: f64 = 0.95;

/** Gives each channel to one owner. What a pair loses on one channel counts for it on the next. */
export class Rounding {
  private model: Model;
  private claim: Claim = records<Claim>(1)[0];
  /** 1 for a pair whose number of channels is rounded down, however vital its shares seem. */
  readonly refused: Ints;
  private owed: Reals;
  private channels: Reals;

  constructor(private relaxation: Relaxation) {
    const model = relaxation.market.model;
    this.model = model;
    this.refused = Ints.zeros(model.pairCount);
    this.owed = Reals.zeros(model.pairCount);
    this.channels = Reals.zeros(model.pairCount);
  }

  /** Writes the rounded point, and tells whether each pair has a number of channels that could serve it. */
  round(point: Allocation): bool {
    const model = this.model;
    const market = this.relaxation.market;
    this.owed.fill(0, model.pairCount);
    this.channels.fill(0, model.pairCount);
    for (let j = 0; j < model.channelCount; j++) this.roundChannel(j, point);
    point.t.copy(this.relaxation.t, model.pairCount);
    for (let i = 0; i < model.pairCount; i++) {
      if (this.channels[i] < market.leastChannels[i] || (market.oneChannelEach && this.channels[i] > 1)) return false;
    }
    return true;
  }

  /** Rounds, and fixes the owner of each channel on which some pair has a share that it cannot do without. */
  grantVitalShares(point: Allocation): void {
    const shares = this.relaxation.shares;
    const market = this.relaxation.market;
    const claim = this.claim;
    this.round(point);
    for (let j = 0; j < this.model.channelCount; j++) {
      let vital = false;
      for (let k = shares.first[j]; k < shares.first[j + 1];) {
        k = shares.readClaim(j, k, claim);
        if (claim.pair != IDLE && claim.isPartial && this.relaxation.isVital(j, claim)) vital = true;
      }
      if (!vital) continue;
      market.domain.owner[j] = point.owner[j];
      market.refresh(j);
    }
  }

  /** Marks as needy the pairs that the last rounding left short of channels, or its polish short of rate. */
  noteNeedy(rateSlack: Reals): void {
    const least = this.relaxation.market.leastChannels;
    for (let i = 0; i < this.model.pairCount; i++) {
      if (this.channels[i] < least[i] || rateSlack[i] < -1e-9 * this.model.pairs[i].minRate)
        this.relaxation.needy[i] = 1;
    }
  }

  private roundChannel(j: i32, point: Allocation): void {
    const shares = this.relaxation.shares;
    const claim = this.claim;
    const owed = this.owed;
    const oneEach = this.relaxation.market.oneChannelEach;
    let best = REFUSED;
    point.leaveIdle(j);
    for (let k = shares.first[j]; k < shares.first[j + 1];) {
      k = shares.readClaim(j, k, claim);
      const i = claim.pair;
      let score = claim.x;
      if (i != IDLE) {
        owed[i] += claim.x;
        score = 0.5 * (claim.x + owed[i]) + (owed[i] > 0 && this.relaxation.isVital(j, claim) ? 2 : 0);
      }
      if (i != IDLE && this.refused[i] && claim.isPartial) score = owed[i] >= NEARLY_ONE ? 3 : REFUSED;
      if (i != IDLE && oneEach && this.channels[i] > 0 && claim.isPartial) score = REFUSED;
      if (score <= best) continue;
      best = score;
      if (i == IDLE) point.leaveIdle(j);
      else point.assign(j, i, claim.p, larger(claim.q, this.relaxation.userPower[j]));
    }
    const winner = point.owner[j];
    if (winner == IDLE) return;
    owed[winner] -= 1;
    this.channels[winner] += 1;
  }
}
