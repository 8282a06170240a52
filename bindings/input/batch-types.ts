import type { AnyInstance, GainName, GainOrder, GainUnit, PerDevice } from "../problem/instance.js";
import type { GivenAllocation, GivenPowers } from "../problem/allocation.js";

/** An array of any number of axes, flat, with its last index running fastest, as NumPy holds it. */
export interface Stack {
  /** The length of each axis. */
  shape: readonly number[];
  /** The entries, such as a typed array. */
  data: ArrayLike<unknown>;
  /** The imaginary parts, for a gain whose unit is `amplitude`. */
  imag?: ArrayLike<number>;
}

type Nested = number | string | null | ArrayLike<Nested>;
type StackedGain = Nested | Stack;

/** A section whose keys, but for the labels, may also have two axes: over the drops and over the devices. */
type ForEachDrop<Section> = {
  [Key in keyof Section]: Key extends "labels"
    ? Section[Key]
    : Section[Key] | ArrayLike<ArrayLike<number | string | null>> | Stack;
};

/** Many drops of one cell: every gain has one more axis, over the drops, and other keys may have it too. */
export interface BatchInstance extends Omit<
  AnyInstance,
  "gains" | "dropAxis" | "bandwidth" | "noise" | "pairs" | "cellular"
> {
  /** One for all drops, or one for each. */
  bandwidth: PerDevice | Stack;
  /** One for all drops, or one for each. */
  noise: PerDevice | Stack;
  /** A key with two axes has values for each drop, in the order of `dropAxis`. Its axis over the pairs may have length 1. */
  pairs: ForEachDrop<AnyInstance["pairs"]>;
  /** As `pairs`. */
  cellular?: ForEachDrop<NonNullable<AnyInstance["cellular"]>>;
  /** Which axis of each gain runs over the drops. If it has length 1, the gain applies to all drops. */
  dropAxis: "first" | "last";
  /**
   * Each gain as nested lists or as a `Stack`. They are read as the batch goes on, so do not change them before it
   * ends.
   */
  gains: Partial<
    Record<
      GainName,
      StackedGain | { values: StackedGain; unit?: GainUnit; order?: GainOrder; shape?: readonly number[] }
    >
  >;
}

/** The drops of a batch: one instance with `dropAxis`, or an iterable of instances or of their JSON texts. */
export type Instances = BatchInstance | Iterable<AnyInstance | string> | AsyncIterable<AnyInstance | string>;

/** Assignments or other values for a batch: one row for each drop, or a single row for all drops. */
export type Rows = Stack | readonly (ArrayLike<number | boolean | null | ArrayLike<number | boolean | null>> | null)[];

/**
 * An allocation for each drop, as a list or as the arrays that `solveToArrays` returns. In arrays, `unserved` is a flag
 * for each pair. Null, or a row of powers that are all NaN, means no allocation.
 */
export type Allocations = readonly (GivenAllocation | GivenPowers | null)[] | Readonly<Record<string, Rows>>;
