import { Reals } from "../math/arrays";

/** The interval that each pair's t = 1 / split - 1 is confined to. */
export class SplitRanges {
  readonly low: Reals;
  readonly high: Reals;

  constructor(private pairCount: i32) {
    this.low = Reals.zeros(pairCount);
    this.high = Reals.zeros(pairCount);
  }

  copy(source: SplitRanges): void {
    this.low.copy(source.low, this.pairCount);
    this.high.copy(source.high, this.pairCount);
  }
}
