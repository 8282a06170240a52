// How the number at a tick is written.
import { RAISE } from "./plot-text.js";

/** With a true minus sign, and without the rounding error of a step. */
export const plainNumber = (value: number): string => `${Number(value.toPrecision(10))}`.replace("-", "−");

export const powerLabel = (exponent: number): string => `10${RAISE}${plainNumber(exponent)}`;

/** Whether it can be written without a row of zeros. */
const isPlain = (value: number): boolean => value === 0 || (Math.abs(value) >= 1e-3 && Math.abs(value) < 1e6);

function scientific(value: number): string {
  if (value === 0) return "0";
  const [mantissa, exponent] = value.toExponential(9).split("e").map(Number);
  return (mantissa === 1 ? "" : `${plainNumber(mantissa)}×`) + powerLabel(exponent);
}

export const numberLabel = (value: number): string => (isPlain(value) ? plainNumber(value) : scientific(value));

function decimalsOf(value: number): number {
  const [mantissa, exponent] = Number(value.toPrecision(10)).toExponential().split("e");
  return Math.min(20, (mantissa.split(".")[1]?.length ?? 0) - Number(exponent));
}

/** The labels of a linear scale, all in one form: 0.5, 1.0, 1.5. */
export function evenLabels(ticks: number[]): string[] {
  if (!isPlain(Math.max(0, ...ticks.map(Math.abs)))) return ticks.map(scientific);
  const decimals = Math.max(0, ...ticks.map(decimalsOf));
  return ticks.map((tick) => (tick === 0 ? "0" : tick.toFixed(decimals).replace("-", "−")));
}
