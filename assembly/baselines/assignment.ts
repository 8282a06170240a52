import { Ints, Reals } from "../math/arrays";
import { IDLE } from "../model/allocation";

/** The Hungarian method by shortest augmenting paths: a column for each row, with the largest total score. */
export class Assignment {
  /** Each column's row, or IDLE. */
  readonly owner: Ints;
  private rowPrice: Reals;
  private columnPrice: Reals;
  private distance: Reals;
  private previous: Ints;
  private reached: Ints;

  constructor(
    rows: i32,
    private columns: i32,
  ) {
    this.owner = Ints.zeros(columns);
    this.rowPrice = Reals.zeros(rows);
    this.columnPrice = Reals.zeros(columns);
    this.distance = Reals.zeros(columns);
    this.previous = Ints.zeros(columns);
    this.reached = Ints.zeros(columns);
  }

  clear(): void {
    this.owner.fill(IDLE, this.columns);
    this.columnPrice.fill(0, this.columns);
  }

  /** Adds a row, moving earlier rows as needed. Tells whether it found a column with a finite score. */
  add(newRow: i32, scores: Reals): bool {
    const columns = this.columns;
    const distance = this.distance;
    distance.fill(Infinity, columns);
    this.reached.fill(0, columns);
    this.rowPrice[newRow] = 0;
    let column = -1;
    let length: f64 = 0;
    for (let row = newRow; row != IDLE; row = this.owner[column]) {
      let nearest = -1;
      for (let j = 0; j < columns; j++) {
        if (this.reached[j]) continue;
        const through = length + this.rowPrice[row] + this.columnPrice[j] - scores[row * columns + j];
        if (through < distance[j]) {
          distance[j] = through;
          this.previous[j] = column;
        }
        if (nearest < 0 || distance[j] < distance[nearest]) nearest = j;
      }
      if (nearest < 0 || distance[nearest] == Infinity) return false;
      column = nearest;
      length = distance[column];
      this.reached[column] = 1;
    }
    this.rowPrice[newRow] = -length;
    for (let j = 0; j < columns; j++) {
      if (!this.reached[j] || j == column) continue;
      this.columnPrice[j] += length - distance[j];
      this.rowPrice[this.owner[j]] -= length - distance[j];
    }
    for (let j = column; j >= 0; j = this.previous[j]) {
      this.owner[j] = this.previous[j] < 0 ? newRow : this.owner[this.previous[j]];
    }
    return true;
  }
}
