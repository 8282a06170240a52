// WASM's own min and max treat NaN and -0 with a care that costs several instructions.

@inline
export function smaller(x: f64, y: f64): f64 {
  return y < x ? y : x;
}

@inline
export function larger(x: f64, y: f64): f64 {
  return y > x ? y : x;
}

@inline
export function clamp(x: f64, low: f64, high: f64): f64 {
  return smaller(high, larger(low, x));
}

@inline
export function square(x: f64): f64 {
  return x * x;
}
