import { join } from "node:path";
import type { Warn } from "../../problem/errors.js";
import { loadCanvas } from "../../report/plots/canvas.js";
import { plotChart } from "../../report/plots/chart-plot.js";
import { writePlot } from "../../report/plots/plot-file.js";
import type { Findings } from "../statistics/findings.js";
import { chartsOf } from "./charts.js";
import { layOutFigures } from "./layout.js";
import type { StudyFigure } from "./schema.js";

/** Draws the figures that a study chose, or else the usual ones. Gives the paths written: every SVG, then every PDF. */
export async function writeFigures(
  folder: string,
  findings: Findings,
  figures: readonly StudyFigure[] | undefined,
  warn: Warn = () => {},
): Promise<string[]> {
  const layouts = layOutFigures(figures, findings);
  if (layouts.length === 0) return [];
  const canvas = await loadCanvas();
  const stems: string[] = [];
  for (const layout of layouts) {
    // The usual figures were not asked for, so an empty one is no fault.
    for (const [k, chart] of chartsOf(findings, layout, figures ? warn : () => {}).entries()) {
      const [stem, svg] = [join(folder, layout.files[k].name), plotChart(canvas, chart)];
      for (const ending of ["svg", "pdf"]) await writePlot(`${stem}.${ending}`, svg, warn);
      stems.push(stem);
      // A signal is heard only once the event loop turns.
      await new Promise(setImmediate);
    }
  }
  return ["svg", "pdf"].flatMap((ending) => stems.map((stem) => `${stem}.${ending}`));
}
