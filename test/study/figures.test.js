import { basename } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { validate, section } from "../../bindings/input/validate.js";
import { InputError } from "../../bindings/problem/errors.js";
import { writeFigures } from "../../bindings/study/figures/index.js";
import { checkFigures } from "../../bindings/study/figures/layout.js";
import { distributionsOf, figuresSchema } from "../../bindings/study/figures/schema.js";
import { madeUpFindings } from "../support/findings.js";
import { assertRefuses, scratchFolder } from "../support/input.js";
import { readSvg } from "../support/svg.js";

const [DUAL, PBSA, BOUND] = ["#0072b2", "#009e73", "#b4b4b4"];
const HARVESTS = [3, 1, 2];
const axes = [
  { parameter: "pairs.minHarvest", values: HARVESTS.map((value) => `${value} mW`) },
  { parameter: "cellularCount", values: [10, 20] },
];
/** In Mbit/s, the hundreds are the series's place, the tens the users, and the units the floor. */
const rowOf = (s, a = 0, b = 0) => {
  const sumRate = 1e6 * (100 * s + 10 * (b + 1) + HARVESTS[a]);
  const harvest = s === 2 ? null : 1e-3 * (HARVESTS[a] + 0.5);
  return { sumRate, value: sumRate, rate: sumRate / 5, solvedRate: null, harvest, outage: 0.25, served: 0.75 };
};
const samplesOf = (s) => (s === 2 ? null : [0, 2e3, 3e3, 8e3]);
const findings = (changes) =>
  madeUpFindings({ axes, methods: ["dual", "pbsa", "bound"], rowOf, samplesOf, ...changes });

async function draw(figure, changes) {
  const { path } = scratchFolder();
  const warnings = [];
  await writeFigures(path, findings(changes), [{ name: "f", ...figure }], (message) => warnings.push(message));
  return { ...readSvg(path, "f.svg"), warnings };
}
const flat = (curves) => curves.map((curve) => curve.join(" "));
const assertHas = ({ texts }, ...wanted) =>
  wanted.forEach((text) => assert.ok(texts.includes(text), `${text} in ${texts}`));

test("a metric is drawn against any axis, in order, with the other as panels, as curves or fixed", async () => {
  const panels = await draw({ y: "sum_rate" });
  assert.equal(flat(panels.curves(PBSA)), ["1,111 2,112 3,113"]);
  assertHas(panels, "(a) Cellular users: 10", "(b) Cellular users: 20", "D2D sum rate (Mbit/s)", "upper bound");
  const curves = await draw({ y: "sum_rate", curves: "cellularCount" });
  assert.equal(flat(curves.curves(DUAL)), ["1,11 2,12 3,13", "1,21 2,22 3,23"]);
  const fixed = await draw({ y: "sum_rate", at: { "pairs.minHarvest": "2000 uW" } });
  assert.equal(flat(fixed.curves(BOUND)), ["10,212 20,222"]);
  assertHas(fixed, "Harvest floor: 2 mW");
});

test("curves over a long axis each have their own dash, or are refused", async () => {
  const long = { axes: [axes[0], { parameter: "cellularCount", values: [1, 2, 3, 4, 5, 6, 7, 8, 9] }] };
  const figure = { y: "sum_rate", curves: "cellularCount" };
  const { all } = await draw({ ...figure, at: { cellularCount: [2, 9] } }, long);
  const lines = all(`[clip-path] [stroke="${DUAL}"]`);
  assert.is(new Set(lines.map((line) => line.getAttribute("stroke-dasharray"))).size, 2);
  assertRefuses(() => checkFigures([figure], findings(long)), /curves: has 9 values.*"at"/);
});

test("a trade-off has a metric along x, and no bound where the bound has no such metric", async () => {
  const figure = await draw({ y: "sum_rate", x: "harvest", at: { cellularCount: 20 } });
  assert.equal(flat(figure.curves(DUAL)), ["1.5,21 2.5,22 3.5,23"]);
  assert.not.ok(figure.texts.includes("upper bound"));
});

test("a figure says how outage moves what it shows, and is silent without outage", async () => {
  const at = { cellularCount: 20 };
  const noteOf = async (figure, changes) =>
    /Outage moves.*?\.(?!\d)/.exec((await draw({ at, ...figure }, changes)).texts.join(" "))?.[0];
  const outageOf = (shares) => ({ rowOf: (s, a, b) => ({ ...rowOf(s, a, b), outage: b === 1 ? shares[a] : 0.9 }) });
  assert.match(await noteOf({ y: "sum_rate" }, outageOf([0.53, 0, 0.2])), /up to 53.* count as zero\.$/);
  assert.match(await noteOf({ y: "harvest" }), /up to 25.* are left out\.$/);
  assert.match(await noteOf({ y: "sum_rate", x: "harvest" }), /count as zero along y, and are left out along x\.$/);
  assert.match(await noteOf({ cdf: "pair_rates" }), /count as zero\.$/);
  assert.match(await noteOf({ cdf: "harvests" }), /are left out\.$/);
  assert.is(await noteOf({ y: "sum_rate" }, outageOf([0, 0, 0])), undefined);
  assert.is(await noteOf({ y: "outage" }), undefined);
  assert.is(await noteOf({ y: "sum_rate", names: { outage: "" } }), undefined);
});

test("a solve's time is drawn for the methods alone", async () => {
  const figure = await draw({ y: "seconds", at: { cellularCount: 10 } });
  assert.equal([flat(figure.curves(PBSA)), figure.curves(BOUND)], [["1,12 2,13 3,11"], []]);
  assertHas(figure, "Mean time of a solve (ms)");
});

test("a distribution rises in steps, and on a log scale starts from its share of zeros", async () => {
  const at = { cellularCount: 10, "pairs.minHarvest": "1 mW" };
  const figure = await draw({ cdf: "pair_rates", at });
  assert.equal(flat(figure.curves(DUAL)), ["0,0 0,0 0,0.25 2,0.25 2,0.5 3,0.5 3,0.75 8,0.75 8,1"]);
  assertHas(figure, "Rate of a pair (kbit/s)");
  const inDecibels = await draw({ cdf: "harvests", at, xAxis: { unit: "dBW" } });
  assert.equal(inDecibels.curves(DUAL)[0][0], [33.01, 0.25]);
  assert.equal(distributionsOf([{ cdf: "pair_rates" }, { y: "jain" }, { cdf: "pair_rates" }]), ["pairRates"]);
});

test("a study at one point has a bar for each method", async () => {
  const figure = await draw({ y: "sum_rate" }, { axes: [] });
  assertHas(figure, "dual", "pbsa", "upper bound");
  const heights = figure.all('[aria-label="rect"] rect').map((bar) => Number(bar.getAttribute("height")));
  assert.equal(
    heights.map((height) => Math.round((13 * height) / heights[0])),
    [13, 113, 213],
  );
});

test("the size, labels, units, ranges, bands and outage strip are as set", async () => {
  const usual = await draw({ y: "sum_rate", at: { cellularCount: 10 } });
  assert.is(usual.all("svg")[0].getAttribute("width"), "252pt");
  assert.equal([usual.all('[aria-label="area"]').length, usual.all('[aria-label="frame"]').length], [2, 1]);
  const set = await draw({
    ...{ y: "sum_rate", at: { cellularCount: 10 }, width: "5 in", height: "4 in", fontSize: 10, bands: false },
    ...{ names: { dual: "Proposed" }, captions: false, outage: { label: "Loss", range: [0, "50%"] } },
    yAxis: { label: "Throughput", unit: "Gbit/s", range: ["100 Mbit/s", 0.3] },
  });
  assert.equal(
    ["width", "height"].map((name) => set.all("svg")[0].getAttribute(name)),
    ["360pt", "288pt"],
  );
  assert.equal([set.all('[aria-label="area"]').length, set.all('[aria-label="frame"]').length], [0, 2]);
  assertHas(set, "Proposed", "Throughput (Gbit/s)", "Loss (%)", "0.10", "0.30");
  assert.not.ok(set.texts.some((text) => text.includes("Cellular users")));
});

test("an axis is shown in a unit that suits its values, on a scale, in a legend and in a caption", async () => {
  const small = {
    axes: [
      { parameter: "pairs.minHarvest", values: ["0.0005 mW", "0.002 mW", "0.004 mW"] },
      { parameter: "bandwidth", values: ["15000 Hz", "20000000 Hz"] },
    ],
  };
  const along = await draw({ y: "sum_rate", curves: "bandwidth" }, small);
  assertHas(along, "Harvest floor (µW)", "15 kHz", "20 MHz");
  assert.equal(flat(along.curves(DUAL))[0], "0.5,13 2,11 4,12");
  const named = { y: "sum_rate", x: "bandwidth", names: { "0.004 mW": "most" } };
  assertHas(await draw(named, small), "(b) Harvest floor: 2 µW", "(c) Harvest floor: most");
  // A bare end stays in the unit that was typed.
  assertHas(await draw({ y: "sum_rate", xAxis: { range: [0, 0.02] } }, small), "Harvest floor (µW)", "20");
  assertHas(await draw({ y: "sum_rate", xAxis: { unit: "mW" } }, small), "Harvest floor (mW)", "0.0040");
  const inDecibels = await draw({ y: "sum_rate", xAxis: { unit: "dBm" } });
  assert.equal(flat(inDecibels.curves(DUAL)), ["0,11 3.01,12 4.77,13"]);
});

test("each file of a figure has the unit that suits its own values", async () => {
  const { path } = scratchFolder();
  const many = {
    axes: [axes[0], { parameter: "cellularCount", values: [1, 2, 3, 4, 5, 6, 7, 8] }],
    rowOf: (_, a, b) => ({ harvest: (a + 1) * (b < 4 ? 2e-6 : 2e-3) }),
  };
  await writeFigures(path, findings(many), [{ y: "harvest" }]);
  assertHas(readSvg(path, "harvest-1.svg"), "Mean harvested power (µW)");
  assertHas(readSvg(path, "harvest-2.svg"), "Mean harvested power (mW)");
});

test("a method has its look whatever is listed with it, and no two share a marker", async () => {
  const methods = [{ method: "pbsa", label: "theirs" }, { method: "dual", label: "other" }, "dual", "gcra", "exact"];
  const figure = await draw({ y: "sum_rate", methods: ["theirs", "dual"] }, { methods });
  assert.equal([figure.curves(PBSA)[0][0], figure.curves(DUAL)[0][0]].join(" "), "1,11 1,211");
  const markers = (await draw({ y: "sum_rate" }, { methods })).all('[aria-label="dot"]').slice(0, methods.length);
  assert.is(new Set(markers.map(({ firstChild }) => firstChild.getAttribute("d"))).size, methods.length);
});

test("a curve that leaves pairs out says so, when it stands beside the bound", async () => {
  const methods = [{ method: "dual", admit: true }, "pbsa", "bound"];
  const leaving = { methods, rowOf: (...place) => ({ ...rowOf(...place), served: 0.5 }) };
  const says = ({ texts }) => [texts.includes("dual*"), texts.join(" ").includes("The bound is for serving all")];
  assert.equal(says(await draw({ y: "sum_rate" }, leaving)), [true, true]);
  assert.equal(says(await draw({ y: "sum_rate" }, { methods })), [false, false]);
  assert.equal(says(await draw({ y: "sum_rate", methods: ["dual"] }, leaving)), [false, false]);
});

test("a curve with a scenario of its own says that the bound is not its own", async () => {
  const { texts } = await draw({ y: "sum_rate" }, { methods: ["dual", { method: "pbsa", scenario: {} }, "bound"] });
  assertHas({ texts }, "dual", "pbsa†", "† Has a scenario of its own, for which the bound does not hold.");
});

test("an objective's value has its own unit, and bit/J is never drawn as bit/s", async () => {
  assertHas(await draw({ y: "value" }, { objective: () => "energy-efficiency" }), "Energy efficiency (Mbit/J)");
  const weighted = { rowOf: (...place) => ({ ...rowOf(...place), value: 5e6 }) };
  assertHas(await draw({ y: "value", methods: ["dual"] }, weighted), "Weighted sum rate (Mbit/s)");
  const mixed = await draw({ y: "value" }, { objective: (_, s) => (s === 1 ? "energy-efficiency" : "max-min") });
  assert.equal(mixed.curves(PBSA), []);
  assert.match(mixed.warnings[0], "cannot share a scale");
  assert.match((await draw({ y: "solved_rate" })).warnings[0], "has nothing to show");
});

test("without figures a study gets the usual two, and with an empty list none", async () => {
  const names = async (figures) =>
    (await writeFigures(scratchFolder().path, findings(), figures)).map((path) => basename(path));
  assert.equal(await names(), ["rate.svg", "solved-rate.svg", "rate.pdf", "solved-rate.pdf"]);
  assert.equal(await names([]), []);
});

const check = (figures) =>
  checkFigures(validate(section({ figures: figuresSchema }), { figures }, "study").figures, findings());

test("a figure that cannot be drawn is refused before any solving, by its field", () => {
  const y = "sum_rate";
  for (const [figure, pattern] of [
    [{}, /figures\[0\]: needs "y"/],
    [{ y: "sumrate" }, /\.y: .*did you mean "sum_rate"/],
    [{ y, x: "pairs.minHarvst" }, /\.x: .*did you mean "pairs.minHarvest"/],
    [{ y, x: "cellularCount", curves: "cellularCount" }, /\.curves: .*already along x/],
    [{ y, at: { cellularCount: 15 } }, /\.at\.cellularCount: 15 is not among the axis's values: 10, 20/],
    [{ y, methods: ["gcra"] }, /\.methods\[0\]: "gcra" is no method of this study/],
    [{ y, name: "../rate" }, /\.name: .*without a folder/],
    [{ y, width: "85" }, /\.width: expected "column", "page", or a length/],
    [{ y, yAxis: { range: [0, 6] } }, /\.yAxis\.range: 6 needs its unit, such as "6 Mbit\/s"/],
    [{ y, yAxis: { unit: "mW" } }, /\.yAxis\.unit: cannot be in "mW"; use bit\/s/],
    [{ y, yAxis: { range: [0, "1 Mbit/s"], scale: "log" } }, /\.range\[0\]: must be above 0/],
    [{ y, xAxis: { unit: "kHz" } }, /\.xAxis\.unit: cannot be in "kHz"; use fW/],
    [{ y, x: "cellularCount", xAxis: { unit: "mW" } }, /\.xAxis\.unit: .*this axis has no unit/],
    [{ y, xAxis: { range: [3, 1] } }, /\.xAxis\.range: must rise/],
    [{ cdf: "pair_rates", outage: true }, /\.outage: is for a figure with "y"/],
  ]) {
    assertRefuses(() => check([figure]), pattern);
  }
  assertRefuses(() => check([{ y }, { y: "jain", name: "Sum-Rate" }]), /figures\[1\]: would overwrite/);
});

test("whatever passes the check is drawn, with no number that is none", async () => {
  let state = 7;
  const pick = (...choices) => choices[(state = (state * 48271) % 2147483647) % choices.length];
  const scale = () => ({
    scale: pick(undefined, undefined, "log"),
    range: pick(undefined, undefined, [0, null], [null, 0], [null, "1 mW"], ["1 Gbit/s", null], [1, 1.0000001]),
  });
  let drawn = 0;
  for (let trial = 0; drawn < 25; trial++) {
    const figure = {
      ...pick({ y: pick("sum_rate", "harvest", "outage", "jain"), outage: pick(true, false) }, { cdf: "harvests" }),
      x: pick(undefined, undefined, "method", "harvest", "cellularCount"),
      curves: pick(undefined, "cellularCount", "pairs.minHarvest"),
      methods: pick(undefined, ["bound"], ["pbsa"]),
      ...{ xAxis: scale(), yAxis: scale(), width: pick(undefined, "35 mm"), height: pick(undefined, "35 mm") },
    };
    try {
      check([figure]);
    } catch (error) {
      assert.instance(error, InputError);
      continue;
    }
    const { all } = await draw(figure).catch((error) =>
      assert.unreachable(`${JSON.stringify(figure)}: ${error.stack}`),
    );
    assert.ok(all('[aria-label="frame"]').length > 0);
    drawn++;
  }
});

test.run();
