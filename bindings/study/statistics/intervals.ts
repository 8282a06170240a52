// 95% confidence intervals.

/** An estimate with its interval. What the sample is too small to give is null. */
export interface Estimate {
  mean: number | null;
  low: number | null;
  high: number | null;
}

/** The standard normal's 97.5% quantile. */
const Z = 1.959963984540054;

/** Student's 97.5% quantile at 1 to 10 degrees of freedom, where the series below is not yet good to five digits. */
const STUDENT = [12.706205, 4.302653, 3.182446, 2.776445, 2.570582, 2.446912, 2.364624, 2.306004, 2.262157, 2.228139];

/** The Cornish-Fisher series of Student's quantile: the coefficients of 1, 1/n, ..., 1/n^4 at n degrees of freedom. */
const SERIES = [Z, 2.372271230298562, 2.8224986157396112, 2.555849679507722, 1.589534053393822];

function studentQuantile(freedom: number): number {
  return STUDENT[freedom - 1] ?? SERIES.reduceRight((tail, coefficient) => coefficient + tail / freedom);
}

/** The least and the most that a quantity can be. */
export type Span = readonly [least: number, most: number];

/** Student's interval for a mean, mean +- t s / sqrt(n), cut to the quantity's span. */
export function meanInterval(
  count: number,
  sum: number,
  sumOfSquares: number,
  [least, most]: Span = [0, Infinity],
): Estimate {
  const mean = count > 0 ? sum / count : null;
  if (mean === null || count < 2) return { mean, low: null, high: null };
  const variance = Math.max(0, sumOfSquares - sum * mean) / (count - 1);
  const reach = studentQuantile(count - 1) * Math.sqrt(variance / count);
  return { mean, low: Math.max(least, mean - reach), high: Math.min(most, mean + reach) };
}

/** Wilson's interval for k of n, which keeps its width at 0 and n: (k + z^2/2 +- z sqrt(k (n - k) / n + z^2/4)) / (n + z^2). */
export function shareInterval(k: number, n: number): Estimate {
  if (n === 0) return { mean: null, low: null, high: null };
  const centre = (k + (Z * Z) / 2) / (n + Z * Z);
  const reach = (Z * Math.sqrt((k * (n - k)) / n + (Z * Z) / 4)) / (n + Z * Z);
  return { mean: k / n, low: k === 0 ? 0 : centre - reach, high: k === n ? 1 : centre + reach };
}
