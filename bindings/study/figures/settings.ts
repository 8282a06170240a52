// Reads the sizes, units and ranges that a figure is given.
import { InputError, show } from "../../problem/errors.js";
import { type Scale, WIDTHS } from "../../report/plots/chart.js";
import {
  inUnit,
  type Kind,
  normalisedUnit,
  partsOf,
  type Unit,
  unitNamed,
  unitsOf,
  withUnit,
} from "../../report/plots/plot-units.js";
import type { FigureScale } from "./schema.js";

const POINTS = new Map(Object.entries({ mm: 72 / 25.4, cm: 72 / 2.54, in: 72, pt: 1 }));
/** In font sizes: the least that leaves room for a frame beside its labels. */
const SMALLEST = 12;
/** In points: 1 m. */
const LARGEST = 2835;

/** A width or a height, in points. */
export function readSize(typed: string | undefined, field: string, fontSize = 8): number | undefined {
  if (typed === undefined) return undefined;
  const parts = partsOf(typed);
  const points =
    typed === "column" || typed === "page" ? WIDTHS[typed] : parts && parts.number * (POINTS.get(parts.unit) ?? NaN);
  if (points === undefined || Number.isNaN(points)) {
    throw new InputError(field, `expected "column", "page", or a length in mm, cm, in or pt, got ${show(typed)}`);
  }
  if (points < SMALLEST * fontSize || points > LARGEST) {
    const least = Math.ceil((SMALLEST * fontSize * 25.4) / 72);
    throw new InputError(field, `expected ${least} mm to 1000 mm for text of ${fontSize} pt, got ${show(typed)}`);
  }
  return points;
}

/**
 * The unit that is asked for, by name or by the range, or else the normalised one of a study that has those. Without
 * one, a bare end would change with the data.
 */
export function askedUnit(
  { unit, range = [] }: FigureScale,
  kind: Kind,
  field: string,
  isNormalised: boolean,
): Unit | undefined {
  const choices = unitsOf(kind);
  const name = unit ?? range.map((end) => partsOf(end)?.unit).findLast(Boolean);
  const normalised = isNormalised ? normalisedUnit(kind) : undefined;
  if (normalised && (name ?? normalised.name) === normalised.name) return normalised;
  const asked = choices.length === 1 && name === undefined && kind !== "share" ? choices[0] : unitNamed(name ?? "?");
  if (name !== undefined && asked?.kind !== kind) {
    const mend = kind === "number" ? "this is a plain number" : `use ${choices.map((each) => each.name).join(", ")}`;
    throw new InputError(`${field}.${unit === undefined ? "range" : "unit"}`, `cannot be in ${show(name)}; ${mend}`);
  }
  const bare = range.find((end) => end !== null && partsOf(end)?.number);
  if (!asked && bare !== undefined) {
    const example =
      choices[
        Math.max(
          0,
          choices.findIndex(({ name }) => /^(M|mW)/.test(name)),
        )
      ].name;
    throw new InputError(`${field}.range`, `${show(bare)} needs its unit, such as "${bare} ${example}"`);
  }
  return asked;
}

/** A scale in the named unit, with what the figure sets in place of the `usual`. */
export function readScale(given: FigureScale, usual: Scale, unit: string, field: string): Scale {
  const logarithmic = given.scale ? given.scale === "log" : usual.logarithmic;
  if (usual.names && (given.range || given.scale === "log")) {
    throw new InputError(field, "has names in place of numbers, and so takes no range or scale");
  }
  if (logarithmic && (unit.startsWith("dB") || usual.values?.some((value) => value <= 0)) && given.scale) {
    throw new InputError(`${field}.scale`, "a log scale needs values that are above 0, and not in decibels");
  }
  const [from, to] = [0, 1].map((k) => {
    const typed = given.range?.[k] ?? null;
    if (typed === null) return logarithmic ? null : (usual.range?.[k] ?? null);
    const end = inUnit(typed, unit);
    if (end === undefined || !(Math.abs(end) <= 1e30)) {
      throw new InputError(`${field}.range[${k}]`, `expected a number${unit && ` of ${unit}`}, got ${show(typed)}`);
    }
    if (logarithmic && end < 1e-30) throw new InputError(`${field}.range[${k}]`, "must be above 0 on a log scale");
    return end;
  });
  if (from !== null && to !== null && from >= to)
    throw new InputError(`${field}.range`, "must rise from its first end");
  const label = given.label ?? usual.label;
  return { ...usual, label: label && withUnit(label, unit), logarithmic, range: [from, to] };
}
