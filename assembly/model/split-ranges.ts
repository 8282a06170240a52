import { Reals } from "../math/arrays";

/** The interval that each pair's t = 1 / split - 1 is confined to. */
export class SplitRanges {
  readonly low: Reals;
  readonly high: Reals;

  constructor(private pairCount: i32) {
    this.low = Reals.zeros(pairCount);
    this.high = Reals.zeros(pairCount);
  }

  /** Every range becomes what all have in common, or a point if that is nothing. */
  intersect(): void {
    let low: f64 = 0;
    let high = Infinity;
    for (let i = 0; i < this.pairCount; i++) {
      low = max(low, this.low[i]);
      high = min(high, this.high[i]);
    }
    this.low.fill(low, this.pairCount);
    this.high.fill(max(low, high), this.pairCount);
  }

  copy(source: SplitRanges): void {
    this.low.copy(source.low, this.pairCount);
    this.high.copy(source.high, this.pairCount);
  }
}
