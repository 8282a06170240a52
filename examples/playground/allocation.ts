import type { Result } from "swipt-d2d";
import { pairTotals, toLinks } from "../../bindings/problem/allocation.js";
import { deviceName, formatsOf } from "../../bindings/problem/format.js";
import type { Problem } from "../../bindings/problem/problem.js";
import { cellMarks, type Mark } from "../../bindings/report/plots/cell-marks.js";
import { showChannels } from "./channel-chart.js";
import { byId, drawMark, icon, meter, paint, reuseSample, row, svg } from "./dom.js";

/** Its symbol on the map, which tells whether a split is a share of the power or of the time. */
function receiverIcon(mark: Mark): SVGElement {
  const picture = icon(svg("title", {}, mark.symbol.name), ...drawMark(mark));
  picture.ariaHidden = null;
  return picture;
}

function pairRows(problem: Problem, { allocation, pairRates, harvests }: Result): HTMLElement[] {
  if (!allocation || !pairRates || !harvests) return [];
  const { channels, spent } = pairTotals(problem.pairCount, toLinks(allocation).subLinks);
  const { receivers } = cellMarks(problem, null);
  return pairRates.map((_, i) => {
    const name = [icon(reuseSample()), deviceName(problem, "pair", i)];
    if (allocation.unserved?.includes(i)) return paint(row(name, "-", "not served", "-", "-", "-"), i);
    const cells = [
      String(channels[i]),
      [formatsOf(problem).rate(pairRates[i], 3), meter(pairRates[i] / Math.max(...pairRates))],
      formatsOf(problem).power(harvests[i]),
      formatsOf(problem).power(spent[i]),
      [allocation.split[i].toFixed(3), receiverIcon(receivers[i])],
    ];
    return paint(row(name, ...cells), i);
  });
}

export function showAllocation(problem: Problem, result?: Result): void {
  byId("pairs", HTMLElement).replaceChildren(...(result ? pairRows(problem, result) : []));
  byId("export-result", HTMLButtonElement).disabled = !result;
  byId("export-channels", HTMLButtonElement).disabled = !result?.allocation;
  // With one channel and no user, the table says it all.
  byId("channels", HTMLElement).hidden = problem.channelCount === 1 && problem.cellularCount === 0;
  if (result?.allocation) showChannels(problem, toLinks(result.allocation));
}
