import { Ints, Records, scratchRecords } from "../../math/arrays";
import { logOf, logOnePlus } from "../../math/elementary";
import { clamp, larger, smaller } from "../../math/scalar";
import { IDLE } from "../../model/allocation";
import { ListedLink } from "../pricing/two-links";
import { Relaxation } from "../relaxation/relaxation";
import * as tuning from "../../tuning";
import { RateModel, Totals } from "./rate-model";

/** One way to use a channel. */
@unmanaged
export class Choice extends Totals {
  q: f64;
  /** What its user's rate is worth, over an idle channel's. */
  userValue: f64;
  /** For the local search: what this choice alone would gain, and the part of that which is its pair's. */
  gain: f64;
  pairGain: f64;
  link: ListedLink;
  pair: i32;
  channel: i32;
  /** The pair's next choice, or -1. */
  next: i32;
}

/** The ways to use each channel that are nearly as profitable as that of the best assignment, which comes first. */
export class Choices {
  readonly all: Records<Choice>;
  /** Channel j's choices are first[j] to first[j + 1] - 1. Each pair's form a list. */
  readonly first: Ints;
  readonly firstOfPair: Ints;
  count: i32 = 0;

  constructor(
    private relaxation: Relaxation,
    private rates: RateModel,
  ) {
    const model = relaxation.model;
    this.all = scratchRecords<Choice>(model.channelCount * min(3 * model.pairCount + 1, tuning.MOST_CHOICES));
    this.first = Ints.zeros(model.channelCount + 1);
    this.firstOfPair = Ints.zeros(model.pairCount);
  }

  list(margin: f64): void {
    const relaxation = this.relaxation;
    const links = relaxation.links;
    this.count = 0;
    this.firstOfPair.fill(-1, relaxation.model.pairCount);
    for (let j = 0; j < relaxation.model.channelCount; j++) {
      const owner = relaxation.assignment.ownerOf(j);
      const end = this.count + tuning.MOST_CHOICES;
      let least = -margin;
      for (let k = links.first[j]; k < links.first[j + 1]; k++) {
        if (links.at(k).pair != owner) continue;
        least += links.at(k).best.value;
        this.addLink(links.at(k), least);
      }
      if (relaxation.domain.allows(IDLE, j) && least <= 0) this.addIdle(j);
      for (let k = links.first[j]; k < links.first[j + 1] && this.count + 3 <= end; k++) {
        if (links.at(k).pair != owner && links.at(k).best.value >= least) this.addLink(links.at(k), least);
      }
      this.first[j + 1] = this.count;
    }
  }

  private addIdle(j: i32): void {
    const choice = this.all[this.count++];
    choice.q = this.relaxation.domain.qHigh[j];
    choice.userValue = 0;
    choice.pair = IDLE;
    choice.channel = j;
  }

  /** A link's best point, its other one if that has the `least` profit, and one with the q that the receivers count on. */
  private addLink(link: ListedLink, least: f64): void {
    const best = link.best;
    const other = best == link.upper ? link.lower : link.upper;
    const q = this.relaxation.userPower[link.channel];
    const between = q > tuning.DISTINCT_POWERS * link.lower.q && tuning.DISTINCT_POWERS * q < link.upper.q;
    this.add(link, best.p, best.q);
    if (other.value >= least && other.q != best.q) this.add(link, other.p, other.q);
    if (between && this.relaxation.prices.energy.user[link.channel] > 0)
      this.add(link, smaller(best.p, (q - link.v) / link.u), q);
  }

  private add(link: ListedLink, p: f64, q: f64): void {
    const model = this.relaxation.model;
    const choice = this.all[this.count];
    const i = link.pair;
    const j = link.channel;
    const omega = model.userWeight[j];
    const s = this.relaxation.prices.pairs[i].s;
    const gamma = this.rates.pairs[i].linkFloor;
    // The relaxation counts the link's floor at the lowest t. To meet it at t0, p rises, and the user gives way.
    if (link.a * p < gamma * (link.h * q + s)) {
      p = clamp((gamma * (link.h * link.v + s)) / larger(0, link.a - gamma * link.h * link.u), p, link.pMax);
      q = larger(larger(link.qLow, link.u * p + link.v), smaller(q, ((link.a * p) / gamma - s) / link.h));
    }
    this.rates.describe(
      link,
      p,
      q,
      this.relaxation.prices.pairs[i].factor * logOnePlus((link.a * p) / (link.h * q + s)),
      choice,
    );
    choice.q = q;
    choice.userValue = omega > 0 ? omega * logOf(1 + model.userSinr(i, j, p, q), 1 + model.uplink[j]) : 0;
    choice.link = link;
    choice.pair = i;
    choice.channel = j;
    choice.next = this.firstOfPair[i];
    this.firstOfPair[i] = this.count++;
  }
}
