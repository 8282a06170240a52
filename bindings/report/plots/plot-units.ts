// The units that a chart's scale can be labelled in.
import { fromDecibels, splitUnit } from "../../input/units.js";
import { NORMALISED_UNITS } from "../../problem/format.js";
import { SLACK } from "./round-numbers.js";

export type Kind = "rate" | "efficiency" | "power" | "frequency" | "time" | "share" | "number";

export interface Unit {
  name: string;
  kind: Kind;
  fromSi(value: number): number;
  toSi(value: number): number;
}

/** Units that rise by factors of 1000, the first being 10^`exponent` of the SI unit. */
function ladder(kind: Kind, exponent: number, names: string[]): Unit[] {
  return names.map((name, k) => {
    const size = Number(`1e${exponent + 3 * k}`);
    return { name, kind, fromSi: (value) => value / size, toSi: (value) => value * size };
  });
}

function level(name: string, offset: number): Unit {
  const toSi = (decibels: number): number => fromDecibels(decibels - offset);
  return { name, kind: "power", fromSi: (watts) => 10 * Math.log10(watts) + offset, toSi };
}

const LADDERS: Record<Kind, Unit[]> = {
  rate: ladder("rate", 0, ["bit/s", "kbit/s", "Mbit/s", "Gbit/s"]),
  efficiency: ladder("efficiency", 0, ["bit/J", "kbit/J", "Mbit/J", "Gbit/J"]),
  power: ladder("power", -15, ["fW", "pW", "nW", "µW", "mW", "W"]),
  frequency: ladder("frequency", 0, ["Hz", "kHz", "MHz", "GHz"]),
  time: ladder("time", -6, ["µs", "ms", "s"]),
  share: ladder("share", -2, ["%"]),
  number: ladder("number", 0, [""]),
};
const UNITS = [...Object.values(LADDERS).flat(), level("dBm", 30), level("dBW", 0)];

export const unitsOf = (kind: Kind): Unit[] => UNITS.filter((unit) => unit.kind === kind);

/** Those that differ only by their prefix. */
export const prefixedUnitsOf = (kind: Kind): Unit[] => LADDERS[kind];

export function unitNamed(typed: string): Unit | undefined {
  const name = typed
    .replace(/^[uμ]/, "µ")
    .replace(/^K/, "k")
    .replace(/bps$|b\/s$/, "bit/s");
  return UNITS.find((unit) => unit.name === name);
}

/** The largest unit in which the greatest of these SI values is at least 1. */
export function unitFor(kind: Kind, values: number[]): Unit {
  const most = values.reduce((a, b) => (b > a ? b : a), 0) || (kind === "rate" ? 1e6 : 1);
  return LADDERS[kind].findLast((unit) => unit.fromSi(most) >= 1 - SLACK) ?? LADDERS[kind][0];
}

/** The one unit of a power, a rate or an efficiency where units are normalised. Other kinds keep theirs. */
export function normalisedUnit(kind: Kind): Unit | undefined {
  const names: Partial<Record<Kind, string>> = NORMALISED_UNITS;
  const name = names[kind];
  return name === undefined ? undefined : ladder(kind, 0, [name])[0];
}

/** The number and the unit's name in a value such as 3 or "3 mW". */
export function partsOf(value: unknown): { number: number; unit: string } | undefined {
  const parts = typeof value === "string" || typeof value === "number" ? splitUnit(String(value)) : undefined;
  return parts && Number.isFinite(parts.scaled(0)) ? { number: parts.scaled(0), unit: parts.unit } : undefined;
}

/** A value as a number of `target`s, which is what a bare number is taken for. Undefined if it is of another kind. */
export function inUnit(value: unknown, target: string): number | undefined {
  const parts = partsOf(value);
  if (!parts || parts.unit === "" || parts.unit === target) return parts?.number;
  const [from, to] = [unitNamed(parts.unit), unitNamed(target)];
  return from && from.kind === to?.kind ? to.fromSi(from.toSi(parts.number)) : undefined;
}

export const withUnit = (label: string, unit: string): string => (unit ? `${label} (${unit})` : label);

const OBJECTIVES: Record<string, [label: string, kind: Kind]> = {
  "sum-rate": ["Sum rate", "rate"],
  "max-min": ["Least pair rate", "rate"],
  "proportional-fair": ["Geometric mean rate", "rate"],
  "energy-efficiency": ["Energy efficiency", "efficiency"],
};

/** What an objective's value is called, and what it is measured in. */
export function describeObjective(
  objective = "sum-rate",
  { value, sumRate }: { value?: number | null; sumRate?: number | null } = {},
): { label: string; kind: Kind } {
  const [label, kind] = OBJECTIVES[objective];
  const isWeighted = objective === "sum-rate" && Math.abs((value ?? NaN) / (sumRate ?? NaN) - 1) > 1e-6;
  return { label: isWeighted ? "Weighted sum rate" : label, kind };
}
