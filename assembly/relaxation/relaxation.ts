// The Lagrangian relaxation as a function of the prices, smoothed so that Newton's method can minimise it. Links are
// priced at a fixed split, and each pair's rate is extended to other splits by a model, so its value is no bound.
import { Ints, Reals, Records, records } from "../math/arrays";
import { logOf } from "../math/elementary";
import { clamp, smaller } from "../math/scalar";
import { greater, lanes, splat, sub } from "../math/simd";
import { IDLE } from "../model/allocation";
import { bestSplit } from "../model/best-split";
import { Model } from "../model/model";
import { Rows } from "../model/rows";
import { Offer, addRates, choosePowers } from "../pricing/link-pricing";
import { Market } from "../pricing/market";
import { PricePoint } from "../pricing/price-point";
import { SHORTLIST_PAIRS, Shortlist } from "./shortlist";
import { Claim, Option, Shares } from "./shares";

/** Polishing can usually make up for a floor that is missed by this share. */
const NEAR_MISS: f64 = 2e-3;

/** In units; it covers the shortlist's error. */
const SHORTLIST_MARGIN: f64 = 0.02;

export class Relaxation {
  /** The smoothed value, and the value with each channel given to its best option. */
  value: f64 = 0;
  hardValue: f64 = 0;
  /** The gradient: each coupling row's slack under the shares. */
  readonly slack: Rows;
  readonly shares: Shares;
  /** The best t for each pair under its model. */
  readonly t: Reals;
  /** The mean q on each channel. */
  readonly userPower: Reals;
  /** Count the link floors at the domain's lowest t, as the bound does, and not at the anchor. */
  relaxedFloors: bool = false;
  /** 1 for a pair that a rounding has left short: all its shares count as vital. */
  readonly needy: Ints;
  passes: i32 = 0;
  private model: Model;
  private shortlist: Shortlist | null;
  /** The pairs priced on the current two channels, their offers, and the places of those near the best. */
  private listed: Ints;
  private offers: Records<Offer>;
  private contenders: Ints;
  private pairPower: Reals;

  constructor(readonly market: Market) {
    const model = market.model;
    this.model = model;
    this.slack = new Rows(model.pairStride);
    this.shares = new Shares(model);
    this.t = Reals.zeros(model.pairCount);
    this.userPower = Reals.zeros(model.channelCount);
    this.offers = records<Offer>(model.pairCount);
    this.contenders = Ints.zeros(model.pairCount);
    this.pairPower = Reals.zeros(model.pairCount);
    this.needy = Ints.zeros(model.pairCount);
    this.shortlist = model.pairCount >= SHORTLIST_PAIRS ? new Shortlist(market) : null;
    this.listed = Ints.zeros(model.pairCount + 1);
    for (let i = 0; i < model.pairCount; i++) this.listed[i] = i;
  }

  /** Call when the domain has widened. */
  startAfresh(): void {
    const shortlist = this.shortlist;
    if (shortlist) shortlist.forget();
  }

  /** One pass over the links. The value is -Infinity if a channel's owner cannot use it. */
  evaluate(point: PricePoint, tau: f64): void {
    const market = this.market;
    const model = this.model;
    this.passes++;
    market.setPrices(point.prices);
    for (let i = 0; i < model.pairCount; i++) {
      market.setSplit(i, point.anchor[i], this.relaxedFloors ? market.domain.splits.low[i] : point.anchor[i]);
    }
    const shortlist = this.shortlist;
    if (shortlist) shortlist.follow(point);
    this.value = this.hardValue = 0;
    for (let j = 0; j < model.channelCount; j += 2) {
      if (!this.auction(j, tau)) {
        this.value = this.hardValue = -Infinity;
        return;
      }
    }
    this.addUpShares();
    const rest = this.priceConstants(point.prices) + this.chooseSplits(point);
    this.value += rest;
    this.hardValue += rest;
  }

  /** Prices pairs on channels j and j + 1, and shares each channel among the options within tau of its best. */
  private auction(j: i32, tau: f64): bool {
    const offers = this.offers;
    const listed = this.listed;
    const shortlist = this.shortlist;
    const count = shortlist ? this.listNearLeaders(shortlist, j, tau) : this.model.pairCount;
    const best = this.priceListed(j, count);
    const least = sub(best, splat(tau));
    let contenders = 0;
    for (let n = 0; n < count; n++) {
      const value = greater(offers[n].quietValue, offers[n].loudValue);
      this.contenders[contenders] = n;
      contenders += <i32>v128.any_true(f64x2.ge(value, least));
      if (shortlist) shortlist.note(listed[n], j, value);
    }
    if (!this.share(j, contenders, f64x2.extract_lane(best, 0), tau)) return false;
    return j + 1 == this.model.channelCount || this.share(j + 1, contenders, f64x2.extract_lane(best, 1), tau);
  }

  /** Prices the last pass's winners, and lists them with the pairs that may come within tau of them. */
  private listNearLeaders(shortlist: Shortlist, j: i32, tau: f64): i32 {
    const listed = this.listed;
    listed[0] = shortlist.leader[j];
    listed[1] = shortlist.leader[j + 1];
    const best = this.priceListed(j, 2);
    for (let n = 0; n < 2; n++)
      shortlist.note(listed[n], j, greater(this.offers[n].quietValue, this.offers[n].loudValue));
    return shortlist.list(j, sub(best, splat(tau + SHORTLIST_MARGIN * this.market.unit)), listed);
  }

  /** Makes an offer for each of the first pairs listed, and returns the best value on each channel, idle included. */
  private priceListed(j: i32, count: i32): v128 {
    const market = this.market;
    const links = this.model.links;
    const offers = this.offers;
    const listed = this.listed;
    const channels = market.channels[j >> 1];
    const owner = market.domain.owner;
    const slot = this.model.slot(0, j);
    let best = lanes(owner[j] < 0 ? 0 : -Infinity, owner[j + 1] < 0 ? 0 : -Infinity);
    for (let n = 0; n < count; n++) {
      const i = listed[n];
      choosePowers(links[slot + i], market.pMax.two(2 * (slot + i)), market.pairs[i], channels, offers[n]);
    }
    for (let n = 0; n < count; n++) {
      const offer = offers[n];
      addRates(links[slot + listed[n]], market.pairs[listed[n]], offer, false);
      best = greater(best, greater(offer.quietValue, offer.loudValue));
    }
    return best;
  }

  private share(j: i32, contenders: i32, best: f64, tau: f64): bool {
    if (!(best > -Infinity)) return false;
    const shares = this.shares;
    const domain = this.market.domain;
    const shortlist = this.shortlist;
    const least = best - tau;
    const start = shares.first[j];
    let end = start;
    if (domain.owner[j] < 0 && least <= 0) setOption(shares.options[end++], IDLE, true, 0, 0, domain.qHigh[j], 0);
    for (let n = 0; n < contenders; n++) {
      const offer = this.offers[this.contenders[n]];
      const i = this.listed[this.contenders[n]];
      const quiet = offer.quiet(j);
      const loud = offer.loud(j);
      if (shortlist && (quiet.value == best || loud.value == best)) shortlist.leader[j] = i;
      if (quiet.value >= least) setOption(shares.options[end++], i, false, quiet.value, quiet.p, quiet.q, quiet.rate);
      if (loud.value >= least) setOption(shares.options[end++], i, true, loud.value, loud.p, loud.q, loud.rate);
    }
    if (end == start) return false;
    this.hardValue += best;
    if (end == start + 1) {
      shares.options[start].x = 1;
      shares.first[j + 1] = end;
      this.value += best;
    } else {
      this.value += shares.divide(j, end, tau);
    }
    return true;
  }

  /** Sets the slacks, but for the splits' part. */
  private addUpShares(): void {
    const model = this.model;
    const slack = this.slack;
    const shares = this.shares;
    const pairPower = this.pairPower;
    slack.clear();
    pairPower.fill(0, model.pairCount);
    for (let j = 0; j < model.channelCount; j++) {
      let q: f64 = 0;
      for (let k = shares.first[j], end = shares.first[j + 1]; k < end; k++) {
        const option = shares.options[k];
        const i = option.pair;
        const x = option.x;
        q += x * option.q;
        if (i == IDLE) continue;
        pairPower[i] += x * option.p;
        slack.harvest[i] += x * option.p * model.link(i, j).a;
        slack.rate[i] += x * option.rate;
        slack.count[i] += x;
      }
      this.userPower[j] = q;
    }
    model.addReceived(this.userPower, pairPower, slack.harvest);
    for (let i = 0; i < model.pairCount; i++) {
      slack.harvest[i] *= model.inverseInput[i];
      slack.budget[i] = 1 - pairPower[i];
      slack.rate[i] -= model.pairs[i].minRate;
      slack.count[i] -= this.market.leastChannels[i];
    }
  }

  private priceConstants(prices: Rows): f64 {
    const market = this.market;
    let sum = market.energy.user.dot(market.domain.qHigh, this.model.channelStride);
    for (let i = 0; i < this.model.pairCount; i++) {
      sum +=
        prices.budget[i] - prices.rate[i] * this.model.pairs[i].minRate - prices.count[i] * market.leastChannels[i];
    }
    return sum;
  }

  /** Each t maximises -N ln(1 + t) - M (1 + 1 / t), with N = sum w n and M = sum mu over the pairs that share it. */
  private chooseSplits(point: PricePoint): f64 {
    const model = this.model;
    const prices = point.prices;
    const ranges = this.market.domain.splits;
    const run = this.market.pairsPerSplit;
    let sum: f64 = 0;
    for (let first = 0; first < model.pairCount; first += run) {
      const N = point.rateWeight(first, run);
      const M = point.harvestWeight(first, run);
      const t = bestSplit(N, M, ranges.low[first], ranges.high[first]);
      const fall = logOf(1 + t, 1 + point.anchor[first]);
      sum -= N * fall;
      for (let i = first; i < first + run; i++) {
        this.t[i] = t;
        this.slack.rate[i] -= point.sensitivity[i] * fall;
        if (!model.pairs[i].harvests) continue;
        this.slack.harvest[i] -= 1 + 1 / t;
        sum -= prices.harvest[i] * (1 + 1 / t);
      }
    }
    return sum;
  }

  /** The t at which the pairs' harvests would be met under the last shares, if that is not far from their t. */
  neededSplit(first: i32, run: i32): f64 {
    const t = this.t[first];
    let spare = Infinity;
    for (let i = first; i < first + run; i++) {
      if (this.model.pairs[i].harvests) spare = smaller(spare, this.slack.harvest[i] + 1 / t);
    }
    return 1 / clamp(spare, 1 / (0.3 + 2 * t), 3 / t);
  }

  /** Whether the claim's pair would miss its rate floor, or its harvest at any split, without its share of channel j. */
  isVital(j: i32, claim: Claim): bool {
    const i = claim.pair;
    const pair = this.model.pairs[i];
    if (this.needy[i]) return true;
    const ownEnergy = claim.x * claim.p * this.model.link(i, j).a * pair.inverseInput;
    if (pair.harvests && ownEnergy > NEAR_MISS && ownEnergy > this.slack.harvest[i] + 1 / this.t[i]) return true;
    if (this.market.leastChannels[i] == 0) return false;
    // The power that the share frees wins back some of its rate on other links: most of it at a low SINR.
    const rateLeft = this.slack.rate[i] - claim.x * claim.rate * (1 - 0.8 / (1 + 0.6 * claim.rate));
    return this.slack.count[i] - 0.5 * claim.x < -NEAR_MISS || rateLeft < -NEAR_MISS * pair.minRate;
  }
}

@inline
function setOption(option: Option, i: i32, loud: bool, value: f64, p: f64, q: f64, rate: f64): void {
  option.pair = i;
  option.loud = loud;
  option.value = value;
  option.p = p;
  option.q = q;
  option.rate = rate;
}
