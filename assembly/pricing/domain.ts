import { Ints, Reals } from "../math/arrays";
import { Model } from "../model/model";
import { SplitRanges } from "../model/split-ranges";

/** In `Domain.owner`: any pair that is not banned, or none. */
export const OPEN = -2;

/** A box of P1's variables: what is left of the problem at one node of a search. */
export class Domain {
  /** For each channel: OPEN, or its owner, which may be IDLE. */
  readonly owner: Ints;
  /** The interval of each q. A low end of 0 leaves only the user's floor. */
  readonly qLow: Reals;
  readonly qHigh: Reals;
  readonly splits: SplitRanges;
  /** A bit for each link, channel by channel. */
  readonly bans: Ints;
  readonly banWords: i32;

  constructor(private model: Model) {
    const banWords = (model.pairCount + 31) >> 5;
    this.banWords = banWords;
    this.owner = Ints.zeros(model.channelStride);
    this.qLow = Reals.zeros(model.channelCount);
    this.qHigh = Reals.zeros(model.channelCount);
    this.splits = new SplitRanges(model.pairCount);
    this.bans = Ints.zeros(model.channelStride * banWords);
  }

  /** Opens every channel. The splits stay. */
  open(): void {
    const channels = this.model.channelStride;
    this.owner.fill(OPEN, channels);
    this.qLow.fill(0, channels);
    this.qHigh.fill(1, channels);
    this.bans.fill(0, channels * this.banWords);
  }

  @inline ban(i: i32, j: i32): void {
    this.bans[j * this.banWords + (i >> 5)] |= 1 << i;
  }

  @inline allows(i: i32, j: i32): bool {
    const owner = this.owner[j];
    return owner == OPEN ? !(this.bans[j * this.banWords + (i >> 5)] & (1 << i)) : owner == i;
  }

  sameChannel(other: Domain, j: i32): bool {
    for (let k = j * this.banWords, end = k + this.banWords; k < end; k++)
      if (this.bans[k] != other.bans[k]) return false;
    return this.owner[j] == other.owner[j] && this.qLow[j] == other.qLow[j] && this.qHigh[j] == other.qHigh[j];
  }

  copy(source: Domain): void {
    const channels = this.model.channelStride;
    this.owner.copy(source.owner, channels);
    this.qLow.copy(source.qLow, channels);
    this.qHigh.copy(source.qHigh, channels);
    this.splits.copy(source.splits);
    this.bans.copy(source.bans, channels * this.banWords);
  }

  /** Roughly, in bytes. */
  static size(model: Model): i32 {
    return model.channelStride * (20 + 4 * ((model.pairCount + 31) >> 5)) + 16 * model.pairStride + 256;
  }
}
