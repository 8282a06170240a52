import type { Allocation, Result } from "swipt-d2d";
import { deviceName, formatPower, formatRate } from "../../bindings/problem/format.js";
import type { Problem } from "../../bindings/problem/problem.js";
import { bar, byId, html, paint, row } from "./dom.js";

function pairRows(problem: Problem, { allocation, pairRates, harvests }: Result): HTMLElement[] {
  if (!allocation || !pairRates || !harvests) return [];
  return pairRates.map((_, i) => {
    const name = [html("i"), deviceName(problem, "pair", i)];
    if (allocation.unserved?.includes(i)) return paint(row(name, "-", "not served", "-", "-", "-"), i);
    const powers = allocation.pairPower.filter((_, j) => allocation.owner[j] === i);
    const cells = [
      String(powers.length),
      [formatRate(pairRates[i], 3), bar("meter", pairRates[i] / Math.max(...pairRates))],
      formatPower(harvests[i]),
      formatPower(powers.reduce((sum, power) => sum + power, 0)),
      allocation.split[i].toFixed(3),
    ];
    return paint(row(name, ...cells), i);
  });
}

function channelColumns(problem: Problem, { owner, pairPower, cellularPower }: Allocation): HTMLElement[] {
  const shares = owner.map((i, j) => (i === null ? 0 : pairPower[j] / problem.pairs.maxPower[i] || 0));
  const largest = Math.max(...shares);
  return owner.map((i, j) => {
    const reuse = i === null ? "not reused" : `${deviceName(problem, "pair", i)} at ${formatPower(pairPower[j])}`;
    const title = `${deviceName(problem, "cellular", j)} at ${formatPower(cellularPower[j])}; ${reuse}`;
    const bars = [bar("column", shares[j] / largest), bar("column", cellularPower[j] / problem.cellular.maxPower[j])];
    return paint(html("div", { title, role: "img" }, ...bars), i);
  });
}

export function showAllocation(problem: Problem, result?: Result): void {
  byId("pairs", HTMLElement).replaceChildren(...(result ? pairRows(problem, result) : []));
  byId("channels", HTMLElement).replaceChildren(
    ...(result?.allocation ? channelColumns(problem, result.allocation) : []),
  );
}
