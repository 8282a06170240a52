// Bare arrays on the bump heap, which each solve resets. They carry no length and check no index.
import { even, laneSum, mul, mulAdd, splat } from "./simd";

function zeroed(bytes: usize): usize {
  const address = heap.alloc(bytes);
  memory.fill(address, 0, bytes);
  return address;
}

/** f64 values, padded to whole vectors. */
@unmanaged
export class Reals {
  static zeros(count: i32): Reals {
    return changetype<Reals>(zeroed((<usize>even(count)) << 3));
  }

  /** For a user that writes each entry before reading it. */
  static scratch(count: i32): Reals {
    return changetype<Reals>(heap.alloc((<usize>even(count)) << 3));
  }

  @inline static view(array: Float64Array): Reals {
    return changetype<Reals>(array.dataStart);
  }

  @inline @operator("[]") get(k: i32): f64 {
    return load<f64>(changetype<usize>(this) + ((<usize>k) << 3));
  }

  @inline @operator("[]=") set(k: i32, value: f64): void {
    store<f64>(changetype<usize>(this) + ((<usize>k) << 3), value);
  }

  /** Entries k and k + 1. */
  @inline two(k: i32): v128 {
    return v128.load(changetype<usize>(this) + ((<usize>k) << 3));
  }

  @inline setTwo(k: i32, value: v128): void {
    v128.store(changetype<usize>(this) + ((<usize>k) << 3), value);
  }

  /** The same memory, from entry k on. */
  @inline from(k: i32): Reals {
    return changetype<Reals>(changetype<usize>(this) + ((<usize>k) << 3));
  }

  @inline fill(value: f64, count: i32): void {
    const both = splat(value);
    for (let k = 0; k < count; k += 2) this.setTwo(k, both);
  }

  @inline copy(source: Reals, count: i32): void {
    for (let k = 0; k < count; k += 2) this.setTwo(k, source.two(k));
  }

  @inline dot(other: Reals, count: i32): f64 {
    let sum = splat(0);
    for (let k = 0; k < count; k += 2) sum = mulAdd(this.two(k), other.two(k), sum);
    return laneSum(sum);
  }

  @inline scale(factor: f64, count: i32): void {
    const both = splat(factor);
    for (let k = 0; k < count; k += 2) this.setTwo(k, mul(both, this.two(k)));
  }

  /** this += factor other */
  @inline addScaled(factor: f64, other: Reals, count: i32): void {
    const both = splat(factor);
    for (let k = 0; k < count; k += 2) this.setTwo(k, mulAdd(both, other.two(k), this.two(k)));
  }
}

@unmanaged
export class Ints {
  static zeros(count: i32): Ints {
    return changetype<Ints>(zeroed((<usize>count) << 2));
  }

  static scratch(count: i32): Ints {
    return changetype<Ints>(heap.alloc((<usize>count) << 2));
  }

  @inline @operator("[]") get(k: i32): i32 {
    return load<i32>(changetype<usize>(this) + ((<usize>k) << 2));
  }

  @inline @operator("[]=") set(k: i32, value: i32): void {
    store<i32>(changetype<usize>(this) + ((<usize>k) << 2), value);
  }

  @inline from(k: i32): Ints {
    return changetype<Ints>(changetype<usize>(this) + ((<usize>k) << 2));
  }

  @inline fill(value: i32, count: i32): void {
    for (let k = 0; k < count; k++) this[k] = value;
  }

  @inline copy(source: Ints, count: i32): void {
    for (let k = 0; k < count; k++) this[k] = source[k];
  }
}

/** Unmanaged records of class T, side by side. */
@unmanaged
export class Records<T> {
  @inline @operator("[]") get(k: i32): T {
    return changetype<T>(changetype<usize>(this) + <usize>k * offsetof<T>());
  }
}

export function records<T>(count: i32): Records<T> {
  return changetype<Records<T>>(zeroed(<usize>count * offsetof<T>()));
}

/** Records whose user writes each field before reading it, so that pages it never reaches stay untouched. */
export function scratchRecords<T>(count: i32): Records<T> {
  return changetype<Records<T>>(heap.alloc(<usize>count * offsetof<T>()));
}
