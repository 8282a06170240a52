import { Ints, Reals } from "../math/arrays";

/** Rows are scaled to entries of at most 1, so these tolerances are absolute. */
const FEASIBLE: f64 = 1e-9;
const LEAST_PIVOT: f64 = 1e-9;
/** Ratios this close count as tied, and the larger pivot wins. */
const TIED: f64 = 1e-11;
const PIVOTS_PER_ROW = 50;

/**
 * Maximises cost . x under bounds on x and on each row's activity, by the dual simplex method on a dense tableau.
 * The first variables are x, and the rows' activities follow. Bounds may change between solves.
 */
export class Simplex {
  columns: i32 = 0;
  rows: i32 = 0;
  objective: f64 = 0;
  pivots: i32 = 0;
  readonly value: Reals;
  readonly lower: Reals;
  readonly upper: Reals;
  /** For each column: its variable, its reduced cost, and the way it can move: 1, -1, or 0 if it is fixed. */
  readonly nonbasic: Ints;
  readonly cost: Reals;
  readonly freedom: Reals;
  readonly basic: Ints;
  /** Each variable's column, or -1 if it is basic. */
  private column: Ints;
  private tableau: Reals;
  private stride: i32 = 0;

  constructor(mostColumns: i32, mostRows: i32) {
    this.value = Reals.zeros(mostColumns + mostRows);
    this.lower = Reals.zeros(mostColumns + mostRows);
    this.upper = Reals.zeros(mostColumns + mostRows);
    this.nonbasic = Ints.zeros(mostColumns);
    this.cost = Reals.zeros(mostColumns);
    this.freedom = Reals.zeros(mostColumns);
    this.basic = Ints.zeros(mostRows);
    this.column = Ints.zeros(mostColumns + mostRows);
    this.tableau = Reals.zeros((mostColumns + 1) * mostRows);
  }

  /** Starts a problem with every x at 0 in [0, 1]. The caller sets `cost`, which must not be positive. */
  begin(columns: i32, offset: f64): void {
    this.columns = columns;
    this.stride = (columns + 1) & ~1;
    this.rows = 0;
    this.objective = offset;
    for (let c = 0; c < columns; c++) {
      this.nonbasic[c] = this.column[c] = c;
      this.value[c] = this.lower[c] = 0;
      this.upper[c] = this.freedom[c] = 1;
    }
  }

  /** Returns the new row's coefficients, all 0, to fill in. Rows are added before the first solve. */
  addRow(lower: f64, upper: f64): Reals {
    const variable = this.columns + this.rows;
    const row = this.row(this.rows);
    this.basic[this.rows++] = variable;
    this.column[variable] = -1;
    this.value[variable] = 0;
    this.lower[variable] = lower;
    this.upper[variable] = upper;
    row.fill(0, this.stride);
    return row;
  }

  @inline row(r: i32): Reals {
    return this.tableau.from(r * this.stride);
  }

  /** A nonbasic variable goes to the bound that its reduced cost favours, which keeps the basis dual feasible. */
  setBounds(variable: i32, lower: f64, upper: f64): void {
    this.lower[variable] = lower;
    this.upper[variable] = upper;
    const c = this.column[variable];
    if (c < 0) return;
    const high = this.cost[c] > 0;
    this.freedom[c] = lower == upper ? 0 : high ? -1 : 1;
    this.move(c, (high ? upper : lower) - this.value[variable]);
  }

  /** Drops the columns of fixed variables, which shortens every later pivot. Their bounds must never change again. */
  dropFixed(): void {
    for (let c = this.columns - 1; c >= 0; c--) {
      if (this.freedom[c] != 0) continue;
      const last = --this.columns;
      for (let r = 0; r < this.rows; r++) this.row(r)[c] = this.row(r)[last];
      this.nonbasic[c] = this.nonbasic[last];
      this.cost[c] = this.cost[last];
      this.freedom[c] = this.freedom[last];
      this.column[this.nonbasic[c]] = c;
    }
  }

  private move(c: i32, step: f64): void {
    if (step == 0) return;
    this.value[this.nonbasic[c]] += step;
    this.objective += this.cost[c] * step;
    for (let r = 0, rows = this.rows; r < rows; r++) this.value[this.basic[r]] += this.row(r)[c] * step;
  }

  /** Tells whether there is an optimum above `cutoff`. The objective only falls, so it can stop early. */
  solve(cutoff: f64): bool {
    for (let limit = PIVOTS_PER_ROW * this.rows; limit >= 0 && this.objective > cutoff; limit--) {
      const r = this.leavingRow();
      if (r < 0) return true;
      const variable = this.basic[r];
      const rises = this.value[variable] < this.lower[variable];
      const c = this.enteringColumn(r, rises ? 1 : -1);
      if (c < 0) return false;
      const bound = rises ? this.lower[variable] : this.upper[variable];
      this.move(c, (bound - this.value[variable]) / this.row(r)[c]);
      this.value[variable] = bound;
      this.pivot(r, c);
      this.freedom[c] = this.lower[variable] == this.upper[variable] ? 0 : rises ? 1 : -1;
    }
    return false;
  }

  private leavingRow(): i32 {
    let worst = FEASIBLE;
    let chosen = -1;
    for (let r = 0, rows = this.rows; r < rows; r++) {
      const variable = this.basic[r];
      const value = this.value[variable];
      const violation = value < this.lower[variable] ? this.lower[variable] - value : value - this.upper[variable];
      if (violation <= worst) continue;
      worst = violation;
      chosen = r;
    }
    return chosen;
  }

  /** The column that moves row r the given way at the least cost. */
  private enteringColumn(r: i32, way: f64): i32 {
    const row = this.row(r);
    const freedom = this.freedom;
    const cost = this.cost;
    let least = Infinity;
    let size: f64 = 0;
    let chosen = -1;
    for (let c = 0, columns = this.columns; c < columns; c++) {
      const entry = way * freedom[c] * row[c];
      if (entry <= LEAST_PIVOT) continue;
      const ratio = abs(cost[c]) / entry;
      if (ratio > least + TIED || (ratio >= least - TIED && entry <= size)) continue;
      least = ratio;
      size = entry;
      chosen = c;
    }
    return chosen;
  }

  private pivot(r: i32, c: i32): void {
    const columns = this.columns;
    const source = this.row(r);
    const inverse = 1 / source[c];
    source[c] = -1;
    source.scale(-inverse, columns);
    for (let other = 0; other <= this.rows; other++) {
      const target = other == this.rows ? this.cost : this.row(other);
      const factor = target[c];
      if (other == r || factor == 0) continue;
      target.addScaled(factor, source, columns);
      target[c] = factor * inverse;
    }
    const leaving = this.basic[r];
    const entering = this.nonbasic[c];
    this.basic[r] = entering;
    this.nonbasic[c] = leaving;
    this.column[entering] = -1;
    this.column[leaving] = c;
    this.pivots++;
  }
}
