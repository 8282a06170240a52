// Arithmetic on two f64 lanes, under names short enough for a kernel to read as its formula.

@inline
export function splat(x: f64): v128 {
  return f64x2.splat(x);
}

@inline
export function add(x: v128, y: v128): v128 {
  return f64x2.add(x, y);
}

@inline
export function sub(x: v128, y: v128): v128 {
  return f64x2.sub(x, y);
}

@inline
export function mul(x: v128, y: v128): v128 {
  return f64x2.mul(x, y);
}

@inline
export function div(x: v128, y: v128): v128 {
  return f64x2.div(x, y);
}

/** x y + z */
@inline
export function mulAdd(x: v128, y: v128, z: v128): v128 {
  return f64x2.add(f64x2.mul(x, y), z);
}

/** The smaller lane; x where y is NaN. */
@inline
export function lesser(x: v128, y: v128): v128 {
  return f64x2.pmin(x, y);
}

/** The larger lane; x where y is NaN. */
@inline
export function greater(x: v128, y: v128): v128 {
  return f64x2.pmax(x, y);
}

@inline
export function where(mask: v128, then: v128, otherwise: v128): v128 {
  return v128.bitselect(then, otherwise, mask);
}

@inline
export function laneSum(x: v128): f64 {
  return f64x2.extract_lane(x, 0) + f64x2.extract_lane(x, 1);
}

/** Rounds a count up to whole vectors. */
@inline
export function even(count: i32): i32 {
  return (count + 1) & ~1;
}

@inline
export function lanes(first: f64, second: f64): v128 {
  return f64x2.replace_lane(f64x2.splat(first), 1, second);
}

/** The sum of x's lanes, and beside it that of y's. */
@inline
export function laneSums(x: v128, y: v128): v128 {
  return f64x2.add(v128.shuffle<f64>(x, y, 0, 2), v128.shuffle<f64>(x, y, 1, 3));
}

/** Lane 0 or 1, by the last bit of `n`. */
@inline
export function lane(x: v128, n: i32): f64 {
  return n & 1 ? f64x2.extract_lane(x, 1) : f64x2.extract_lane(x, 0);
}
