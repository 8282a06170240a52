// A measured harvester curve, from its points.
import { counted, InputError, type Warn } from "../problem/errors.js";
import { formatPower } from "../problem/format.js";
import { MAX_TABLE_POINTS } from "../problem/limits.js";
import { asRows, isList, type List } from "./lists.js";
import { doubt, EXPECTED } from "./plausible.js";
import { readQuantity, splitUnit } from "./units.js";

/** A meter's offset leaves an output below zero by up to this share of the curve's peak. */
const LARGEST_OFFSET = 0.01;

/** A power, or an efficiency such as "35%". It may be negative. */
function readOutput(value: unknown, input: number, place: string): number {
  if (typeof value === "number" && value < 0) return value;
  const parts = typeof value === "string" ? splitUnit(value) : undefined;
  if (parts?.unit === "%" && Number.isFinite(parts.scaled(0))) return input * parts.scaled(-2);
  if (!parts || parts.scaled(0) >= 0 || /^db/i.test(parts.unit)) return readQuantity(value, "power", place);
  return -readQuantity(`${-parts.scaled(0)} ${parts.unit}`, "power", place);
}

function readPoints(rows: List, field: string): [number, number][] {
  let lastInput = -1;
  return Array.from(rows, (row, k) => {
    const place = `${field}[${k}]`;
    if (!isList(row) || row.length !== 2) throw new InputError(place, "expected two values, [input, output]");
    const input = readQuantity(row[0], "power", `${place}[0]`);
    const output = readOutput(row[1], input, `${place}[1]`);
    if (output > input) {
      throw new InputError(
        place,
        'the output is above the input; a point is [input, output], with bare numbers in W, and an efficiency written as "35%"',
      );
    }
    if (input <= lastInput) throw new InputError(place, "the inputs must rise from point to point");
    lastInput = input;
    return [input, output];
  });
}

/** Points of [input, output] in W. The outputs are the running maximum of those given, from 0. */
export function readCurve(list: List, field: string, warn?: Warn): [number, number][] {
  const rows = asRows(list);
  if (rows.length === 0 || rows.length > MAX_TABLE_POINTS) {
    throw new InputError(field, `expected 1 to ${MAX_TABLE_POINTS} points, got ${rows.length}`);
  }
  const points = readPoints(rows, field);
  const outputs = points.map(([, output]) => output);
  const peak = Math.max(0, ...outputs);
  const negative = outputs.findIndex((output) => output < -LARGEST_OFFSET * peak);
  if (negative >= 0) {
    throw new InputError(
      `${field}[${negative}][1]`,
      'is too far below 0 for a meter\'s offset; a bare number is in W, so write a level as "-20 dBm"',
    );
  }
  const top = outputs.indexOf(peak);
  if (top >= 0) doubt(EXPECTED.saturation, (rows[top] as List)[1], peak, `${field}[${top}][1]`, warn);

  let [highest, dips, deepest, depth] = [0, 0, 0, 0];
  points.forEach((point, k) => {
    if (point[1] < highest) dips++;
    if (highest - point[1] > depth) [deepest, depth] = [k, highest - point[1]];
    point[1] = highest = Math.max(highest, point[1]);
  });
  if (dips > 0) {
    const raised = `${formatPower(outputs[deepest])} becomes ${formatPower(points[deepest][1])}`;
    warn?.(
      `${field}: the output dips at ${counted(dips, "point")}, so its running maximum is used; at points[${deepest}], ${raised}`,
    );
  }
  return points;
}
