/** An array or a typed array. */
export type List = ArrayLike<unknown>;

export function isList(value: unknown): value is List {
  return Array.isArray(value) || (ArrayBuffer.isView(value) && !(value instanceof DataView));
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !isList(value);
}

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
