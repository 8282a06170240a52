import { Reals } from "./arrays";

/** A pivot below this share of its diagonal entry is rounding noise; raising it keeps the factor definite. */
const MIN_PIVOT_SHARE: f64 = 1e-14;
const MIN_PIVOT: f64 = 1e-200;

/** The dot product of exactly `count` entries, where the next is no padding. */
@inline
function exactDot(x: Reals, y: Reals, count: i32): f64 {
  const sum = x.dot(y, count & ~1);
  return count & 1 ? sum + x[count - 1] * y[count - 1] : sum;
}

/** Overwrites the lower triangle of a row-major matrix with L of L L', holding 1 / L_kk on the diagonal. */
export function factor(matrix: Reals, size: i32, stride: i32): void {
  for (let r = 0; r < size; r++) {
    const row = matrix.from(r * stride);
    const diagonal = row[r];
    let pivot = diagonal;
    for (let c = 0; c < r; c++) {
      const above = matrix.from(c * stride);
      const entry = (row[c] - exactDot(row, above, c)) * above[c];
      row[c] = entry;
      pivot -= entry * entry;
    }
    const least = MIN_PIVOT_SHARE * abs(diagonal) + MIN_PIVOT;
    row[r] = 1 / sqrt(pivot > least ? pivot : least);
  }
}

/** Overwrites x with the solution of L L' y = x. */
export function substitute(factored: Reals, size: i32, stride: i32, x: Reals): void {
  for (let r = 0; r < size; r++) {
    const row = factored.from(r * stride);
    x[r] = (x[r] - exactDot(row, x, r)) * row[r];
  }
  for (let r = size - 1; r >= 0; r--) {
    const row = factored.from(r * stride);
    const entry = x[r] * row[r];
    x[r] = entry;
    for (let k = 0; k < r; k++) x[k] -= row[k] * entry;
  }
}
