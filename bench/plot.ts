import { loadCanvas } from "../bindings/report/plots/canvas.js";
import { plotChart } from "../bindings/report/plots/chart-plot.js";
import type { Chart, Curve } from "../bindings/report/plots/chart.js";
import { lookOf, looksOfSeries } from "../bindings/report/plots/look.js";
import type { MethodRow } from "./methods.js";
import type { Proofs } from "./proofs.js";

async function plotCurves(curves: (Curve & { name: string })[], scales: Pick<Chart, "x" | "rows" | "steps">) {
  const keys = curves.map(({ name, look }) => ({ name, ...look }));
  return plotChart(await loadCanvas(), { ...scales, legends: [{ keys }], panels: [{ captions: [], rows: [curves] }] });
}

/** The rows of the methods' table, as a scatter of rate against time. */
export function plotRateAgainstTime(rows: Pick<MethodRow, "contender" | "medianMs" | "meanMbps">[]): Promise<string> {
  const looks = looksOfSeries(rows.map(({ contender }) => ({ name: contender, method: contender })));
  const points = rows.map(({ contender, medianMs, meanMbps }, k) => ({
    name: contender,
    look: { ...looks[k], dash: undefined },
    samples: [{ x: medianMs, y: meanMbps }],
  }));
  return plotCurves(points, {
    x: { label: "Median time of a solve (ms)", logarithmic: true },
    rows: [{ label: "Mean sum rate (Mbit/s)", fromZero: true }],
  });
}

/** For each kind of cell, the share of its drops that `exact` has proved by each time. */
export function plotSolvedAgainstTime({ curves, timeLimit }: Pick<Proofs, "curves" | "timeLimit">): Promise<string> {
  const times = curves.flatMap(({ milliseconds }) => milliseconds);
  const [start, end] = [10 ** Math.floor(Math.log10(Math.min(1, ...times))), Math.max(1000 * timeLimit, ...times)];
  const lines = curves.map(({ cell, drops, milliseconds }, k) => ({
    name: cell,
    look: lookOf(k),
    samples: [start, ...milliseconds, end].map((x, step) => ({
      x,
      y: (100 * Math.min(step, milliseconds.length)) / drops,
    })),
  }));
  return plotCurves(lines, {
    x: { label: "Time (ms)", logarithmic: true, range: [start, end] },
    rows: [{ label: "Drops proved within 0.1% (%)", range: [0, 100] }],
    steps: true,
  });
}
