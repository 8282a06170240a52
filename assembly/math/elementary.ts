// Logarithms and exponentials on two lanes. Constants are loaded from tables: V8 rebuilds a literal at each use.
import { add, div, greater, lesser, mul, mulAdd, splat, sub, where } from "./simd";

// prettier-ignore
const BITS = memory.data<u64>([
  0x3ff8000000000000, 0x3ff8000000000000, // 0: the exponent's bias, and a half to round with
  0xfff0000000000000, 0xfff0000000000000, // 1: the exponent's field
  0x3ff0000000000000, 0x3ff0000000000000, // 2: the bias alone
  0x4330000000000000, 0x4330000000000000, // 3: 2^52, whose last bits hold an integer
  0x43300000000003ff, 0x43300000000003ff, // 4: 2^52 + 1023
], 16);

// 2 atanh f = f (2 + z P(z)) with z = f^2 <= 0.0405. P interpolates at Chebyshev nodes, with degree 7 and degree 2.
// prettier-ignore
const SERIES = memory.data<f64>([
  0.6931471805599453, 0.6931471805599453, // 0: ln 2
  2, 2,
  0.6666666666666666, 0.6666666666666666, // 2: relative error under 1e-18
  0.40000000000008523, 0.40000000000008523,
  0.2857142856701462, 0.2857142856701462,
  0.2222222309164114, 0.2222222309164114,
  0.18181734246400322, 0.18181734246400322,
  0.1538900212516573, 0.1538900212516573,
  0.13207080082069364, 0.13207080082069364,
  0.13629110721861268, 0.13629110721861268,
  0.6666671518334462, 0.6666671518334462, // 10: relative error 1e-8
  0.39978476796124335, 0.39978476796124335,
  0.2997357322679556, 0.2997357322679556,
], 16);

@inline
function bits(row: usize): v128 {
  return v128.load(BITS + (row << 4));
}

@inline
function series(row: usize): v128 {
  return v128.load(SERIES + (row << 4));
}

@inline
function fullSeries(z: v128): v128 {
  const z2 = mul(z, z);
  const low = mulAdd(z2, mulAdd(z, series(5), series(4)), mulAdd(z, series(3), series(2)));
  const high = mulAdd(z2, mulAdd(z, series(9), series(8)), mulAdd(z, series(7), series(6)));
  return mulAdd(mul(z2, z2), high, low);
}

@inline
function shortSeries(z: v128): v128 {
  return mulAdd(z, mulAdd(z, series(12), series(11)), series(10));
}

/**
 * ln(top / bottom) = k ln 2 + 2 atanh((top - 2^k bottom) / (top + 2^k bottom)), in one division. The difference of
 * the bit patterns gives k. Where k = 0, `excess` stands for top - bottom, so a ratio near 1 keeps its digits.
 */
@inline
function reducedLog(top: v128, bottom: v128, excess: v128, keepsDigits: bool, precise: bool): v128 {
  const biased = i64x2.add(i64x2.sub(top, bottom), bits(0));
  const shifted = i64x2.add(bottom, i64x2.sub(v128.and(biased, bits(1)), bits(2)));
  const k = sub(v128.or(i64x2.shr_u(biased, 52), bits(3)), bits(4));
  const difference = keepsDigits ? where(f64x2.eq(shifted, bottom), excess, sub(top, shifted)) : sub(top, shifted);
  const f = div(difference, add(top, shifted));
  const z = mul(f, f);
  return mulAdd(k, series(0), mul(f, mulAdd(z, precise ? fullSeries(z) : shortSeries(z), series(1))));
}

/** ln(top / bottom), for positive normal numbers, to a few ulp. */
@inline
export function logRatio(top: v128, bottom: v128): v128 {
  return reducedLog(top, bottom, sub(top, bottom), true, true);
}

/** ln(1 + signal / noise), to a few ulp. */
@inline
export function shannon(signal: v128, noise: v128): v128 {
  return reducedLog(add(signal, noise), noise, signal, true, true);
}

/** ln(1 + signal / noise) to 1e-8, for searches whose results need no proof. */
@inline
export function fastShannon(signal: v128, noise: v128): v128 {
  return reducedLog(add(signal, noise), noise, signal, false, false);
}

/** The same to 1e-8 of itself, however small it is. */
@inline
export function roughShannon(signal: v128, noise: v128): v128 {
  return reducedLog(add(signal, noise), noise, signal, true, false);
}

/** ln 2 in two parts; the first ends in enough zero bits that k times it is exact. */
const LN2_HIGH: f64 = 0.6931471803691238;
const LN2_LOW: f64 = 1.9082149292705877e-10;
/** The Taylor series of e^r has reached 1e-17 by this degree, for |r| <= ln(2) / 2. */
const EXP_DEGREE = 13;

/** e^x - 1 = 2^k (e^r - 1) + (2^k - 1) with x = k ln 2 + r, to a few ulp. x is clipped to [-700, 700]. */
export function expMinusOne(x: v128): v128 {
  const one = splat(1);
  const clipped = lesser(greater(x, splat(-700)), splat(700));
  const k = f64x2.nearest(mul(clipped, splat(Math.LOG2E)));
  const r = sub(sub(clipped, mul(k, splat(LN2_HIGH))), mul(k, splat(LN2_LOW)));
  let tail = one;
  for (let degree = EXP_DEGREE; degree > 1; degree--) tail = mulAdd(mul(r, splat(1 / <f64>degree)), tail, one);
  const power = i64x2.shl(add(k, bits(4)), 52);
  return mulAdd(power, mul(r, tail), sub(power, one));
}

/** ln(1 + x) for one number x > -1; faster than the standard library's. */
@inline
export function logOnePlus(x: f64): f64 {
  return f64x2.extract_lane(shannon(splat(x), splat(1)), 0);
}

/** ln(top / bottom) for one pair of numbers. */
@inline
export function logOf(top: f64, bottom: f64): f64 {
  return f64x2.extract_lane(logRatio(splat(top), splat(bottom)), 0);
}
