import { formatsOf, valueName } from "../../problem/format.js";
import type { Problem } from "../../problem/problem.js";

/** The pairs' sum rate and, unless that is the objective, the objective's value: each with its label. */
export function valueLines(problem: Problem, sumRate: number, value: number): [label: string, text: string][] {
  const [name, format] = [valueName(problem), formatsOf(problem)];
  const total: [string, string] = ["sum rate", format.rate(sumRate, 5)];
  return name === "sum rate" ? [total] : [total, ["value", `${format.value(value, 5)} (${name})`]];
}
