export const K = memory.data(256, 8);
@inline
export function knob(k: i32, fallback: f64): f64 {
  const v = load<f64>(K + (k << 3));
  return v != 0 ? v : fallback;
}
export declare function log(a: f64, b: f64, c: f64, d: f64, e: f64, f: f64): void;
@inline
export function dbg(a: f64, b: f64, c: f64 = 0, d: f64 = 0, e: f64 = 0, f: f64 = 0): void {
  if (knob(31, 0) != 0) log(a, b, c, d, e, f);
}
