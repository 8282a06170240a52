// Most links are far from winning their channel, so the relaxation works on a list of those that are near. That
// makes it no proof: the bound prices every link that the domain allows.
import { Ints, Reals } from "../../math/arrays";
import { larger } from "../../math/scalar";
import { partitionAt } from "../../math/select";
import { Transport } from "../../solvers/transport";
import { Model } from "../../model/model";
import { LinkList } from "../pricing/link-list";
import { WorkLimit } from "../../solvers/work-limit";
import * as tuning from "../../tuning";
import { LinkPrices } from "../pricing/link-prices";

/** The chosen links that the domain allows, channel by channel. */
export class Shortlist extends LinkList {
  /** Channel j's links are first[j] to first[j + 1] - 1. */
  readonly first: Ints;
  /** A link that is not listed was about this far behind, at the least, when the list was chosen. */
  margin: f64 = 0;
  private model: Model;
  /** The chosen links, as bits like the domain's. */
  private chosen: Ints;
  private version: i32 = -1;
  private ranked: Reals;
  /** Each pair's best links so far, best first: their leads over the channel's best, and their channels. */
  private ownLeads: Reals;
  private ownChannels: Ints;
  private ownCounts: Ints;
  private ownLeast: Reals;

  constructor(prices: LinkPrices, work: WorkLimit) {
    super(prices, work);
    const model = prices.model;
    this.model = model;
    this.first = Ints.zeros(model.channelCount + 1);
    this.chosen = Ints.zeros(model.channelCount * prices.domain.words);
    this.ranked = Reals.scratch(model.pairCount);
    this.ownLeads = Reals.scratch(tuning.MOST_OWN_BEST * model.pairCount);
    this.ownChannels = Ints.scratch(tuning.MOST_OWN_BEST * model.pairCount);
    this.ownCounts = Ints.zeros(model.pairCount);
    this.ownLeast = Reals.scratch(model.pairCount);
  }

  chooseAll(): void {
    if (this.margin == Infinity) return;
    this.margin = Infinity;
    this.chosen.fill(-1, this.model.channelCount * this.prices.domain.words);
    this.version = -1;
  }

  /** Chooses by the values and multipliers that `transport` holds: the links within `margin` of their channel's best. */
  chooseNear(transport: Transport, margin: f64): void {
    const model = this.model;
    const pairs = model.pairCount;
    const prices = transport.prices;
    const ownLeast = this.ownLeast;
    this.chosen.fill(0, model.channelCount * this.prices.domain.words);
    this.version = -1;
    this.margin = margin;
    ownLeast.fill(-Infinity, pairs);
    for (let i = 0; i < pairs; i++) {
      this.ownCounts[i] = min(tuning.MOST_OWN_BEST, tuning.OWN_BEST + 2 * <i32>this.prices.domain.least[i]);
      this.ownLeads.from(i * tuning.MOST_OWN_BEST).fill(-Infinity, this.ownCounts[i]);
    }
    for (let j = 0; j < model.channelCount; j++) {
      const values = transport.valuesOn(j);
      let best = values[pairs];
      for (let i = 0; i < pairs; i++) best = larger(best, values[i] + prices[i]);
      const least = this.leastListed(values, prices, best - margin);
      for (let i = 0, room = tuning.MOST_NEAR; i < pairs; i++) {
        const profit = values[i] + prices[i];
        if (profit >= least && room-- > 0) this.choose(i, j);
        if (profit - best > ownLeast[i]) this.rankOwn(i, j, profit - best);
      }
    }
    for (let i = 0; i < pairs; i++) {
      for (let k = i * tuning.MOST_OWN_BEST, end = k + this.ownCounts[i]; k < end; k++) {
        if (this.ownLeads[k] > -Infinity) this.choose(i, this.ownChannels[k]);
      }
    }
    this.work.spend((pairs * model.channelCount) >> 2);
  }

  private leastListed(values: Reals, prices: Reals, least: f64): f64 {
    const ranked = this.ranked;
    if (this.model.pairCount <= tuning.MOST_NEAR) return least;
    let count = 0;
    for (let i = 0, pairs = this.model.pairCount; i < pairs; i++) {
      ranked[count] = values[i] + prices[i];
      count += <i32>(ranked[count] >= least);
    }
    if (count <= tuning.MOST_NEAR) return least;
    partitionAt(ranked, count, tuning.MOST_NEAR - 1);
    return ranked[tuning.MOST_NEAR - 1];
  }

  private rankOwn(i: i32, j: i32, lead: f64): void {
    const leads = this.ownLeads.from(i * tuning.MOST_OWN_BEST);
    const channels = this.ownChannels.from(i * tuning.MOST_OWN_BEST);
    const last = this.ownCounts[i] - 1;
    let place = last;
    for (; place > 0 && leads[place - 1] < lead; place--) {
      leads[place] = leads[place - 1];
      channels[place] = channels[place - 1];
    }
    leads[place] = lead;
    channels[place] = j;
    this.ownLeast[i] = leads[last];
  }

  @inline choose(i: i32, j: i32): void {
    this.chosen[j * this.prices.domain.words + ((i + 1) >> 5)] |= 1 << (i + 1);
  }

  /** Lists the links again, if the domain or the choice has changed. A channel with one owner left always lists it. */
  refresh(): void {
    const domain = this.prices.domain;
    if (this.version == domain.version) return;
    const words = domain.words;
    const channels = this.model.channelCount;
    let capacity = channels;
    for (let k = 0; k < channels * words; k++) capacity += popcnt(this.chosen[k] & domain.ownersOf(0)[k]);
    this.version = domain.version;
    this.clear(capacity);
    for (let j = 0; j < channels; j++) {
      const all = domain.choices(j) == 1 ? -1 : 0;
      for (let word = 0; word < words; word++) {
        let bits = domain.ownersOf(j)[word] & (this.chosen[j * words + word] | all) & ~(<i32>(word == 0));
        for (; bits != 0; bits &= bits - 1) this.add((word << 5) + ctz(bits) - 1, j);
      }
      this.first[j + 1] = this.count;
    }
    this.close();
  }
}
