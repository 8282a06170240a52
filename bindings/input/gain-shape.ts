// Gains that were saved flat, and the key `shape`, which folds them again row by row.
import * as v from "valibot";
import { counted, InputError, show } from "../problem/errors.js";
import { asList, asVector, isList, sizeOf } from "./lists.js";
import { numberOf } from "./ratios.js";
import { expected } from "./validate.js";

const SHAPE = "a list of one to three lengths, such as [10, 10]";
const notAShape = expected(SHAPE);
const length = v.pipe(v.number(notAShape), v.integer(notAShape), v.minValue(1, notAShape));

/** The entries are checked by `readShape`. */
export const gainShape = v.optional(Object.assign(v.custom<ArrayLike<unknown>>(isList, notAShape), { items: length }));

/** `field` is the gain's. */
export function readShape(given: unknown, field: string): number[] {
  const shape = Array.from(asVector(asList(given)), (each) => numberOf(each));
  if (shape.length >= 1 && shape.length <= 3 && shape.every((each) => Number.isSafeInteger(each) && each > 0))
    return shape;
  throw new InputError(`${field}.shape`, `expected ${SHAPE}, got ${show(given)}`);
}

/** The axes of an array that had the axes `flat`, once each drop has `shape`. Only a batch has a `dropAxis`. */
export function foldedAxes(
  flat: readonly number[],
  shape: number[],
  field: string,
  dropAxis?: "first" | "last",
): number[] {
  const drops = sizeOf(flat) / sizeOf(shape);
  const long = flat.filter((each) => each !== 1);
  const along = dropAxis && long.length > 1 ? long.at(dropAxis === "first" ? 0 : -1) : 1;
  if (drops === 1 || drops === along)
    return !dropAxis ? shape : dropAxis === "first" ? [drops, ...shape] : [...shape, drops];
  const held = dropAxis
    ? `the gain is ${flat.join(" x ")}, with the drops ${dropAxis}; give the shape of one drop, and check dropAxis`
    : `the gain has ${sizeOf(flat)}`;
  throw new InputError(`${field}.shape`, `${shape.join(" x ")} takes ${counted(sizeOf(shape), "value")}, but ${held}`);
}

/** The mend for a matrix whose values, or each of whose rows or columns, would fill the shape that `foldOf` finds for them. */
export function adviceOnFlat(
  [rows, columns]: readonly number[],
  foldOf: (count: number) => number[] | undefined,
): string | undefined {
  const isOne = Math.min(rows, columns) === 1;
  const readings: [count: number, where: string, dropAxis: string][] = isOne
    ? [[rows * columns, "", ""]]
    : [
        [columns, " in a row", ', with "dropAxis": "first"'],
        [rows, " in a column", ', with "dropAxis": "last"'],
      ];
  for (const [count, where, dropAxis] of readings) {
    const shape = foldOf(count);
    if (!shape || Math.min(...shape) < 2) continue;
    return `${count} values${where} look like a flattened ${shape.join(" x ")}; beside "file" or "values", set "shape" to [${shape.join(", ")}]${dropAxis}`;
  }
  return undefined;
}

/** Pairs x pairs x channels, or else pairs x pairs, if that takes `count` values. */
export function squareOf(count: number, channelCount: number): number[] | undefined {
  const [deep, plain] = [Math.sqrt(count / channelCount), Math.sqrt(count)];
  if (channelCount > 1 && deep > 1 && Number.isInteger(deep)) return [deep, deep, channelCount];
  return Number.isInteger(plain) ? [plain, plain] : undefined;
}
