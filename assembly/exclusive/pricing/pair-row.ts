import { Reals } from "../../math/arrays";
import { LinkList } from "./link-list";

/** One pair's links: what every proof is built from. */
export class PairRow extends LinkList {
  /** Lists pair i's links that the domain allows, in the order of their channels. */
  select(i: i32): void {
    const domain = this.prices.domain;
    const channels = this.prices.model.channelCount;
    this.clear(channels);
    for (let j = 0; j < channels; j++) if (domain.allows(i, j)) this.add(i, j);
    this.close();
  }

  /** Each link's better point is its true maximum, with the users' rates left out. */
  priceExactly(): void {
    this.priceInClosedForm(true);
  }

  /**
   * Each link's better point is a ceiling on its value, with the users' rates counted. It is within `tolerance` of the
   * maximum, or else under the channel's multiplier less `margin`.
   */
  bound(channelPrices: Reals, margin: f64, tolerance: f64): void {
    this.priceExactly();
    if (!this.prices.model.weighsUsers) return;
    for (let k = 0; k < this.count; k++) {
      const link = this.at(k);
      if (this.userRates.load(link)) this.userRates.bound(channelPrices[link.channel] - margin, tolerance);
    }
  }
}
