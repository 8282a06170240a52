import Ajv from "ajv";
import { readdirSync, readFileSync } from "node:fs";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { readDocument } from "../../bindings/files/document.js";
import { generate } from "../../bindings/scenario/generate.js";
import { instanceOfDrop } from "../../bindings/study/plan/drop.js";
import { planStudy } from "../../bindings/study/plan/plan.js";
import { readStudy } from "../../bindings/study/plan/study-file.js";
import { differenceBetween } from "../../bindings/study/plan/work.js";
import { assertRefuses, scratchFolder } from "../support/input.js";
import { smallStudy } from "../support/study.js";

const along = (parameter, values, more) => ({ axes: [{ parameter, values, ...more }] });
const planOf = (study, warn) => planStudy({ study }, warn);
const upTo = (count) => Array.from({ length: count }, (_, k) => k + 1);

test("every point sees the same drops, and other seeds see others", () => {
  const [low, high] = [0, 1].map((point) => instanceOfDrop(smallStudy(), 3, point));
  assert.equal(low.gains, high.gains);
  assert.equal([low.pairs.minHarvest, high.pairs.minHarvest], [0.0002, 0.0015]);
  assert.equal(low, generate({ ...smallStudy().scenario, seed: 10_000_003, pairs: { minHarvest: 0.0002 } }));
  assert.not.equal(instanceOfDrop(smallStudy({ seed: 2 }), 2).gains, low.gains);
  assertRefuses(() => instanceOfDrop(smallStudy(), 3, 2), /^point: .* from 0 to 1/);
});

test("an axis is tabled in SI units, and plotted in the unit it was typed in", () => {
  for (const [parameter, values, expected] of [
    ["pairs.maxPower", ["20 dBm", "30dBm"], [[0.1, 1], [20, 30], "dBm"]],
    ["pairs.minHarvest", ["500 uW", 0.002], [[0.0005, 0.002], [0.5, 2], "mW"]],
    ["bandwidth", [180e3, "1.4 MHz"], [[180e3, 1.4e6], [0.18, 1.4], "MHz"]],
    ["noise", ["-174 dBm/Hz", "-170 dBm/Hz"], [[-174, -170], [-174, -170], "dBm/Hz"]],
    ["shadowing", [0, "4 dB"], [[0, 4], [0, 4], "dB"]],
    ["harvester.efficiency", ["50%", "80%"], [[0.5, 0.8], [50, 80], "%"]],
    ["fading.perChannel", [false, true], [["false", "true"], ["false", "true"], ""]],
  ]) {
    const [{ cells, shown, unit }] = planOf(along(parameter, values)).axes;
    assert.equal([cells, shown, unit], expected);
  }
});

test("a range is written out, and bare numbers that can only be dBm get one warning", () => {
  assert.equal(planOf(along("pairs.minHarvest", "0.5:0.5:4 mW")).axes[0].shown, [0.5, 1, 1.5, 2, 2.5, 3, 3.5, 4]);
  assert.equal(planOf(along("radius", [10, "50:50:150"])).axes[0].cells, [10, 50, 100, 150]);
  const warningsOf = (values) => {
    const warnings = [];
    planOf(along("pairs.maxPower", values), (text) => warnings.push(text));
    return warnings;
  };
  assert.match(warningsOf([0, 3, 6, 9]).join("\n"), /^pairs.maxPower: .*dBm.*$/);
  assert.equal(warningsOf([0.1, 0.2]), []);
});

test("a method's scenario overrides the study's and the axes, key by key", () => {
  const own = { method: "dual", label: "own", scenario: { pairs: { minHarvest: 0 }, harvester: { efficiency: 0.3 } } };
  const same = { method: "pbsa", scenario: { pairCount: 3 } };
  const scenario = { pairCount: 3, pairs: { minRate: 7e5 } };
  const [{ settings, settingsOf }] = planOf(smallStudy({ scenario, methods: [own, same] })).points;
  const { pairs, harvester } = settingsOf[0].demands;
  assert.equal([pairs.minHarvest, pairs.minRate, harvester.efficiency], [0, 7e5, 0.3]);
  assert.is(settingsOf[1], settings);
});

test("a harvester's curve is read from a file beside the study, wherever a harvester stands", async () => {
  const scratch = scratchFolder();
  scratch.write("curve.csv", "0,0\n0.001,0.0004\n0.01,0.005\n");
  const harvester = { model: "table", points: { file: "curve.csv", units: ["W", "W"] } };
  const methods = [{ method: "dual", scenario: { harvester } }];
  const study = await readStudy(
    scratch.write("study.json", { scenario: { harvester }, methods, ...along("harvester", [harvester]) }),
  );
  for (const { points } of [study.scenario.harvester, study.methods[0].scenario.harvester, ...study.axes[0].values]) {
    assert.equal(points.at(-1), ["0.01 W", "0.005 W"]);
  }
  assert.is(planOf(study).points[0].settings.demands.harvester.model, "table");
});

test("a slip is refused by its field", () => {
  const twoAxes = (first, second) => ({ axes: [...along(...first).axes, ...along(...second).axes] });
  for (const [changes, pattern] of [
    [{ format: "swipt-d2d/study@2" }, /^format: .*upgrade/],
    [{ drop: 5 }, /^drop: .*did you mean "drops"/],
    [{ drops: 0 }, /^drops: .*from 1 to/],
    [{ drops: 1e7 + 1 }, /^drops: .*to 10000000/],
    [along("radius", []), /^axes\[0\].values: expected 1 to 1000 entries, got 0/],
    [along("radius", "9:1"), /^axes\[0\].values: .*holds no value/],
    [along("minHarvest", ["1 mW"]), /^axes\[0\].parameter: .*did you mean "pairs.minHarvest"\?/],
    [along("maxPower", [1]), /^axes\[0\].parameter: .*"pairs.maxPower" or "cellular.maxPower"/],
    [along("fading", [{ modell: "none" }]), /^axes\[0\].values\[0\]: fading.modell/],
    [{ methods: [{ method: "dual", scenario: { noise: -3 } }] }, /^methods\[0\].scenario.noise/],
    [{ methods: [{ method: "dual", scenario: { seed: 3 } }] }, /^methods\[0\].scenario.seed/],
    [along("pairs.minHarvst", [1]), /^axes\[0\].parameter: .*did you mean "pairs.minHarvest"/],
    [along("pairs.minHarvest", ["1 mW", "2 MW"]), /^axes\[0\].values\[1\]: .*megawatts/],
    [along("pairs.minHarvest", ["1 mW", 0.001]), /^axes\[0\].values\[1\]: .*twice/],
    [along("pairCount", [1, 0]), /^axes\[0\].values\[1\]: .*at least 1 pair/],
    [along("shadowing", [0, 1], { scale: "log" }), /^axes\[0\].scale/],
    [along("seed", [1, 2]), /^axes\[0\].parameter: .*more drops/],
    [twoAxes(["fading.kFactor", [1]], ["fading", [{}]]), /^axes\[1\].parameter: .*overwrite/],
    [twoAxes(["radius", upTo(40)], ["pairCount", upTo(40)]), /^axes: 1600 points .* limit of 1000/],
    [{ scenario: { seed: 3 } }, /^scenario.seed/],
    [{ scenario: { noise: -35 } }, /^scenario.noise: .*dBm/],
    [{ methods: ["dual", "gcar"] }, /^methods\[1\]: .*did you mean "gcra"/],
    [{ methods: ["dual", { method: "dual", admit: true }] }, /^methods: .*"label"/],
    [{ methods: [{ method: "dual", label: "bound" }] }, /^methods: .*upper bound/],
    [{ methods: [] }, /^methods: is empty/],
  ]) {
    assertRefuses(() => planOf(smallStudy(changes)), pattern);
  }
});

test("only what changes a record makes a different study", () => {
  const difference = (changes) => differenceBetween(planOf(smallStudy()), planOf(smallStudy(changes)));
  const respelt = along("pairs.minHarvest", [0.0002, "1500 uW"], { label: "demand" });
  assert.is(difference({ ...respelt, title: "new", drops: 99, methods: [{ method: "dual" }, "pbsa"] }), undefined);
  assert.is(difference({ methods: ["pbsa", { method: "dual", label: "ours" }] }), undefined);
  assert.is(difference({ seed: 2 }), "another seed");
  assert.is(difference({ methods: [{ method: "dual", gap: 0.1 }, "pbsa"] }), "other methods");
  assert.is(difference(along("pairs.minHarvest", ["0.2 mW"])), "other axes");
  assert.is(difference({ scenario: { pairCount: 3, cellularCount: 13 } }), "another scenario");
});

test("the published schema accepts the shipped studies, and refuses a slip", async () => {
  const accepts = new Ajv().compile(JSON.parse(readFileSync("schemas/study.schema.json", "utf8")));
  const names = readdirSync("examples/studies").filter((name) => name.endsWith(".yaml"));
  assert.ok(names.length >= 3);
  for (const name of names) assert.ok(accepts(await readDocument(`examples/studies/${name}`)), name);
  assert.not.ok(accepts(smallStudy({ methods: [{ method: "dual", gapp: 1 }] })));
});

test("an axis over a key that the scenario's harvester lacks is not called unknown", () => {
  const study = { axes: [{ parameter: "harvester.sensitivity", values: ["1 uW"] }] };
  assert.throws(() => planStudy({ study }), /does not apply to this scenario; use one of efficiency/);
});

test.run();
