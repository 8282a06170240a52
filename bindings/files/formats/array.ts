// Arrays of any number of axes, as the readers give them and the writers take them.
import { sizeOf } from "../../input/lists.js";
import { InputError } from "../../problem/errors.js";
import { MAX_AXES, MAX_UNPACKED_BYTES } from "../limits.js";

/** The shape is the one that NumPy or MATLAB shows. The last index runs fastest, whatever the file's order. */
export interface NdArray {
  shape: number[];
  data: Float64Array;
  imaginary?: Float64Array;
}

/** As `NdArray`. A `Uint8Array` holds true and false. */
export interface OutputArray {
  shape: readonly number[];
  data: Float64Array | Int32Array | Uint8Array | readonly string[];
}

/** An array in a file, not yet unpacked. */
export interface NumericVariable {
  name: string;
  shape: number[];
  complex: boolean;
  read(): NdArray;
}

/** `holds` says what is there in place of numbers, such as "text". */
export type Variable = NumericVariable | { name: string; holds: string };

export const SPARSE = "a sparse or diagonal matrix; save it with full()";

export const showShape = (shape: readonly number[]): string => shape.join(" x ") || "a scalar";

export function checkUnpacked(bytes: number, place: string, limit = MAX_UNPACKED_BYTES): void {
  if (bytes <= limit) return;
  throw new InputError(place, `would unpack to ${Math.ceil(bytes / 1e6)} MB, above the limit of ${limit / 1e6} MB`);
}

/** Call it before `read`. An empty axis counts as 1, so that it cannot hide a vast one. */
export function checkVariables(variables: NumericVariable[], place: string): void {
  let bytes = 0;
  for (const { shape, complex } of variables) {
    if (shape.length > MAX_AXES) throw new InputError(place, `has more than the limit of ${MAX_AXES} axes`);
    bytes += sizeOf(shape.map((length) => length || 1)) * (complex ? 16 : 8);
  }
  checkUnpacked(bytes, place);
}

/** The order of the elements of the transpose: from C's order to MATLAB's, or back if `shape` is reversed. */
export function reverseAxes<Data extends Float64Array | Int32Array | Uint8Array>(
  data: Data,
  shape: readonly number[],
): Data {
  const lengths = shape.filter((length) => length !== 1);
  if (lengths.length < 2) return data;
  const reversed = data.slice() as Data;
  const strides = lengths.map((_, axis) => sizeOf(lengths.slice(axis + 1)));
  const index = new Int32Array(lengths.length);
  for (let to = 0, from = 0; to < data.length; to++) {
    reversed[to] = data[from];
    for (let axis = 0; axis < lengths.length; axis++) {
      from += strides[axis];
      if (++index[axis] < lengths[axis]) break;
      from -= strides[axis] * lengths[axis];
      index[axis] = 0;
    }
  }
  return reversed;
}

export function transposed({ shape, data, imaginary }: NdArray): NdArray {
  const array = { shape: shape.toReversed(), data: reverseAxes(data, shape) };
  return imaginary ? { ...array, imaginary: reverseAxes(imaginary, shape) } : array;
}

/** An array whose first index runs fastest in `parts`, as in MATLAB and Fortran. */
export function fromColumnMajor(shape: number[], parts: Omit<NdArray, "shape">): NdArray {
  return transposed({ ...parts, shape: shape.toReversed() });
}

/** Complex numbers are stored as real, imaginary, real, ... */
export function toParts(numbers: Float64Array, complex: boolean): Omit<NdArray, "shape"> {
  if (!complex) return { data: numbers };
  const count = numbers.length / 2;
  const both = reverseAxes(numbers, [count, 2]);
  return { data: both.subarray(0, count), imaginary: both.subarray(count) };
}

/** The matrix of these rows, of which there is at least one. */
export function stacked(rows: Float64Array[]): NdArray {
  const width = rows[0].length;
  const data = new Float64Array(rows.length * width);
  rows.forEach((row, r) => data.set(row, r * width));
  return { shape: [rows.length, width], data };
}
