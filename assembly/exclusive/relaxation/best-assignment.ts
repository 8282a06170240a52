// The best assignment at the relaxation's multipliers: a transportation problem over the sub-links' reduced profits,
// within the limits on each pair's number of channels.
import { Reals } from "../../math/arrays";
import { larger, smaller } from "../../math/scalar";
import { IDLE } from "../../model/allocation";
import { Model } from "../../model/model";
import { Objective } from "../../objective/objective";
import { Transport } from "../../solvers/transport";
import { WorkLimit } from "../../solvers/work-limit";
import * as tuning from "../../tuning";
import { LinkList } from "../pricing/link-list";
import { LinkPrices } from "../pricing/link-prices";
import { PairRow } from "../pricing/pair-row";
import { Shortlist } from "./shortlist";

export class BestAssignment {
  readonly transport: Transport;
  /** Whether the last `priceChannels` found an assignment. */
  exists: bool = false;
  /** pi, as it left them. */
  readonly channelPrices: Reals;
  private model: Model;
  private row: PairRow;

  constructor(
    private prices: LinkPrices,
    private links: Shortlist,
    private objective: Objective,
    private work: WorkLimit,
  ) {
    const model = prices.model;
    this.model = model;
    this.transport = new Transport(model.pairCount, model.channelCount);
    this.channelPrices = Reals.zeros(model.channelCount);
    this.row = new PairRow(prices, work);
  }

  @inline ownerOf(j: i32): i32 {
    const owner = this.transport.owner[j];
    return owner == this.model.pairCount ? IDLE : owner;
  }

  /** Gives `transport` the profit of every sub-link that the domain allows. */
  priceAllLinks(): void {
    this.clear();
    for (let i = 0; i < this.model.pairCount && !this.work.expired; i++) {
      this.row.select(i);
      this.row.price();
      this.enter(this.row);
    }
  }

  /**
   * Assigns the listed links as they were last priced, and sets pi. That lies midway between a channel's two highest
   * profits, once the counts have their exact multipliers; but a link that is not listed must not come to gain from it.
   */
  priceChannels(): void {
    const transport = this.transport;
    const sigma = transport.prices;
    const discount = smaller(tuning.MOST_DISCOUNT * this.objective.unit, 0.5 * this.links.margin);
    this.clear();
    this.enter(this.links);
    this.exists = this.solve();
    for (let j = 0; j < this.model.channelCount; j++) {
      const values = transport.valuesOn(j);
      let best = -Infinity;
      let second = -Infinity;
      for (let i = 0, pairs = this.model.pairCount; i <= pairs; i++) {
        const profit = values[i] + sigma[i];
        second = larger(second, smaller(profit, best));
        best = larger(best, profit);
      }
      this.channelPrices[j] = isFinite(best) ? larger(0.5 * (best + second), best - discount) : 0;
    }
  }

  private clear(): void {
    const domain = this.prices.domain;
    const transport = this.transport;
    const pairs = this.model.pairCount;
    transport.valuesOn(0).fill(-Infinity, this.model.channelCount * (pairs + 1));
    for (let j = 0; j < this.model.channelCount; j++) if (domain.allows(IDLE, j)) transport.valuesOn(j)[pairs] = 0;
    for (let i = 0; i < pairs; i++) {
      transport.least[i] = <i32>domain.least[i];
      transport.most[i] = <i32>domain.most[i];
      transport.prices[i] = this.prices.pairs[i].sigma;
    }
  }

  private enter(links: LinkList): void {
    const transport = this.transport;
    for (let k = 0, count = links.count; k < count; k++) {
      const link = links.at(k);
      const i = link.pair;
      transport.valuesOn(link.channel)[i] = larger(link.lower.value, link.upper.value) - transport.prices[i];
    }
  }

  private solve(): bool {
    const transport = this.transport;
    let solved = transport.start();
    for (let i = 0; solved && i < this.model.pairCount; i++) {
      const visits = transport.visits;
      solved = !this.work.expired && transport.balance(i);
      if (transport.visits > visits) this.work.spend(<i32>((transport.visits - visits) / 8));
    }
    return solved;
  }
}
