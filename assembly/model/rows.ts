import { Reals } from "../math/arrays";

/** Each pair has four constraints that couple channels, and each has a multiplier. */
export const ROW_KINDS = 4;

/** What a pair sums over the channels, in the order of `Rows`. */
export enum Activity {
  Input,
  Power,
  Rate,
  Count,
}

/** One number for each coupling constraint: a multiplier, a slack or a step. */
export class Rows {
  readonly all: Reals;
  readonly size: i32;
  /** T / e >= 1 + 1 / t, priced by mu. */
  readonly harvest: Reals;
  /** sum p <= 1, priced by lambda. */
  readonly budget: Reals;
  /** sum r >= the rate floor, or what the objective asks of the pair, priced by nu. */
  readonly rate: Reals;
  /** The pair's number of channels is within its limits, priced by sigma: above 0 at the least, under 0 at the most. */
  readonly count: Reals;
  /** Among multipliers: eta, the price of consumed power, which only the objective sets. */
  power: f64 = 0;

  constructor(stride: i32) {
    const all = Reals.zeros(ROW_KINDS * stride);
    this.all = all;
    this.size = ROW_KINDS * stride;
    this.harvest = all;
    this.budget = all.from(stride);
    this.rate = all.from(2 * stride);
    this.count = all.from(3 * stride);
  }

  @inline copy(source: Rows): void {
    this.all.copy(source.all, this.size);
    this.power = source.power;
  }

  @inline clear(): void {
    this.all.fill(0, this.size);
    this.power = 0;
  }
}
