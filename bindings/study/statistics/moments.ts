import { addExactly, type ExactSum, rounded } from "./exact-sum.js";
import { type Estimate, meanInterval, type Span } from "./intervals.js";
import type { WithLimits } from "./metrics.js";

/** What a mean and its limits need of a sample, in whatever order it comes. */
export class Moments {
  count = 0;
  private readonly sum: ExactSum = [];
  private readonly squares: ExactSum = [];

  add(value: number): void {
    this.count++;
    if (value === 0) return;
    addExactly(this.sum, value);
    addExactly(this.squares, value * value);
  }

  get total(): number {
    return rounded(this.sum);
  }

  /** Over `count` values, of which those that were never added are zeros. */
  estimate(count = this.count, span?: Span): Estimate {
    return meanInterval(count, this.total, rounded(this.squares), span);
  }
}

export const UNKNOWN: Estimate = { mean: null, low: null, high: null };

export function withLimits<Name extends string>(name: Name, { mean, low, high }: Estimate): WithLimits<Name> {
  return { [name]: mean, [`${name}Low`]: low, [`${name}High`]: high } as WithLimits<Name>;
}
