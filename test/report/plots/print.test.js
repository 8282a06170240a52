// Figures as they are printed, measured by a browser with real fonts.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { parseInstance } from "../../../bindings/input/instance.js";
import { loadCanvas } from "../../../bindings/report/plots/canvas.js";
import { plotCell } from "../../../bindings/report/plots/cell-plot.js";
import { plotChart } from "../../../bindings/report/plots/chart-plot.js";
import { lookOf } from "../../../bindings/report/plots/look.js";
import { Page } from "../../../bindings/report/plots/page.js";
import { RAISE } from "../../../bindings/report/plots/plot-text.js";
import { evenLabels } from "../../../bindings/report/plots/tick-labels.js";
import { PRESET_NAMES } from "../../../bindings/scenario/schema.js";
import { generate, loadSolver } from "../../../dist/index.js";
import { inChromium } from "../../support/browser.js";

const browserTest = inChromium(test);
const PIXELS_A_POINT = 96 / 72;

/** Runs in the page. Gives the figure's width, its smallest text, and whatever is cut off or lies on something else. */
function measure() {
  const root = document.querySelector("svg");
  const boxOf = (element) => element.getBoundingClientRect();
  const all = (selector) => [...root.querySelectorAll(selector)];
  // A text's box has a pixel or two of leading around its letters.
  const meet = (a, b, slack) =>
    Math.min(a.right, b.right) - Math.max(a.left, b.left) > slack &&
    Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > slack;
  const page = boxOf(root);
  const isOut = ({ left, right, top, bottom }) =>
    Math.max(page.left - left, right - page.right, page.top - top - 1, bottom - page.bottom - 1) > 0.5;
  const texts = all("text").filter(({ textContent }) => textContent);
  // The numbers inside users' symbols are white, and overlap where the users do.
  const labels = texts.filter((text) => !text.closest('[fill="white"]'));
  const frames = all('[aria-label="frame"]').map(boxOf);
  const keys = all('[aria-label="legend"] :is(text, path)');
  const faults = [
    ...[...texts, ...keys].filter((each) => isOut(boxOf(each))).map((each) => `cut off: ${each.textContent}`),
    ...keys.filter((key) => frames.some((frame) => meet(boxOf(key), frame, 0))).map(() => "a legend is in a frame"),
    ...labels.flatMap((a, k) =>
      labels
        .slice(0, k)
        .filter((b) => meet(boxOf(a), boxOf(b), 2))
        .map((b) => `${a.textContent} on ${b.textContent}`),
    ),
  ];
  const sizes = texts.map((text) => parseFloat(getComputedStyle(text).fontSize) * root.getScreenCTM().a);
  const legend = all('[aria-label="legend"] text').map(({ textContent }) => textContent);
  return { width: page.width, smallest: Math.min(...sizes), faults, legend: legend.join("").replaceAll(" ", "") };
}

async function assertPrints(page, svg, name) {
  await page.setContent(svg);
  const { width, smallest, faults, legend } = await page.evaluate(measure);
  assert.equal(faults, [], name);
  assert.is(Math.round(width / PIXELS_A_POINT), 252, name);
  assert.ok(smallest / PIXELS_A_POINT >= 6, `${name}: ${smallest / PIXELS_A_POINT} pt`);
  assert.ok(legend, name);
  return legend;
}

const NAMES = [
  "dual",
  "proportional fair",
  "The proposed scheme, with imperfect channel knowledge at the base station",
  "W".repeat(40),
];

browserTest("a chart's legend is whole and outside its frames, and no text is cut off or overlaps", async (page) => {
  let state = 3;
  const pick = (...choices) => choices[(state = (state * 48271) % 2147483647) % choices.length];
  for (let trial = 0; trial < 20; trial++) {
    const keys = Array.from({ length: pick(1, 3, 7) }, (_, k) => ({ name: pick(...NAMES), ...lookOf(k) }));
    const [across, up] = [pick(1e-7, 0.0025, 1, 25000, 1e8), pick(1e-6, 0.01, 1, 3e4)];
    const values = [1, 2, 3, 4].map((k) => k * across);
    const curves = keys.map((look) => ({ look, samples: values.map((x) => ({ x, y: up * pick(1, 2, 5, 9, 40) })) }));
    const svg = plotChart(await loadCanvas(), {
      legends: [{ keys, title: pick(undefined, ...NAMES) }],
      x: { label: "Harvest floor (µW)", values: pick(values, undefined), logarithmic: pick(false, false, true) },
      rows: [{ label: "Sum rate (Mbit/s)", logarithmic: pick(false, false, true) }],
      panels: [{ captions: [], rows: [curves] }],
    });
    const legend = await assertPrints(page, svg, `trial ${trial}`);
    assert.ok(
      keys.every(({ name }) => legend.includes(name.replaceAll(" ", ""))),
      `trial ${trial}: ${legend}`,
    );
  }
});

browserTest("the map of every preset can be read at a column's width", async (page) => {
  const solver = await loadSolver();
  const pairs = { minHarvest: 1e-4, receiver: ["time-switching", "power-splitting", "time-switching"] };
  const scenarios = [
    ...PRESET_NAMES.map((preset) => ({ preset })),
    { pairCount: 3, cellularCount: 5, pairsPerChannel: "any", pairs },
  ];
  for (const scenario of scenarios) {
    const instance = generate({ seed: 2, ...scenario });
    const svg = await plotCell(parseInstance(instance), instance.positions, solver.solve(instance, { admit: true }));
    await assertPrints(page, svg, JSON.stringify(scenario));
    assert.is(await page.locator('[aria-label="road"]').count(), scenario.preset === "freeway" ? 3 : 0);
  }
});

test("a coordinate that is rounded up carries into its tens", async () => {
  const canvas = await loadCanvas();
  const page = new Page(canvas, 252);
  const marks = [canvas.Plot.text([[19.99999, 49.99999]], { text: () => "a" })];
  page.addRow([
    { width: 100, height: 100, margin: 0, axis: null, x: { type: "identity" }, y: { type: "identity" }, marks },
  ]);
  assert.match(String(page), "translate(20,50)");
});

test("a scale's labels have one number of decimals, and no rows of zeros", () => {
  assert.equal(evenLabels([28.59, 28.6, 28.61]), ["28.59", "28.60", "28.61"]);
  assert.equal(evenLabels([-0.5, 0, 0.5, 1]), ["−0.5", "0", "0.5", "1.0"]);
  assert.equal(evenLabels([0, 5e-7, 1e-6]), ["0", `5×10${RAISE}−7`, `10${RAISE}−6`]);
});

test.run();
