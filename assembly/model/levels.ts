import { GENEROUS } from "../allowances";
import { Reals } from "../math/arrays";

/** The powers at which each pair may send, as shares of its cap. They rise, and those above 1 are out of its reach. */
export class Levels {
  /** 0 where pairs may send at any power. */
  readonly count: i32;
  private table: Reals;

  constructor(
    private watts: Float64Array,
    pairCount: i32,
  ) {
    this.count = watts.length;
    this.table = Reals.zeros(pairCount * watts.length);
  }

  /** A level that equals the cap but for rounding is the cap. */
  scale(i: i32, cap: f64): void {
    for (let l = 0; l < this.count; l++) {
      const level = Reals.view(this.watts)[l] / cap;
      this.of(i)[l] = level > 1 && level <= GENEROUS ? 1 : level;
    }
  }

  @inline of(i: i32): Reals {
    return this.table.from(i * this.count);
  }

  /** The least power from p up that pair i may send, or Infinity. */
  @inline atLeast(i: i32, p: f64): f64 {
    return levelAtLeast(this.of(i), this.count, p);
  }

  /** The greatest power up to p that it may send, or 0. */
  @inline atMost(i: i32, p: f64): f64 {
    return levelAtMost(this.of(i), this.count, p);
  }
}

export function levelAtLeast(levels: Reals, count: i32, p: f64): f64 {
  for (let l = 0; l < count; l++) if (levels[l] >= p) return levels[l];
  return count > 0 ? Infinity : p;
}

export function levelAtMost(levels: Reals, count: i32, p: f64): f64 {
  for (let l = count - 1; l >= 0; l--) if (levels[l] <= p) return levels[l];
  return count > 0 ? 0 : p;
}
