import { Ints } from "../math/arrays";
import { Allocation } from "./allocation";
import { Model } from "./model";

/** In `Restriction.assigned`: any pair. */
export const ANY_PAIR = -2;

/** What a caller or a baseline asks for beyond the instance. The presolve builds the root's domain from it. */
export class Restriction {
  /** The only pair that each channel may go to: ANY_PAIR, a pair, or IDLE. */
  readonly assigned: Ints;
  /** Whether such a channel may also stay idle. */
  optional: bool = false;
  /** Limits on every served pair's number of channels. */
  leastChannels: f64 = 0;
  mostChannels: f64 = Infinity;
  /** Runs of this many pairs share one split. */
  pairsPerSplit: i32 = 1;

  /** Where a channel may go to several pairs: 1 for each sub-link, by pair, that is assigned beside `assigned`. */
  private further: Ints | null = null;

  constructor(private model: Model) {
    this.assigned = Ints.zeros(model.channelCount);
    this.lift();
  }

  /** Gives channel j to pair i, beside any that it has gone to already; or with IDLE to none. */
  assign(j: i32, i: i32): void {
    if (this.assigned[j] < 0) {
      this.assigned[j] = i;
      return;
    }
    if (!this.further) this.further = Ints.zeros(this.model.pairCount * this.model.channelCount);
    this.further![i * this.model.channelCount + j] = 1;
  }

  allows(i: i32, j: i32): bool {
    const further = this.further;
    if (this.assigned[j] == ANY_PAIR || this.assigned[j] == i) return true;
    return further ? further[i * this.model.channelCount + j] == 1 : false;
  }

  /** Whether the sub-links that it allows on channel j must all be in use. */
  @inline forces(j: i32): bool {
    return this.assigned[j] != ANY_PAIR && !this.optional;
  }

  /** Whether the allocation has every sub-link that must be in use. */
  isKeptBy(allocation: Allocation): bool {
    const model = this.model;
    for (let j = 0; j < model.channelCount && !this.optional; j++) {
      if (this.assigned[j] < 0) continue;
      const first = this.further ? 0 : this.assigned[j];
      for (let i = first, end = this.further ? model.pairCount : first + 1; i < end; i++)
        if (model.pairs[i].served && this.allows(i, j) && allocation.find(i, j) < 0) return false;
    }
    return true;
  }

  get allowsSilence(): bool {
    for (let j = 0; j < this.model.channelCount; j++) if (this.assigned[j] >= 0 && !this.optional) return false;
    return this.leastChannels == 0;
  }

  lift(): void {
    this.assigned.fill(ANY_PAIR, this.model.channelCount);
    this.further = null;
    this.leastChannels = 0;
    this.mostChannels = Infinity;
    this.pairsPerSplit = 1;
  }
}
