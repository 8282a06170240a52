// Counts the checks by name, and stops the solve at the first that fails. It is static, and so outlives the heap's reset.

/** A check allows this relative error, which is a thousandth of what a result may show. */
export const TOLERANCE: f64 = 1e-9;

const MOST_NAMES = 64;
const NAMES = memory.data(4 * MOST_NAMES, 4);
const COUNTS = memory.data(8 * MOST_NAMES, 8);
let nameCount = 0;
let failed = "";

export function checkKinds(): i32 {
  return nameCount;
}

export function checkName(k: i32): string {
  return load<string>(NAMES + 4 * k);
}

export function checksMade(k: i32): f64 {
  return load<f64>(COUNTS + 8 * k);
}

/** What has stopped the solve, or "". It may be read once, before the heap is reset. */
export function takeViolation(): string {
  const violation = failed;
  failed = "";
  return violation;
}

/** `name` must be a literal. `objection` is "" where the check passes. */
export function check(name: string, objection: string): void {
  let k = 0;
  while (k < nameCount && changetype<usize>(checkName(k)) != changetype<usize>(name)) k++;
  if (k == nameCount) store<string>(NAMES + 4 * nameCount++, name);
  store<f64>(COUNTS + 8 * k, checksMade(k) + 1);
  if (objection.length == 0) return;
  failed = name + ": " + objection;
  unreachable();
}

/** `size` is that of the terms of which `reached` is the sum. */
export function checkBound(name: string, bound: f64, reached: f64, size: f64): void {
  check(name, bound >= reached - TOLERANCE * size ? "" : bound.toString() + " is under " + reached.toString());
}

/** For x and limits that are at least 0. */
export function isWithin(x: f64, low: f64, high: f64, tolerance: f64): bool {
  return x >= low * (1 - tolerance) && x <= high * (1 + tolerance);
}
