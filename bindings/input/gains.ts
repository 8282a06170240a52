import { counted, InputError, show, type Warn } from "../problem/errors.js";
import type { GainName, GainUnit } from "../problem/instance.js";
import { checkSize, MAX_MAGNITUDE } from "../problem/limits.js";
import { asList, isList, isRecord, type List } from "./lists.js";
import type { Problem } from "../problem/problem.js";
import { type CheckedGain, type CheckedInstance, COMPLEX_GAIN } from "./schema.js";
import { uniform } from "./uniform.js";
import { fromDecibels, splitUnit } from "./units.js";

/** A gain as given, its shape known and its entries unread. A flat list is one row. */
interface Grid {
  field: string;
  unit: GainUnit;
  rows: readonly List[];
  columns: number;
  flat: boolean;
}

function toGrid(given: CheckedGain, name: GainName): Grid {
  const field = `gains.${name}`;
  const declared = isRecord(given) ? given : undefined;
  if (declared && "file" in declared) {
    throw new InputError(field, 'names a file; load the instance with readInstance from "swipt-d2d/node"');
  }
  const unit = (declared?.unit ?? "linear") as GainUnit;
  const list = asList(declared ? declared.values : given);
  const first = list[0];
  if (!isList(first)) return { field, unit, rows: [list], columns: list.length, flat: true };
  for (let r = 1; r < list.length; r++) {
    const row = list[r];
    if (!isList(row)) throw new InputError(`${field}[${r}]`, `expected a row of gains, got ${show(row)}`);
    if (row.length !== first.length) {
      const detail = `has ${counted(row.length, "value")}, but ${field}[0] has ${first.length}; rows must be of one length`;
      throw new InputError(`${field}[${r}]`, detail);
    }
  }
  return { field, unit, rows: list as List[], columns: first.length, flat: false };
}

const sizeOf = (grid: Grid): number => grid.rows.length * grid.columns;
const isVector = (grid: Grid): boolean => grid.rows.length === 1 || grid.columns <= 1;
const shapeOf = (grid: Grid): string =>
  grid.flat ? `a list of ${grid.columns}` : `a ${grid.rows.length} x ${grid.columns} matrix`;

/** A single row or column has one reading, however it is written. */
function fits(grid: Grid, rows: number, columns: number): boolean {
  if (rows <= 1 || columns <= 1) return isVector(grid) && sizeOf(grid) === rows * columns;
  return grid.rows.length === rows && grid.columns === columns;
}

/** How each unit writes a gain of zero. */
export const NO_LINK: Record<GainUnit, string> = { linear: "0", dB: '"-Inf"', "path-loss-dB": '"Inf"' };

export const COMPLEX_NUMBER = /^\(?[+-]?[\d.][\d.e+ -]{0,80}\*?[ij]\)?$/i;

function decibelEntry(decibels: number, unit: GainUnit, place: string): number {
  const gainInDecibels = unit === "dB" ? decibels : -decibels;
  if (gainInDecibels <= 0) return fromDecibels(gainInDecibels);
  const [what, other] = unit === "dB" ? ["gain", "path-loss-dB"] : ["path loss", "dB"];
  throw new InputError(place, `a ${what} of ${decibels} dB would amplify the signal; is the unit "${other}"?`);
}

/** Any entry but a plain number in range: converts it, or says what is wrong with it. */
function unusualEntry(value: unknown, unit: GainUnit, place: string): number {
  if (isRecord(value) ? "re" in value || "real" in value : typeof value === "string" && COMPLEX_NUMBER.test(value)) {
    throw new InputError(place, COMPLEX_GAIN);
  }
  if (value === null || Number.isNaN(value)) {
    throw new InputError(place, `has no value (null or NaN); write ${NO_LINK[unit]} for no link`);
  }
  if (isList(value)) throw new InputError(place, "expected a number, got a list; for [re, im], give the gain |h|^2");
  const parts = typeof value === "string" ? splitUnit(value) : undefined;
  const inDecibels = parts?.unit.toLowerCase() === "db";
  const number = parts && (inDecibels || parts.unit === "") ? parts.scaled(0) : value;
  if (typeof number !== "number") throw new InputError(place, `expected a number, got ${show(value)}`);
  if (unit !== "linear" || inDecibels) return decibelEntry(number, unit === "linear" ? "dB" : unit, place);
  if (number < 0) {
    throw new InputError(place, `a linear power gain cannot be negative, got ${number}; for dB, declare "unit": "dB"`);
  }
  if (number > MAX_MAGNITUDE) {
    throw new InputError(place, `${number} is above the limit of ${MAX_MAGNITUDE.toExponential()}`);
  }
  return number;
}

const placeOf = (grid: Grid, r: number, c: number): string => `${grid.field}${grid.flat ? "" : `[${r}]`}[${c}]`;

function warnOfSlips(grid: Grid, gains: Float64Array, warn: Warn): void {
  const linear = grid.unit === "linear";
  let k = 0;
  while (k < gains.length && (linear ? gains[k] <= 1 : gains[k] < 1)) k++;
  if (k === gains.length) return;
  const place = placeOf(grid, Math.floor(k / grid.columns), k % grid.columns);
  warn(
    linear
      ? `${place}: a linear gain of ${gains[k]} amplifies the signal; for a path loss, declare "unit": "path-loss-dB"`
      : `${place}: 0 dB is a link with no loss at all; write ${NO_LINK[grid.unit]} for no link`,
  );
}

/** The linear gains, row by row. */
function flatten(grid: Grid, warn: Warn | undefined, skipDiagonal = false): Float64Array {
  const { rows, columns, unit } = grid;
  const gains = new Float64Array(sizeOf(grid));
  const linear = unit === "linear";
  const sign = unit === "dB" ? 1 : -1;
  for (let r = 0, k = 0; r < rows.length; r++) {
    const row = rows[r];
    const skipped = skipDiagonal ? r : -1;
    for (let c = 0; c < columns; c++, k++) {
      if (c === skipped) continue;
      const value = row[c];
      if (typeof value === "number" && (linear ? value >= 0 && value <= MAX_MAGNITUDE : sign * value <= 0)) {
        gains[k] = linear ? value + 0 : fromDecibels(sign * value); // -0 becomes 0
      } else {
        gains[k] = unusualEntry(value, unit, placeOf(grid, r, c));
      }
    }
  }
  if (warn) warnOfSlips(grid, gains, warn);
  return gains;
}

/** `pairToPair` has one reading, and so has `cellularToPair` once the users are counted. */
function countPairs(given: GivenGains, cellularCount: number): [count: number, source: GainName] {
  if (given.pairToPair !== undefined) {
    const grid = toGrid(given.pairToPair, "pairToPair");
    if (fits(grid, grid.columns, grid.columns)) return [grid.columns, "pairToPair"];
    throw new InputError(grid.field, `expected a square matrix, pairs x pairs, got ${shapeOf(grid)}`);
  }
  const grid = toGrid(given.cellularToPair, "cellularToPair");
  const count = sizeOf(grid) / cellularCount;
  if (Number.isInteger(count) && fits(grid, cellularCount, count)) return [count, "cellularToPair"];
  const pair = toGrid(given.pair, "pair");
  return [pair.flat ? pair.columns : pair.rows.length, "pair"];
}

export type GivenGains = CheckedInstance["gains"];

/** The gains, and the cell's size, which they give. */
export function readGains(given: GivenGains, warn?: Warn): Pick<Problem, "pairCount" | "cellularCount" | "gains"> {
  const cellular = toGrid(given.cellular, "cellular");
  const cellularCount = sizeOf(cellular);
  if (!isVector(cellular)) {
    throw new InputError(cellular.field, `expected one gain for each cellular user, got ${shapeOf(cellular)}`);
  }
  const [pairCount, source] = countPairs(given, cellularCount);
  checkSize(pairCount, cellularCount, "gains");

  const wrongShape = (grid: Grid, rows: number, columns: number, wanted: string): InputError => {
    const cause = fits(grid, columns, rows)
      ? "it looks transposed: the transmitter's index comes first"
      : `gains.${source} has ${counted(pairCount, "pair")} and gains.cellular has ${counted(cellularCount, "user")}`;
    return new InputError(grid.field, `expected ${wanted}, got ${shapeOf(grid)}; ${cause}`);
  };
  const fromPairs = (name: "pair" | "pairToBase"): Float64Array => {
    const grid = toGrid(given[name], name);
    if (fits(grid, pairCount, 1)) return flatten(grid, warn);
    if (!fits(grid, pairCount, cellularCount)) {
      const wanted = `a list of ${pairCount} or a ${pairCount} x ${cellularCount} matrix (pairs x channels)`;
      throw wrongShape(grid, pairCount, cellularCount, wanted);
    }
    return cellularCount === 0 ? new Float64Array(pairCount) : flatten(grid, warn);
  };
  const cellularToPair = toGrid(given.cellularToPair, "cellularToPair");
  if (!fits(cellularToPair, cellularCount, pairCount)) {
    const wanted = `a ${cellularCount} x ${pairCount} matrix (users x pairs)`;
    throw wrongShape(cellularToPair, cellularCount, pairCount, wanted);
  }

  const gains = {
    pair: fromPairs("pair"),
    cellular: flatten(cellular, warn),
    pairToBase: fromPairs("pairToBase"),
    cellularToPair: flatten(cellularToPair, warn),
    pairToPair:
      given.pairToPair === undefined
        ? uniform(0, pairCount ** 2)
        : flatten(toGrid(given.pairToPair, "pairToPair"), warn, true),
  };
  return { pairCount, cellularCount, gains };
}
