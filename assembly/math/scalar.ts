// WASM's own min and max treat NaN and -0 with a care that costs several instructions, and V8 makes a branch of a
// choice between two f64. The vector forms are one instruction each.
import { greater, lesser, splat } from "./simd";

/** x where y is NaN; likewise below. */
@inline
export function smaller(x: f64, y: f64): f64 {
  return f64x2.extract_lane(lesser(splat(x), splat(y)), 0);
}

@inline
export function larger(x: f64, y: f64): f64 {
  return f64x2.extract_lane(greater(splat(x), splat(y)), 0);
}

@inline
export function clamp(x: f64, low: f64, high: f64): f64 {
  return smaller(high, larger(low, x));
}

@inline
export function square(x: f64): f64 {
  return x * x;
}
