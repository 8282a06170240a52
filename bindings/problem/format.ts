import type { Objective } from "./instance.js";
import { isWeighted, type Problem } from "./problem.js";

const POWER_UNITS = ["fW", "pW", "nW", "µW", "mW", "W", "kW"];
const RATE_UNITS = ["bit/s", "kbit/s", "Mbit/s", "Gbit/s"];
const EFFICIENCY_UNITS = ["bit/J", "kbit/J", "Mbit/J", "Gbit/J", "Tbit/J"];

/** `units` rise by factors of 1000, and `units[base]` is the SI unit. */
function withPrefix(value: number, digits: number, units: string[], base: number): string {
  if (value === 0 || !Number.isFinite(value)) return `${value} ${units[base]}`;
  // Rounding comes first, so that 999.96 mW becomes 1 W.
  const [mantissa, exponent] = value.toExponential(digits - 1).split("e");
  const step = Math.floor(Number(exponent) / 3);
  const unit = units[base + step];
  if (unit) return `${Number(`${mantissa}e${Number(exponent) - 3 * step}`)} ${unit}`;
  return `${Number(`${mantissa}e${exponent}`)} ${units[base]}`;
}

/** "1.9 mW" */
export function formatPower(watts: number, digits = 3): string {
  return withPrefix(watts, digits, POWER_UNITS, POWER_UNITS.indexOf("W"));
}

/** "1.4 Mbit/s" */
export function formatRate(bitPerSecond: number, digits = 4): string {
  return withPrefix(bitPerSecond, digits, RATE_UNITS, 0);
}

/** An objective's value: "1.4 Mbit/s", or "20 Mbit/J" for energy efficiency. */
export function formatValue(objective: Objective, value: number, digits = 4): string {
  return withPrefix(value, digits, objective === "energy-efficiency" ? EFFICIENCY_UNITS : RATE_UNITS, 0);
}

/** A bandwidth of 1 stands for normalised units, in which rates are per hertz and powers are plain numbers. */
export const isNormalised = ({ bandwidth }: { bandwidth?: number }): boolean => bandwidth === 1;

export const NORMALISED_UNITS = { power: "", rate: "bit/s/Hz", efficiency: "bit/J/Hz" };

export type Format = (amount: number, digits?: number) => string;

/** How a problem's powers, rates and objective's values are written. */
export type Formats = Record<"power" | "rate" | "value", Format>;

function withoutPrefix(unit: string, usualDigits: number): Format {
  return (amount, digits = usualDigits) => `${Number(amount.toPrecision(digits))} ${unit}`.trimEnd();
}

/** "500 mW" and "1.4 Mbit/s", or in normalised units "0.5" and "1.4 bit/s/Hz". */
export function formatsOf(problem: { bandwidth?: number; objective?: Objective }): Formats {
  const { objective = "sum-rate" } = problem;
  if (!isNormalised(problem)) {
    return { power: formatPower, rate: formatRate, value: (value, digits) => formatValue(objective, value, digits) };
  }
  const { power, rate, efficiency } = NORMALISED_UNITS;
  const value = withoutPrefix(objective === "energy-efficiency" ? efficiency : rate, 4);
  return { power: withoutPrefix(power, 3), rate: withoutPrefix(rate, 4), value };
}

const VALUE_NAMES: Record<Objective, string> = {
  "sum-rate": "sum rate",
  "max-min": "least rate",
  "proportional-fair": "geometric mean rate",
  "energy-efficiency": "energy efficiency",
};

/** What the objective's value is called: "sum rate", "weighted least rate". */
export function valueName(problem: Problem): string {
  return `${isWeighted(problem) ? "weighted " : ""}${VALUE_NAMES[problem.objective]}`;
}

/** "pair 3", or with its label, "cellular user 0 (roof)". */
export function deviceName(problem: Problem, device: "pair" | "cellular" | "channel", index: number): string {
  if (device === "channel") return `channel ${index}`;
  const label = (device === "pair" ? problem.pairs : problem.cellular).labels?.[index];
  return `${device === "pair" ? "pair" : "cellular user"} ${index}${label ? ` (${label})` : ""}`;
}
