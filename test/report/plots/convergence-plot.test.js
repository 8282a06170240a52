import { test } from "uvu";
import * as assert from "uvu/assert";
import { generate, loadSolver } from "../../../dist/index.js";
import { plotConvergence } from "../../../bindings/report/plots/convergence-plot.js";
import { parseSvg } from "../../support/svg.js";

const [GCRA, EXACT, BOUND] = ["#d55e00", "#3a96c9", "#b4b4b4"];
const solver = await loadSolver();
const instance = generate({ pairCount: 3, cellularCount: 8, seed: 2, pairs: { minHarvest: "0.2 mW" } });
const inMegabits = (rate) => Number((rate / 1e6).toFixed(2));

test("gcra's curve ends at its result, beneath its bound", async () => {
  const result = solver.solve(instance, { method: "gcra", trace: true, bound: true });
  const { curves, texts } = parseSvg(await plotConvergence(result, []));
  const rounds = result.trace.flatMap((step) => step.rounds).length;
  assert.equal(curves(GCRA)[0].at(-1), [rounds, inMegabits(result.sumRate)]);
  assert.equal(curves(BOUND)[0].at(-1), [rounds, inMegabits(result.upperBound)]);
  assert.ok(texts.includes("SCA iteration"));
});

test("SCA-OA alone shows outer approximation's two bounds", async () => {
  const { curves, texts } = parseSvg(
    await plotConvergence(solver.solve(instance, { counts: [3, 2, 3], trace: true }), []),
  );
  assert.equal([curves("black").length, texts.includes("OA iteration")], [2, true]);
});

test("a long search is thinned, and keeps its first and last values", async () => {
  const reports = Array.from({ length: 50_000 }, (_, k) => ({
    seconds: 1 + k / 1000,
    value: 1e6 + 20 * k,
    upperBound: 3e6,
  }));
  const result = { method: "exact", status: "optimal", allocation: {}, value: 2.5e6, upperBound: 2.5e6 };
  const { curves, texts } = parseSvg(await plotConvergence(result, reports, { objective: "energy-efficiency" }));
  const [curve] = curves(EXACT);
  assert.ok(curve.length < 1000 && texts.includes("Energy efficiency (Mbit/J)"));
  assert.equal([curve[0][1], curve.at(-1), curves(BOUND)[0].at(-1)], [1, [51, 2.5], [51, 2.5]]);
});

test("a baseline's value holds while its bound is proved, and a bound that comes last is still a line", async () => {
  const reports = [2e6, null, 2e6].map((value, k) => ({ seconds: k + 1, value, upperBound: k === 2 ? 3e6 : null }));
  const result = { method: "exact", allocation: {}, value: 2e6, upperBound: 3e6 };
  const { curves } = parseSvg(await plotConvergence(result, reports));
  assert.equal([...new Set(curves(EXACT)[0].map(([, y]) => y))], [2]);
  assert.equal([curves(BOUND)[0][0], curves(BOUND)[0].at(-1)].join(" "), "1,3 3,3");
});

test("a solve with no allocation says so", async () => {
  const result = solver.solve(generate({ pairs: { minHarvest: "1 W" } }), { method: "gcra", trace: true });
  assert.ok(parseSvg(await plotConvergence(result, [])).texts.includes("No allocation: infeasible."));
});

test.run();
