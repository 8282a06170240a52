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
