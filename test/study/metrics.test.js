import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { planStudy } from "../../bindings/study/plan/plan.js";
import { findingsOf } from "../../bindings/study/statistics/findings.js";
import { Tally } from "../../bindings/study/statistics/tally.js";
import { loadSolver } from "../../dist/index.js";
import { instanceOfDrop, runStudy } from "../../dist/study.js";
import { assertNear, scratchFolder } from "../support/input.js";
import { recordsOf, smallStudy, summaryOf } from "../support/study.js";

const scratch = scratchFolder();
const folder = (name) => join(scratch.path, name);
const run = (name, study, options) => runStudy(study, { out: folder(name), workers: 1, plots: false, ...options });
const total = (values) => values.reduce((sum, value) => sum + value, 0);
const mean = (values) => total(values) / values.length;
/** Student's 97.5% quantile at 19 degrees of freedom. */
const reachOf20 = (values) => 2.093024 * Math.sqrt(total(values.map((value) => (value - mean(values)) ** 2)) / 19 / 20);

const solver = await loadSolver();
const resultsOf = (study, point, options) =>
  Array.from({ length: study.drops }, (_, drop) => solver.solve(instanceOfDrop(study, drop, point), options));

test("each metric is what solving the drops by hand gives, and its columns follow the released ones", async () => {
  const { summary } = await run("plain", smallStudy());
  const [row, , bound] = summary.slice(3);
  const results = resultsOf(smallStudy(), 1);
  const solved = results.filter(({ allocation }) => allocation);
  assert.ok(solved.length > 1 && solved.length < 20);
  const minRates = results.map(({ pairRates }) => Math.min(...(pairRates ?? [0])));
  const expected = {
    sumRate: results.map(({ sumRate }) => sumRate ?? 0),
    value: results.map(({ value }) => value ?? 0),
    minRate: minRates,
    jain: solved.map(({ pairRates }) => mean(pairRates) ** 2 / mean(pairRates.map((rate) => rate * rate))),
    cellularRate: solved.map(({ cellularRates }) => mean(cellularRates)),
    pairPower: solved.map(({ allocation }) => total(allocation.pairPower) / 3),
    cellularPower: solved.map(({ allocation }) => mean(allocation.cellularPower)),
    harvest: solved.map(({ harvests }) => mean(harvests)),
    split: solved.map(({ allocation }) => mean(allocation.split)),
    channels: solved.map(({ allocation }) => allocation.owner.filter((i) => i !== null).length / 3),
  };
  for (const [name, values] of Object.entries(expected)) assertNear(row[name], mean(values));
  assertNear(row.minRateHigh - row.minRate, reachOf20(minRates), 1e-5);
  assertNear(bound.sumRate, mean(results.map(({ upperBound }) => upperBound ?? 0)));
  assert.equal([bound.value, bound.minRate, bound.jain], [bound.sumRate, null, null]);
  const names = "sum_rate value min_rate jain cellular_rate pair_power cellular_power harvest split channels".split(
    " ",
  );
  const columns = names.map((name) => `,${name},${name}_low,${name}_high`).join("");
  assert.ok(summaryOf(folder("plain")).split("\n")[0].endsWith(`,max_gap,timed_out${columns}`));
});

test("paired differences are taken drop by drop", async () => {
  const row = (await run("plain", smallStudy())).differences[1];
  const [dual, pbsa] = ["dual", "pbsa"].map((method) => resultsOf(smallStudy(), 1, { method }));
  const gains = dual.map(({ sumRate }, k) => (sumRate ?? 0) - (pbsa[k].sumRate ?? 0));
  const both = [...dual.keys()].filter((k) => dual[k].allocation && pbsa[k].allocation);
  assert.equal([row.point, row.method, row.versus, row.drops, row.bothSolved], [1, "dual", "pbsa", 20, both.length]);
  assertNear(row.sumRate, mean(gains));
  assertNear(row.sumRate - row.sumRateLow, reachOf20(gains), 1e-5);
  assertNear(row.split, mean(both.map((k) => mean(dual[k].allocation.split) - mean(pbsa[k].allocation.split))), 1e-9);
  assert.is(row.outage, mean(dual.map(({ allocation }, k) => !allocation - !pbsa[k].allocation)));
});

test("a distribution holds every pair, with an outage as zero", async () => {
  await run("plain", smallStudy());
  const tally = new Tally(planStudy({ study: smallStudy({ figures: [{ cdf: "pair_rates" }] }) }));
  for (const record of recordsOf(folder("plain"))) tally.add(record);
  const { values, shares } = findingsOf(tally, []).cdf(1, 0, "pairRates");
  const rates = resultsOf(smallStudy(), 1).flatMap(({ pairRates }) => pairRates ?? [0, 0, 0]);
  values.forEach((value, k) => assert.is(shares[k], rates.filter((rate) => rate <= value + 0.5).length / 60));
  assert.is(findingsOf(tally, []).cdf(1, 2, "pairRates"), null);
});

test("under weights, the bound and the gap speak of the value, and no bound is claimed on the rate", async () => {
  const scenario = { pairCount: 3, cellularCount: 12, pairs: { weight: 2, minHarvest: 0 } };
  const study = {
    scenario,
    drops: 5,
    methods: ["dual", { method: "dual", label: "plain", scenario: { pairs: { weight: 1 } } }],
  };
  const [weighted, plain, bound] = (await run("weighted", study)).summary;
  const results = resultsOf(study, 0);
  assertNear(weighted.value, 2 * weighted.sumRate);
  assertNear(weighted.gap, mean(results.map(({ gap }) => gap)), 1e-6);
  assertNear(bound.value, mean(results.map(({ upperBound }) => upperBound)));
  assert.equal([bound.rate, bound.solvedRate, bound.sumRate, bound.outage], [null, null, null, 0]);
  assert.is(plain.value, plain.sumRate);
  assert.ok(plain.gap < 0.1);
});

test("one method's proof does not excuse another, on another instance", async () => {
  const hopeless = { method: "dual", label: "hopeless", scenario: { pairs: { minHarvest: "900 mW" } } };
  const study = smallStudy({ axes: [], drops: 3, methods: [hopeless, "dual"] });
  const { summary, outages } = await run("apart", study);
  const alone = await run("alone", { ...study, methods: ["dual"] });
  assert.equal(summary.slice(1), alone.summary);
  assert.equal(outages[0], {
    point: 0,
    parameters: {},
    method: "hopeless",
    cause: "pairs.minHarvest",
    drops: 3,
    share: 1,
  });
});

test("outages that a weak user causes are named, and the warning's mend ends them", async () => {
  const axes = [{ parameter: "cellular.maxPower", values: ["10 dBm", "23 dBm"] }];
  const warnings = [];
  const onWarning = (text) => warnings.push(text);
  const { outages } = await run("weak", { scenario: { preset: "urban" }, axes, drops: 10 }, { onWarning });
  assert.equal([outages[0].point, outages[0].cause], [0, "cellular.minRate"]);
  const [, minUplinkGain] = /^at cellular.maxPower = 10 dBm, \d+ of 10 drops .*minUplinkGain to "(.*)"/.exec(
    warnings[0],
  );
  const mended = await run("mended", { scenario: { preset: "urban", minUplinkGain }, axes, drops: 10 }, { onWarning });
  assert.not.ok(mended.outages.some(({ cause }) => cause.startsWith("cellular")));
  assert.is(warnings.length, 1);
});

test("random draws its assignment from each drop's seed", async () => {
  const study = smallStudy({ drops: 4, methods: ["random"], axes: [], scenario: {} });
  await run("random", study);
  for (const { drop, seed, results } of recordsOf(folder("random"))) {
    assert.is(
      results[0].sumRate ?? null,
      solver.solve(instanceOfDrop(study, drop), { method: "random", seed }).sumRate,
    );
    assert.not.ok(results[0].proved || results[0].upperBound < results[1].value);
  }
});

test("allocations are kept on request, even for drops that were solved without", async () => {
  const study = smallStudy({ drops: 3, methods: ["dual"] });
  await run("kept", study);
  assert.not.ok(recordsOf(folder("kept"))[0].results[0].allocation);
  await run("kept", study, { allocations: true });
  const records = recordsOf(folder("kept"));
  assert.is(records.length, 3);
  for (const { drop, results } of records) {
    assert.equal(results[0].allocation ?? null, solver.solve(instanceOfDrop(study, drop)).allocation);
  }
});

test.run();
