import Ajv from "ajv";
import { readdirSync, readFileSync } from "node:fs";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { readDocument } from "../../bindings/files/document.js";
import { generate } from "../../bindings/scenario/generate.js";
import { instanceOfDrop } from "../../bindings/study/plan/drop.js";
import { differenceBetween, planStudy } from "../../bindings/study/plan/plan.js";
import { assertRefuses } from "../support/input.js";
import { smallStudy } from "../support/study.js";

const along = (parameter, values, more) => ({ axes: [{ parameter, values, ...more }] });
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
    const [{ cells, shown, unit }] = planStudy(along(parameter, values)).axes;
    assert.equal([cells, shown, unit], expected);
  }
});

test("a slip is refused by its field", () => {
  const twoAxes = (first, second) => ({ axes: [...along(...first).axes, ...along(...second).axes] });
  for (const [changes, pattern] of [
    [{ format: "swipt-d2d/study@2" }, /^format: .*upgrade/],
    [{ drop: 5 }, /^drop: .*did you mean "drops"/],
    [{ drops: 0 }, /^drops: .*from 1 to/],
    [{ drops: 1e7 + 1 }, /^drops: .*to 10000000/],
    [{ axes: [] }, /^axes: expected 1 to 4 entries, got 0/],
    [along("pairs.minHarvst", [1]), /^axes\[0\].values\[0\]: pairs.minHarvst: .*did you mean "minHarvest"/],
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
    assertRefuses(() => planStudy(smallStudy(changes)), pattern);
  }
});

test("only what changes a record makes a different study", () => {
  const difference = (changes) => differenceBetween(planStudy(smallStudy()), planStudy(smallStudy(changes)));
  const respelt = along("pairs.minHarvest", [0.0002, "1500 uW"], { label: "demand" });
  assert.is(difference({ ...respelt, title: "new", drops: 99, methods: [{ method: "dual" }, "pbsa"] }), undefined);
  assert.is(difference({ seed: 2 }), "another seed");
  assert.is(difference({ methods: [{ method: "dual", gap: 0.1 }, "pbsa"] }), "other methods");
  assert.is(difference(along("pairs.minHarvest", ["0.2 mW"])), "other axes");
  assert.is(difference({ scenario: { pairCount: 3, cellularCount: 13 } }), "another scenario");
});

test("the published schema accepts the shipped studies, and refuses a slip", async () => {
  const accepts = new Ajv().compile(JSON.parse(readFileSync("schemas/study.schema.json", "utf8")));
  const names = readdirSync("examples/studies").filter((name) => name.endsWith(".yaml"));
  assert.is(names.length, 3);
  for (const name of names) assert.ok(accepts(await readDocument(`examples/studies/${name}`)), name);
  assert.not.ok(accepts(smallStudy({ methods: [{ method: "dual", gapp: 1 }] })));
});

test.run();
