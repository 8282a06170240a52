import { fitCounts, Presolve } from "../decomposition/presolve";
import { Ints, Reals } from "../math/arrays";
import { even } from "../math/simd";
import { IDLE } from "../model/allocation";
import { Model } from "../model/model";
import { Restriction } from "../model/restriction";
import { SplitRanges } from "../model/split-ranges";

/** A box of the problem's variables: what is left of it at one node of a search. */
export class Domain {
  /** For each channel, a bit for each owner that is allowed: IDLE first, then the pairs. */
  private owners: Ints;
  readonly words: i32;
  /** The interval of each q. */
  readonly qLow: Reals;
  readonly qHigh: Reals;
  /** Where a user's rate counts: the interval of its SINR while a pair is on its channel. */
  readonly zLow: Reals;
  readonly zHigh: Reals;
  readonly splits: SplitRanges;
  /** The interval of each pair's number of channels. */
  readonly least: Reals;
  readonly most: Reals;
  /** Grows with each change to a channel, so that what was built from them can tell that it is stale. */
  version: i32 = 0;

  /** All of the above lie in one block, of this many numbers. */
  readonly size: i32;

  constructor(private model: Model) {
    const pairs = model.pairStride;
    const channels = model.channelStride;
    const weighted = model.weighsUsers ? channels : 0;
    const words = (model.pairCount + 32) >> 5;
    const size = even(4 * pairs + 2 * channels + 2 * weighted + ((channels * words) >> 1));
    const block = Reals.zeros(size);
    const users = block.from(4 * pairs);
    this.words = words;
    this.size = size;
    this.least = block;
    this.most = block.from(pairs);
    this.splits = new SplitRanges(model.pairCount, block.from(2 * pairs));
    this.qLow = users;
    this.qHigh = users.from(channels);
    this.zLow = users.from(2 * channels);
    this.zHigh = users.from(2 * channels + weighted);
    this.owners = changetype<Ints>(users.from(2 * channels + 2 * weighted));
  }

  /** Becomes the root. */
  adopt(presolve: Presolve, restriction: Restriction): void {
    const model = this.model;
    this.open();
    for (let i = 0; i < model.pairCount; i++) {
      for (let j = 0; j < model.channelCount; j++) if (!presolve.isUsable(i, j)) this.ban(i, j);
    }
    for (let j = 0; j < model.channelCount; j++) if (restriction.forces(j) && this.choices(j) > 1) this.ban(IDLE, j);
    this.least.copy(presolve.least, model.pairCount);
    this.most.copy(presolve.most, model.pairCount);
    this.splits.low.copy(presolve.splits.low, model.pairCount);
    this.splits.high.copy(presolve.splits.high, model.pairCount);
    this.splits.pairsPerSplit = presolve.splits.pairsPerSplit;
  }

  /** Opens every channel to the served pairs. The splits and the counts stay. */
  open(): void {
    const model = this.model;
    const first = this.owners;
    if (model.channelCount == 0) return;
    first.fill(0, this.words);
    for (let i = IDLE; i < model.pairCount; i++) {
      if (i == IDLE || model.pairs[i].served) first[(i + 1) >> 5] |= 1 << (i + 1);
    }
    for (let j = 0; j < model.channelCount; j++) {
      this.ownersOf(j).copy(first, this.words);
      this.qLow[j] = model.userLeast[j];
      this.qHigh[j] = 1;
      if (!model.weighsUsers) continue;
      this.zLow[j] = model.userFloor[j] * model.uplink[j];
      this.zHigh[j] = model.uplink[j];
    }
    this.version++;
  }

  @inline ownersOf(j: i32): Ints {
    return this.owners.from(j * this.words);
  }

  /** Here and below, i may be IDLE. */
  @inline allows(i: i32, j: i32): bool {
    return (this.ownersOf(j)[(i + 1) >> 5] & (1 << (i + 1))) != 0;
  }

  @inline ban(i: i32, j: i32): void {
    this.ownersOf(j)[(i + 1) >> 5] &= ~(1 << (i + 1));
    this.version++;
  }

  /** Bans every other owner. */
  reserve(i: i32, j: i32): void {
    const owners = this.ownersOf(j);
    for (let k = 0; k < this.words; k++) owners[k] &= k == (i + 1) >> 5 ? 1 << (i + 1) : 0;
    this.version++;
  }

  /** How many owners the channel allows. */
  @inline choices(j: i32): i32 {
    let count = 0;
    for (let k = 0; k < this.words; k++) count += popcnt(this.ownersOf(j)[k]);
    return count;
  }

  fitCounts(): void {
    fitCounts(this.model, this.least, this.most);
  }

  /** The limit on pair i's count that sigma prices. */
  @inline countLimit(i: i32, sigma: f64): f64 {
    return sigma < 0 ? this.most[i] : this.least[i];
  }

  /** The sub-link's largest power, or -1 where it is not allowed. */
  @inline largestPower(i: i32, j: i32): f64 {
    const room = this.qHigh[j] - this.model.userFloor[j];
    const u = this.model.link(i, j).u;
    return room >= 0 && this.allows(i, j) ? (u > room ? room / u : 1) : -1;
  }

  /** How many owners all channels allow. */
  ownerCount(): i32 {
    let count = 0;
    for (let k = 0, end = this.model.channelCount * this.words; k < end; k++) count += popcnt(this.owners[k]);
    return count;
  }

  save(target: Reals): void {
    target.copy(this.least, this.size);
  }

  load(source: Reals): void {
    this.least.copy(source, this.size);
    this.version++;
  }

  copy(source: Domain): void {
    this.load(source.least);
  }
}
