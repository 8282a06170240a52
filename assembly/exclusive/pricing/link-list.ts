import { lanes } from "../../math/simd";
import { WorkLimit } from "../../solvers/work-limit";
import { addRates, choosePowers, slideAlongFloor } from "./link-pricing";
import { LinkPrices } from "./link-prices";
import { ListedLink, TWO_LINKS_SIZE, TwoLinks } from "./two-links";
import { UserRatePricing } from "./user-rate-pricing";

/** Both loops of a pricing run over this many bytes at a time, which stay in the first cache. */
const BLOCK: usize = 64 * TWO_LINKS_SIZE;

/** Some of the domain's links, packed two by two for the pricing kernels. */
export class LinkList {
  count: i32 = 0;
  protected userRates: UserRatePricing;
  private start: usize = 0;
  private capacity: i32 = 0;

  constructor(
    protected prices: LinkPrices,
    protected work: WorkLimit,
  ) {
    this.userRates = new UserRatePricing(prices, work);
  }

  /** Empties the list, and makes room for this many links. */
  clear(capacity: i32): void {
    this.count = 0;
    if (capacity <= this.capacity) return;
    this.capacity = max(capacity, 2 * this.capacity);
    this.start = heap.alloc(<usize>((this.capacity >> 1) + 1) * TWO_LINKS_SIZE);
  }

  @inline at(k: i32): ListedLink {
    return changetype<TwoLinks>(this.start + <usize>(k >> 1) * TWO_LINKS_SIZE).lane(k & 1);
  }

  /** Lists a link that the domain allows. */
  @inline add(i: i32, j: i32): void {
    this.place(this.at(this.count++), i, j);
  }

  /** Call after the last `add`: an odd link's other lane repeats it. */
  close(): void {
    if (!(this.count & 1)) return;
    const last = this.at(this.count - 1);
    this.place(this.at(this.count), last.pair, last.channel);
  }

  @inline private place(listed: ListedLink, i: i32, j: i32): void {
    const prices = this.prices;
    const link = prices.model.link(i, j);
    const u = link.u;
    const v = prices.model.userFloor[j];
    const qHigh = prices.domain.qHigh[j];
    listed.a = link.a;
    listed.h = link.h;
    listed.u = u;
    listed.v = v;
    listed.pMax = u > qHigh - v ? (qHigh > v ? (qHigh - v) / u : 0) : 1;
    listed.qLow = prices.domain.qLow[j];
    listed.qHigh = qHigh;
    listed.pair = i;
    listed.channel = j;
  }

  /** Makes each link's two points, for a search: with a short logarithm, and at a local maximum where users' rates count. */
  price(): void {
    this.priceInClosedForm(false);
    if (!this.prices.model.weighsUsers) return;
    for (let k = 0; k < this.count; k++) if (this.userRates.load(this.at(k))) this.userRates.search();
  }

  /** The points as if no user's rate counted. Only the `precise` ones are sure to hold the maximum. */
  @inline protected priceInClosedForm(precise: bool): void {
    const pairs = this.prices.pairs;
    const d = this.prices.energy.user;
    const end = this.start + <usize>((this.count + 1) >> 1) * TWO_LINKS_SIZE;
    for (let block = this.start; block < end; block += BLOCK) {
      const blockEnd = min(block + BLOCK, end);
      for (let at = block; at < blockEnd; at += TWO_LINKS_SIZE) {
        const links = changetype<TwoLinks>(at);
        const first = pairs[links.lane(0).pair];
        const second = pairs[links.lane(1).pair];
        const energy = lanes(d[links.lane(0).channel], d[links.lane(1).channel]);
        choosePowers(links, first, second, energy);
        if (precise) slideAlongFloor(links, first, second, energy);
      }
      for (let at = block; at < blockEnd; at += TWO_LINKS_SIZE) {
        const links = changetype<TwoLinks>(at);
        addRates(links, pairs[links.lane(0).pair], pairs[links.lane(1).pair], precise);
      }
    }
    this.work.spend(this.count);
  }
}
