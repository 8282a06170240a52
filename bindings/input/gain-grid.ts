// A gain's shape, whatever tool wrote its lists.
import { counted, InputError, show } from "../problem/errors.js";
import type { GainName, GainUnit } from "../problem/instance.js";
import { shaped, toStack } from "./batch-stack.js";
import { foldedAxes, readShape } from "./gain-shape.js";
import { asList, isGiven, isList, isRecord, type List, shapeOf, squeeze } from "./lists.js";
import type { CheckedGain } from "./schema.js";

/** A gain as given, its shape known and its entries unread. A flat list is one row. */
export interface Grid {
  field: string;
  unit: GainUnit;
  rows: readonly List[];
  shape: Shape;
  flat: boolean;
  /** The rows are receivers, and the columns transmitters. */
  swapped: boolean;
  /** The length of a third axis, over the channels, or else 1. With that axis, each entry of a row is a list. */
  depth: number;
}

export const FOR_DROPS = 'for many drops, set "dropAxis" to "first" or "last", and use the batch command or solveBatch';

/** Joins the lists of real and imaginary parts into lists of complex entries. */
function zipComplex(re: unknown, im: unknown, field: string, depth = 0): unknown {
  if ((!isList(re) && !isList(im)) || depth > 3) return { re, im };
  if (isList(re) && isList(im) && re.length === im.length) {
    return Array.from(re, (part, k) => zipComplex(part, im[k], field, depth + 1));
  }
  throw new InputError(field, "re and im must have one shape");
}

/** Whether the axes are pairs x pairs x channels. */
const isPerChannel = (shape: readonly number[]): boolean => shape.length === 3 && shape[0] === shape[1] && shape[2] > 1;

/** The axes of one cell's gain, without those of length 1 beyond two; undefined if it has too many. */
export function cellAxes(shape: number[], name: string): number[] | undefined {
  const isWhole = (axes: number[]): boolean => axes.length <= 2 || (name === "pairToPair" && isPerChannel(axes));
  return [shape, shape.filter((length) => length !== 1)].find(isWhole);
}

/** Whether the gain's rows are receivers. Only two gains have two axes of devices. */
export const isSwapped = (name: string, order: unknown): boolean =>
  order === "receiver-first" && (name === "pairToPair" || name === "cellularToPair");

function folded(list: List, shape: unknown, field: string): List {
  const flat = toStack(list, field);
  return shaped(flat.data, foldedAxes(flat.shape, readShape(shape, field), field));
}

function valuesOf(values: unknown, fold: unknown, field: string, name: GainName): List {
  const given = asList(isRecord(values) ? zipComplex(values.re, values.im, field) : values);
  const list = isGiven(fold) ? folded(given, fold, field) : given;
  if (!isList(list[0]) || !isList(list[0][0])) return list;
  const shape = shapeOf(list);
  const axes = cellAxes(shape, name);
  if (axes) return axes === shape ? list : asList(squeeze(list));
  const complex =
    shape.at(-1) === 2 ? '; for [re, im], give "values": { "re": ..., "im": ... } and "unit": "amplitude"' : "";
  throw new InputError(
    field,
    `has ${shape.length} axes (${shape.join(" x ")}), but ${name === "pairToPair" ? "it is pairs x pairs, or pairs x pairs x channels" : "a gain has at most 2"}; ${FOR_DROPS}${complex}`,
  );
}

export function toGrid(given: CheckedGain, name: GainName): Grid {
  const field = `gains.${name}`;
  const declared = isRecord(given) ? given : undefined;
  if (declared && "file" in declared) {
    throw new InputError(field, 'names a file; load the instance with readInstance from "swipt-d2d/node"');
  }
  const unit = (declared?.unit ?? "linear") as GainUnit;
  const swapped = isSwapped(name, declared?.order);
  const list = valuesOf(declared ? declared.values : given, declared?.shape, field, name);
  const first = list[0];
  if (!isList(first)) return { field, unit, rows: [list], shape: [1, list.length], flat: true, swapped, depth: 1 };
  for (let r = 1; r < list.length; r++) {
    const row = list[r];
    if (!isList(row)) throw new InputError(`${field}[${r}]`, `expected a row of gains, got ${show(row)}`);
    if (row.length !== first.length) {
      const detail = `has ${counted(row.length, "value")}, but ${field}[0] has ${first.length}; rows must be of one length`;
      throw new InputError(`${field}[${r}]`, detail);
    }
  }
  const depth = name === "pairToPair" && isList(first[0]) && first[0].length > 1 ? first[0].length : 1;
  return { field, unit, rows: list as List[], shape: [list.length, first.length], flat: false, swapped, depth };
}

export const sizeOf = (grid: Grid): number => grid.shape[0] * grid.shape[1] * grid.depth;
export const isVector = (grid: Grid): boolean => Math.min(...grid.shape) <= 1;
export const describeShape = (grid: Grid): string =>
  grid.flat
    ? `a list of ${grid.shape[1]}`
    : `a ${grid.shape.join(" x ")}${grid.depth > 1 ? ` x ${grid.depth} array` : " matrix"}`;

/** The indices of entry k, counted as the gain was written. */
export function indicesOf({ flat, shape: [, columns], depth }: Grid, k: number): string {
  const at = Math.floor(k / depth);
  return `${flat ? "" : `[${Math.floor(at / columns)}]`}[${at % columns}]${depth > 1 ? `[${k % depth}]` : ""}`;
}

export type Shape = [rows: number, columns: number];

/** A single row or column has one reading, however it is written. */
export function fits([rows, columns]: Shape, wantedRows: number, wantedColumns: number): boolean {
  if (wantedRows > 1 && wantedColumns > 1) return rows === wantedRows && columns === wantedColumns;
  return Math.min(rows, columns) <= 1 && rows * columns === wantedRows * wantedColumns;
}
