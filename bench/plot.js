import { loadCanvas } from "../bindings/report/canvas.js";
import { Page } from "../bindings/report/page.js";

const WIDTH = 640;

/** The rows of the methods' table, as a scatter of rate against time. */
export async function plotRateAgainstTime(rows) {
  const canvas = await loadCanvas();
  const { Plot } = canvas;
  const place = { x: "medianMs", y: "meanMbps" };
  const page = new Page(canvas, WIDTH);
  page.addRow([
    {
      width: WIDTH,
      height: 360,
      margin: 50,
      marginTop: 24,
      inset: 24,
      insetRight: 64,
      grid: true,
      x: { type: "log", label: "Median time a drop (ms)", labelAnchor: "center", labelArrow: "none", tickFormat: "~r" },
      y: { zero: true, label: "Mean sum rate (Mbit/s)", labelAnchor: "center", labelArrow: "none" },
      marks: [
        Plot.frame(),
        Plot.dot(rows, { ...place, r: 4, fill: "#0072b2" }),
        Plot.text(rows, { ...place, text: "contender", dx: 8, textAnchor: "start" }),
      ],
    },
  ]);
  return String(page);
}
