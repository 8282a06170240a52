import { Reals } from "./arrays";
import { mulAdd, splat } from "./simd";

/** A pivot below this share of its diagonal entry is rounding noise; raising it keeps the factor definite. */
const MIN_PIVOT_SHARE: f64 = 1e-14;
const MIN_PIVOT: f64 = 1e-200;

/**
 * Overwrites the upper triangle of a row-major matrix with U of U' D^-1 U, where D is U's diagonal, and writes D^-1 to
 * `inverse`. Zeros cost nothing, so sparse rows should come first. The entries next to the triangle are spoilt.
 */
export function factor(matrix: Reals, size: i32, stride: i32, inverse: Reals): void {
  for (let k = 0; k < size; k++) inverse[k] = MIN_PIVOT_SHARE * abs(matrix[k * stride + k]) + MIN_PIVOT;
  for (let k = 0; k < size; k++) {
    const above = matrix.from(k * stride);
    const inversePivot = 1 / (above[k] > inverse[k] ? above[k] : inverse[k]);
    inverse[k] = inversePivot;
    for (let r = k + 1; r < size; r++) {
      if (above[r] == 0) continue;
      const row = matrix.from(r * stride);
      const factor = splat(-above[r] * inversePivot);
      for (let c = r & ~1; c < size; c += 2) row.setTwo(c, mulAdd(factor, above.two(c), row.two(c)));
    }
  }
}

/** Overwrites x with the solution of U' D^-1 U y = x. */
export function substitute(factored: Reals, size: i32, stride: i32, inverse: Reals, x: Reals): void {
  for (let k = 0; k < size; k++) {
    const row = factored.from(k * stride);
    const entry = x[k] * inverse[k];
    for (let c = k + 1; c < size; c++) x[c] -= row[c] * entry;
  }
  for (let k = size - 1; k >= 0; k--) {
    const row = factored.from(k * stride);
    let entry = x[k];
    for (let c = size - 1; c > k; c--) entry -= row[c] * x[c];
    x[k] = entry * inverse[k];
  }
}
