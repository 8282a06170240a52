// The constraints that couple the channels, as rows of a primal-dual interior-point method. Each is elastic:
//
//   value + shortfall = surplus,   at a cost of penalty x shortfall
//
// So the problem always has a solution, which misses the rows least where none meets them all. A row may also give way in
// proportion to how far its price lies from a centre, which is a proximal term in the dual.
import { Records, scratchRecords } from "../math/arrays";
import { clamp, larger } from "../math/scalar";
import { Model } from "../model/model";
import { Activity, Rows } from "../model/rows";
import { Inequality, Tally } from "../solvers/inequality";
import * as tuning from "../tuning";

/** A pair has at most these rows: harvest, budget, rate floor, level, and the two limits on its count. */
export const ROWS_PER_PAIR = 6;

@unmanaged
export class Row {
  /** The value is scale x (a pair's total of one activity) - constant. The scale is under 0 for an upper limit. */
  scale: f64;
  constant: f64;
  value: f64;
  /** The size of the terms in the value, which margins and violations are shares of. */
  size: f64;
  penalty: f64;
  /** The row gives way by compliance x (price - centre). */
  centre: f64;
  compliance: f64;
  pair: i32;
  activity: Activity;
  /** The place of the pair's activity in `Rows.all`. */
  place: i32;
  private padding: i32;

  /** lambda is a cost, and the other multipliers are rewards. */
  @inline get toMultiplier(): f64 {
    return this.activity == Activity.Power ? -this.scale : this.scale;
  }
}

export class CouplingRows {
  count: i32 = 0;
  readonly rows: Records<Row>;
  /** At the last `measure`: how much the rows' residuals are worth, and the most by which a row is broken. */
  residual: f64 = 0;
  violation: f64 = 0;
  /** For each row: the surplus with the price y, and the shortfall with penalty - y. */
  private surplus: Records<Inequality>;
  private shortfall: Records<Inequality>;

  constructor(private model: Model) {
    const capacity = ROWS_PER_PAIR * model.pairCount;
    this.rows = scratchRecords<Row>(capacity);
    this.surplus = scratchRecords<Inequality>(capacity);
    this.shortfall = scratchRecords<Inequality>(capacity);
  }

  add(i: i32, activity: Activity, scale: f64, constant: f64, penalty: f64): Row {
    const row = this.rows[this.count++];
    row.pair = i;
    row.activity = activity;
    row.place = activity * this.model.pairStride + i;
    row.scale = scale;
    row.constant = constant;
    row.size = 1;
    row.penalty = penalty;
    row.centre = row.compliance = 0;
    return row;
  }

  /** Adds the row total >= limit. It is scaled by the limit, so that its slack is relative. */
  atLeast(i: i32, activity: Activity, limit: f64, penalty: f64): void {
    this.add(i, activity, 1 / limit, 1, penalty);
  }

  atMost(i: i32, activity: Activity, limit: f64, penalty: f64): void {
    this.add(i, activity, -1 / limit, -1, penalty);
  }

  @inline price(r: i32): f64 {
    return this.surplus[r].multiplier;
  }

  /** Sets each row's value from the pairs' totals. */
  read(totals: Rows): void {
    for (let r = 0; r < this.count; r++) {
      const row = this.rows[r];
      row.value = row.scale * totals.all[row.place] - row.constant;
    }
  }

  centreOn(multipliers: Rows): void {
    for (let r = 0; r < this.count; r++) {
      const row = this.rows[r];
      row.centre = larger(0, multipliers.all[row.place] / row.toMultiplier);
    }
  }

  moveCentres(): void {
    for (let r = 0; r < this.count; r++) this.rows[r].centre = this.price(r);
  }

  /** A row that is broken by the share x moves its price by x (centre + `leastPrice`) / `weight`. */
  setProximalWeight(weight: f64, leastPrice: f64): void {
    for (let r = 0; r < this.count; r++) this.rows[r].compliance = weight / (this.rows[r].centre + leastPrice);
  }

  /** Starts the prices from the centres, as if each value were at least `margin`. With `elastic`, a broken row starts as a shortfall. */
  startPrices(margin: f64, tau: f64, elastic: bool): void {
    for (let r = 0; r < this.count; r++) {
      const row = this.rows[r];
      const wanted = elastic && row.value < 0 ? tuning.SHORTFALL_PRICE * row.penalty : row.centre;
      const price = clamp(wanted, tau / larger(row.value, margin * row.size), tuning.BELOW_PENALTY * row.penalty);
      this.surplus[r].multiplier = price;
      this.shortfall[r].multiplier = row.penalty - price;
    }
  }

  /** After `startPrices`. */
  startSlacks(margin: f64, tau: f64): void {
    for (let r = 0; r < this.count; r++) {
      const row = this.rows[r];
      const price = this.price(r);
      const least = margin * row.size;
      this.surplus[r].slack = larger(row.value + this.give(r), larger(0.1 * least, tau / price));
      this.shortfall[r].slack = price > 0.5 * row.penalty ? larger(-row.value, least) : tau / (row.penalty - price);
    }
  }

  measure(tally: Tally): void {
    this.residual = this.violation = 0;
    for (let r = 0; r < this.count; r++) {
      const row = this.rows[r];
      const surplus = this.surplus[r];
      const shortfall = this.shortfall[r];
      surplus.measure(row.value + this.give(r) + shortfall.slack, row.size, tally);
      shortfall.measure(shortfall.slack, 1, tally);
      this.residual += surplus.multiplier * abs(surplus.value - surplus.slack);
      if (-row.value > this.violation * row.size) this.violation = -row.value / row.size;
    }
  }

  /** Newton's step dy in the prices has diagonal x dy + (the change in the value) + imbalance = 0 in each row. */
  @inline diagonal(r: i32): f64 {
    const shortfall = this.shortfall[r];
    return this.surplus[r].slack / this.price(r) + shortfall.slack / shortfall.multiplier + this.rows[r].compliance;
  }

  @inline imbalance(r: i32, tau: f64): f64 {
    return this.rows[r].value + this.give(r) - tau / this.price(r) + tau / this.shortfall[r].multiplier;
  }

  /** Completes row r's step, given the change in its price. */
  @inline follow(r: i32, change: f64, tau: f64, tally: Tally): void {
    this.surplus[r].followMultiplier(change, tau, tally);
    this.shortfall[r].followMultiplier(-change, tau, tally);
  }

  advance(primal: f64, dual: f64): void {
    for (let r = 0; r < this.count; r++) {
      this.surplus[r].advance(primal, dual);
      this.shortfall[r].advance(primal, dual);
    }
  }

  /** What the rows that are broken cost. */
  penaltyPaid(): f64 {
    let sum: f64 = 0;
    for (let r = 0; r < this.count; r++) sum += this.rows[r].penalty * larger(0, -this.rows[r].value);
    return sum;
  }

  /** The largest price, as a share of its penalty. */
  strain(): f64 {
    let share: f64 = 0;
    for (let r = 0; r < this.count; r++) share = larger(share, this.price(r) / this.rows[r].penalty);
    return share;
  }

  /** Writes mu, lambda, nu and sigma, for a unit of each activity: from the rows' prices, or their centres. */
  writeMultipliers(multipliers: Rows, ofCentres: bool = false): void {
    multipliers.all.fill(0, multipliers.size);
    for (let r = 0; r < this.count; r++) {
      const row = this.rows[r];
      multipliers.all[row.place] += row.toMultiplier * (ofCentres ? row.centre : this.price(r));
    }
  }

  @inline private give(r: i32): f64 {
    return this.rows[r].compliance * (this.price(r) - this.rows[r].centre);
  }
}
