// From a gain's entries, in their unit, to linear power gains.
import { InputError, show, type Warn } from "../problem/errors.js";
import type { GainUnit } from "../problem/instance.js";
import { MAX_MAGNITUDE } from "../problem/limits.js";
import { type Grid, placeOf, sizeOf } from "./gain-grid.js";
import { NO_LINK, RECEIVED_POWER } from "./gain-unit.js";
import { isRecord } from "./lists.js";
import { COMPLEX_GAIN } from "./schema.js";
import { adviceOnList, fromDecibels, plainText, splitUnit } from "./units.js";

export const COMPLEX_NUMBER = /^\(?[+-]?[\d.][\d.e+ -]{0,80}\*?[ij]\)?$/i;
const REAL = String.raw`(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?`;
const COMPLEX_PARTS = new RegExp(`^(?:([+-]?${REAL})(?=[+-]))?([+-]{0,2}${REAL})[ij]$`, "i");

/** |h|^2 of `{ re, im }`, or of text as Python and MATLAB print it; undefined for what is not complex. */
function squaredModulus(value: unknown): number | undefined {
  if (isRecord(value)) {
    const [re, im] = [value.re ?? value.real, value.im ?? value.imag];
    if (re === undefined) return undefined;
    return typeof re === "number" && typeof im === "number" ? re * re + im * im : NaN;
  }
  if (typeof value !== "string" || !COMPLEX_NUMBER.test(plainText(value))) return undefined;
  const [, re = "0", im = "NaN"] = COMPLEX_PARTS.exec(plainText(value).replace(/[ ()*]/g, "")) ?? [];
  return Number(re) ** 2 + Number(im.replace(/^[+-]+/, "")) ** 2;
}

function decibelEntry(decibels: number, unit: GainUnit, place: string): number {
  const gainInDecibels = unit === "dB" ? decibels : -decibels;
  if (gainInDecibels <= 0) return fromDecibels(gainInDecibels);
  const what = unit === "dB" ? "gain" : "path loss";
  const other = unit !== "dB" ? "dB" : decibels < 1 ? "linear" : "path-loss-dB";
  throw new InputError(place, `a ${what} of ${decibels} dB would amplify the signal; is the unit "${other}"?`);
}

function adviceOnText(text: string): string {
  if (/[^\d.]\.[a-z]\w{1,4}$|\.(csv|txt|npy|npz|mat|h5|json)$/i.test(text))
    return `; for a file, write { "file": ${show(text)} }`;
  if (/^db[mw]$/i.test(splitUnit(text)?.unit ?? "")) return `; ${RECEIVED_POWER}`;
  const advice = adviceOnList(text);
  return advice ? `; ${advice}` : "";
}

function withinLimit(gain: number, value: unknown, place: string): number {
  if (gain <= MAX_MAGNITUDE) return gain;
  if (Number.isNaN(gain)) throw new InputError(place, `cannot read ${show(value)} as a complex number`);
  throw new InputError(place, `${gain} is above the limit of ${MAX_MAGNITUDE.toExponential()}`);
}

/** Any entry but a plain number in range: converts it, or says what is wrong with it. */
function unusualEntry(value: unknown, unit: GainUnit, place: string): number {
  const power = squaredModulus(value);
  if (power !== undefined && unit !== "amplitude") throw new InputError(place, COMPLEX_GAIN);
  if (power !== undefined) return withinLimit(power, value, place);
  if (value === null || Number.isNaN(value)) {
    throw new InputError(place, `has no value (null or NaN); write ${NO_LINK[unit]} for no link`);
  }
  const parts = typeof value === "string" ? splitUnit(value) : undefined;
  const inDecibels = parts?.unit.toLowerCase() === "db";
  const number = parts && (inDecibels || parts.unit === "") ? parts.scaled(0) : value;
  if (typeof number !== "number") {
    throw new InputError(
      place,
      `expected a number, got ${show(value)}${typeof value === "string" ? adviceOnText(value) : ""}`,
    );
  }
  if (unit === "dB" || unit === "path-loss-dB") return decibelEntry(number, unit, place);
  if (inDecibels) return decibelEntry(number, "dB", place);
  if (unit === "amplitude") return withinLimit(number * number, value, place);
  if (number >= 0) return withinLimit(number + 0, value, place);
  const meant = number > -1 ? 'for coefficients h, declare "unit": "amplitude"' : 'for dB, declare "unit": "dB"';
  throw new InputError(place, `a linear power gain cannot be negative, got ${number}; ${meant}`);
}

/** Under 1 dB of loss, which no radio link has. */
const NEARLY_LOSSLESS = fromDecibels(-1);
/** 250 dB of loss: more than from the Moon. */
const OUT_OF_REACH = 1e-25;

/** What is absurd about a gain as a whole, if anything. */
function doubtOnAll({ field, unit }: Grid, gains: Float64Array): string | undefined {
  let [least, most] = [Infinity, 0];
  for (const gain of gains) {
    if (gain > 0 && gain < least) least = gain;
    if (gain > most) most = gain;
  }
  if (most === 0) {
    const isSignal = gains.length > 0 && (field === "gains.pair" || field === "gains.cellular");
    return isSignal ? "every gain is 0; if small numbers were rounded away on writing, give them in dB" : undefined;
  }
  if (most < OUT_OF_REACH) return `every link loses more than 250 dB; check the unit, which is "${unit}"`;
  if (unit === "linear" || unit === "amplitude" || least < NEARLY_LOSSLESS || least === 1) return undefined;
  return `as "${unit}", every link loses under 1 dB; for linear gains, declare "unit": "linear"`;
}

function warnOfSlips(grid: Grid, gains: Float64Array, warn: Warn): void {
  const doubt = doubtOnAll(grid, gains);
  if (doubt) return warn(`${grid.field}: ${doubt}`);
  const linear = grid.unit === "linear" || grid.unit === "amplitude";
  let k = 0;
  while (k < gains.length && (linear ? gains[k] <= 1 : gains[k] < 1)) k++;
  if (k === gains.length) return;
  const place = placeOf(grid, Math.floor(k / grid.columns), k % grid.columns);
  const mend =
    grid.unit === "linear" ? 'for a path loss, declare "unit": "path-loss-dB"' : "does it lack the path loss?";
  warn(
    linear
      ? `${place}: a linear gain of ${gains[k]} amplifies the signal; ${mend}`
      : `${place}: 0 dB is a link with no loss at all; write ${NO_LINK[grid.unit]} for no link`,
  );
}

/** The linear gains, row by row. */
export function flatten(grid: Grid, warn?: Warn, skipDiagonal = false): Float64Array {
  const { rows, columns, unit } = grid;
  const gains = new Float64Array(sizeOf(grid));
  const linear = unit === "linear";
  const squared = unit === "amplitude";
  const sign = unit === "dB" ? 1 : -1;
  for (let r = 0, k = 0; r < rows.length; r++) {
    const row = rows[r];
    const skipped = skipDiagonal ? r : -1;
    for (let c = 0; c < columns; c++, k++) {
      if (c === skipped) continue;
      const value = row[c];
      let gain = NaN;
      if (typeof value === "number") {
        if (linear)
          gain = value + 0; // -0 becomes 0
        else if (squared) gain = value * value;
        else if (sign * value <= 0) gain = fromDecibels(sign * value);
      }
      gains[k] = gain >= 0 && gain <= MAX_MAGNITUDE ? gain : unusualEntry(value, unit, placeOf(grid, r, c));
    }
  }
  if (warn) warnOfSlips(grid, gains, warn);
  return gains;
}
