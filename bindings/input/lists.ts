/** An array or a typed array. */
export type List = ArrayLike<unknown>;

export function isList(value: unknown): value is List {
  return Array.isArray(value) || (ArrayBuffer.isView(value) && !(value instanceof DataView));
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !isList(value);
}

/** A key that is left empty is null. */
export const isGiven = <Value>(value: Value): value is NonNullable<Value> => value !== undefined && value !== null;

/** JSON's null, and what MATLAB and NumPy hold in its place. */
export function isBlank(value: unknown): boolean {
  return value === null || Number.isNaN(value) || (isList(value) && value.length === 0);
}

/** MATLAB's `jsonencode` writes a one-element array as a scalar. */
export function asList(value: unknown): List {
  return isList(value) ? value : [value];
}

/** MATLAB's `jsonencode` writes a matrix of one row as a flat array. */
export function asRows(list: List): List {
  return list.length > 0 && list[0] !== null && !isList(list[0]) ? [list] : list;
}

/** More axes than any array has; it stops the walk into a list that holds itself. */
const MOST_AXES = 32;

/** The length of each axis, by the first entries. */
export function shapeOf(value: unknown): number[] {
  const shape: number[] = [];
  for (let inner = value; isList(inner) && shape.length < MOST_AXES; inner = inner[0]) shape.push(inner.length);
  return shape;
}

export const sizeOf = (shape: readonly number[]): number => shape.reduce((size, length) => size * length, 1);

/** Drops the axes of length 1, as NumPy's and MATLAB's `squeeze` do. */
export function squeeze(value: unknown, shape = shapeOf(value), axis = 0): unknown {
  if (!isList(value) || shape.indexOf(1, axis) < 0) return value;
  if (shape[axis] === 1) return value.length === 1 ? squeeze(value[0], shape, axis + 1) : value;
  return Array.from(value, (entry) => squeeze(entry, shape, axis + 1));
}

/** A matrix of one row or one column as a flat list. */
export function asVector(list: List): List {
  return isList(list[0]) && list[0].length > 0 ? asList(squeeze(list)) : list;
}

/** Whether these are lists of numbers of exactly this shape. */
export function isBlock(value: unknown, [length, ...inner]: number[]): boolean {
  if (length === undefined) return typeof value === "number";
  return isList(value) && value.length === length && Array.from(value).every((entry) => isBlock(entry, inner));
}
