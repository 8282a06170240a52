import { clamp } from "../math/scalar";

/** The t in [low, high] that maximises -N ln(noise + t) - M / t: a root of N t^2 = M (noise + t). N must be positive. */
@inline
export function bestSplit(N: f64, M: f64, noise: f64, low: f64, high: f64): f64 {
  return clamp((M + sqrt(M * (M + 4 * N * noise))) / (2 * N), low, high);
}

/** The M for which t is that best split. */
@inline
export function harvestPriceFor(N: f64, noise: f64, t: f64): f64 {
  return (N * t * t) / (noise + t);
}
