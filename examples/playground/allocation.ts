import type { Result } from "swipt-d2d";
import { deviceName, formatPower, formatRate } from "../../bindings/problem/format.js";
import type { Problem } from "../../bindings/problem/problem.js";
import { showChannels } from "./channel-chart.js";
import { byId, icon, meter, paint, reuseSample, row } from "./dom.js";

function pairRows(problem: Problem, { allocation, pairRates, harvests }: Result): HTMLElement[] {
  if (!allocation || !pairRates || !harvests) return [];
  return pairRates.map((_, i) => {
    const name = [icon(reuseSample()), deviceName(problem, "pair", i)];
    if (allocation.unserved?.includes(i)) return paint(row(name, "-", "not served", "-", "-", "-"), i);
    const powers = allocation.pairPower.filter((_, j) => allocation.owner[j] === i);
    const cells = [
      String(powers.length),
      [formatRate(pairRates[i], 3), meter(pairRates[i] / Math.max(...pairRates))],
      formatPower(harvests[i]),
      formatPower(powers.reduce((sum, power) => sum + power, 0)),
      allocation.split[i].toFixed(3),
    ];
    return paint(row(name, ...cells), i);
  });
}

export function showAllocation(problem: Problem, result?: Result): void {
  byId("pairs", HTMLElement).replaceChildren(...(result ? pairRows(problem, result) : []));
  byId("export-result", HTMLButtonElement).disabled = !result;
  byId("export-channels", HTMLButtonElement).disabled = !result?.allocation;
  if (result?.allocation) showChannels(problem, result.allocation);
}
