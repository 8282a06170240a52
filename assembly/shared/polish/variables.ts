import { NARROW } from "../../allowances";
import { Reals, Records, scratchRecords } from "../../math/arrays";
import { logOf } from "../../math/elementary";
import { clamp, smaller } from "../../math/scalar";
import { Inequality, Tally } from "../../solvers/inequality";

/** The variables of the polish. Each is the logarithm of a positive number, and a barrier keeps it inside its range. */
export class Variables {
  count: i32 = 0;
  /** The numbers themselves, and the steps of their logarithms. */
  readonly values: Reals;
  readonly steps: Reals;
  /** The distances to both ends. The first is 0 for a variable that is fixed. */
  private lower: Records<Inequality>;
  private upper: Records<Inequality>;

  constructor(capacity: i32) {
    this.values = Reals.scratch(capacity);
    this.steps = Reals.scratch(capacity);
    this.lower = scratchRecords<Inequality>(capacity);
    this.upper = scratchRecords<Inequality>(capacity);
  }

  /** Adds a variable near `value`, but `margin` inside its range. Tells whether it has room to move. */
  add(value: f64, low: f64, high: f64, margin: f64, tau: f64): bool {
    const v = this.count++;
    const width = high > low ? logOf(high, low) : 0;
    this.values[v] = value;
    this.lower[v].slack = 0;
    if (width < NARROW) return false;
    const inside = smaller(margin, 0.25 * width);
    const above = clamp(logOf(clamp(value, low, high), low), inside, width - inside);
    this.values[v] = low * Math.exp(above);
    this.lower[v].start(above, 0, tau);
    this.upper[v].start(width - above, 0, tau);
    return true;
  }

  @inline isFree(v: i32): bool {
    return this.lower[v].slack > 0;
  }

  measure(tally: Tally): void {
    for (let v = 0; v < this.count; v++) {
      if (!this.isFree(v)) continue;
      this.lower[v].measure(this.lower[v].slack, 1, tally);
      this.upper[v].measure(this.upper[v].slack, 1, tally);
    }
  }

  /** The barrier's slope and curvature. */
  @inline pull(v: i32, tau: f64): f64 {
    return tau * (this.lower[v].inverseSlack - this.upper[v].inverseSlack);
  }

  @inline stiffness(v: i32): f64 {
    return this.lower[v].stiffness + this.upper[v].stiffness;
  }

  /** Completes the steps. One of more than `reach` counts as crossing a boundary. */
  follow(tau: f64, reach: f64, tally: Tally): void {
    for (let v = 0; v < this.count; v++) {
      if (!this.isFree(v)) continue;
      this.lower[v].follow(this.steps[v], tau, tally);
      this.upper[v].follow(-this.steps[v], tau, tally);
      tally.primalShrink = max(tally.primalShrink, abs(this.steps[v]) / reach);
    }
  }

  advance(primal: f64, dual: f64): void {
    for (let v = 0; v < this.count; v++) {
      if (!this.isFree(v)) continue;
      this.values[v] *= Math.exp(primal * this.steps[v]);
      this.lower[v].advance(primal, dual);
      this.upper[v].advance(primal, dual);
    }
  }
}
