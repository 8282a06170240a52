// Turns a summary into the plots' own terms.
import { join } from "node:path";
import { writeAtomically } from "../files/write.js";
import { loadCanvas } from "../report/canvas.js";
import { type Panel, plotCurves, type Sample } from "../report/curve-plot.js";
import type { Axis } from "./plan/axis.js";
import { BOUND, type Plan } from "./plan/plan.js";
import type { SummaryRow } from "./statistics/summary.js";

/** As many as fit across a page. */
const MOST_PANELS = 3;

const FIGURES: [name: string, rateLabel: string, rateOf: (row: SummaryRow) => Sample["rate"]][] = [
  ["rate", "Mean rate per pair", (row) => [row.rate, row.rateLow, row.rateHigh]],
  ["solved-rate", "Mean rate per pair, solved drops", (row) => [row.solvedRate, row.solvedRateLow, row.solvedRateHigh]],
];

const captionOf = ({ label, shown, unit }: Axis, index: number): string =>
  `${label}: ${shown[index]} ${unit}`.trimEnd();

/** One panel for each combination of the axes after the first. */
function panelsOf(
  { axes, points, series }: Plan,
  summary: SummaryRow[],
  rateOf: (row: SummaryRow) => Sample["rate"],
): Panel[] {
  const xs = axes[0].shown;
  return Array.from({ length: points.length / xs.length }, (_, panel) => {
    const first = panel * xs.length;
    const samplesOf = (s: number): Sample[] =>
      xs.map((x, k) => {
        const row = summary[(first + k) * series.length + s];
        return { x, rate: rateOf(row), outage: [row.outage, row.outageLow, row.outageHigh] };
      });
    return {
      captions: axes.map((axis, a) => captionOf(axis, points[first].indices[a])).slice(1),
      curves: series.map((_, s) => samplesOf(s)),
    };
  });
}

export async function writeFigures(folder: string, plan: Plan, summary: SummaryRow[]): Promise<string[]> {
  const canvas = await loadCanvas();
  const { label, unit, logarithmic } = plan.axes[0];
  const common = {
    title: plan.study.title,
    xLabel: unit ? `${label} (${unit})` : label,
    logarithmic,
    series: plan.series.map((name) =>
      name === BOUND ? { name: "upper bound", isBound: true } : { name, isBound: false },
    ),
  };
  return FIGURES.flatMap(([name, rateLabel, rateOf]) => {
    const panels = panelsOf(plan, summary, rateOf);
    const pages = Math.ceil(panels.length / MOST_PANELS);
    const perPage = Math.ceil(panels.length / pages);
    return Array.from({ length: pages }, (_, page) => {
      const path = join(folder, pages === 1 ? `${name}.svg` : `${name}-${page + 1}.svg`);
      const shown = panels.slice(page * perPage, (page + 1) * perPage);
      writeAtomically(path, plotCurves(canvas, { ...common, rateLabel, panels: shown }));
      return path;
    });
  });
}
