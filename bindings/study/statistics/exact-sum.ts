/**
 * A sum without rounding error, as doubles that do not overlap, smallest first (Shewchuk's expansions).
 * Its rounded value does not depend on the order of its terms, so neither does a study's summary.
 */
export type ExactSum = number[];

export function addExactly(sum: ExactSum, term: number): void {
  let kept = 0;
  for (let k = 0; k < sum.length; k++) {
    // Knuth's two-sum: high + low = term + sum[k], exactly.
    const high = term + sum[k];
    const share = high - term;
    const low = term - (high - share) + (sum[k] - share);
    if (low !== 0) sum[kept++] = low;
    term = high;
  }
  sum[kept] = term;
  if (sum.length > kept + 1) sum.length = kept + 1;
}

/** The double nearest to the sum. */
export function rounded(sum: ExactSum): number {
  let total = 0;
  for (let k = sum.length - 1; k >= 0; k--) {
    const high = total + sum[k];
    const low = sum[k] - (high - total);
    total = high;
    if (low === 0) continue;
    // At what looks like a tie, the smaller parts decide.
    const beyond = total + 2 * low;
    return k > 0 && Math.sign(sum[k - 1]) === Math.sign(low) && beyond - total === 2 * low ? beyond : total;
  }
  return total;
}
