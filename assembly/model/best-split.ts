import { clamp } from "../math/scalar";

/** The t in [low, high] that maximises -N ln(1 + t) - M / t: a root of N t^2 = M (1 + t). N must be positive. */
@inline
export function bestSplit(N: f64, M: f64, low: f64, high: f64): f64 {
  return clamp((M + sqrt(M * (M + 4 * N))) / (2 * N), low, high);
}

/** The M for which t is that best split. */
@inline
export function harvestPriceFor(N: f64, t: f64): f64 {
  return (N * t * t) / (1 + t);
}
