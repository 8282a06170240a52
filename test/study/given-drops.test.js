import { join } from "node:path";
import { loadSolver } from "swipt-d2d";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { instanceOfDrop, runStudy } from "../../dist/study.js";
import { assertNear, assertRejects, scratchFolder } from "../support/input.js";
import { assertSameTables, command, smallStudy } from "../support/study.js";

const scratch = scratchFolder();
const folder = (name) => join(scratch.path, name);
const run = (name, study) => runStudy(study, { out: folder(name), workers: 1, plots: false });

// Square, so that a transposed gain would go unrefused.
const drawn = smallStudy({
  scenario: { pairCount: 4, cellularCount: 4, fading: { perChannel: true }, pairs: { minRate: 1e5 } },
  drops: 6,
});
const instances = Array.from({ length: 6 }, (_, drop) => instanceOfDrop(drawn, drop));
const stacked = Object.keys(instances[0].gains).map((name) => [name, instances.map(({ gains }) => gains[name])]);
const whole = { ...instances[0], positions: undefined, dropAxis: "first", gains: Object.fromEntries(stacked) };
const batch = scratch.write("batch.json", whole);
const { axes, methods } = drawn;

test("a batch of a scenario's drops gives that scenario's tables, and its folder needs no batch to report", async () => {
  const { summary } = await run("drawn", drawn);
  assert.ok(summary[0].solved > 0);
  scratch.write("copy.json", whole);
  const study = scratch.write("study.json", { batch: "copy.json", axes, methods });
  await command(0, "sweep", study, "--out", folder("given"), "--no-plots", "--workers", "1");
  assertSameTables(folder("given"), folder("drawn"));
  const { stdout } = await command(0, "drop", folder("given"), "5");
  assert.equal(JSON.parse(stdout).gains, instances[5].gains);

  scratch.write("copy.json", { ...whole, gains: { ...whole.gains, pair: whole.gains.pair.toReversed() } });
  await assertRejects(run("given", { batch: folder("copy.json"), axes, methods }), /with other gains/);
  await command(0, "report", folder("given"), "--no-plots");
  assertSameTables(folder("given"), folder("drawn"));
});

test("what a batch leaves out is no demand, and takes nothing from a preset", async () => {
  const plain = scratch.write("plain.json", { ...whole, harvester: undefined, pairs: { maxPower: 0.1, minRate: 0 } });
  const [row] = (await run("plain", { batch: plain })).summary;
  assert.equal([row.drops, row.outage, row.harvest], [6, 0, 0]);
  await assertRejects(run("never", { batch: plain, axes }), /harvester: is missing/);
});

test("a batch's values for each drop reach its instances, and tell its folder from another's", async () => {
  // The first drop's weights are plain, and the floor depends on each drop's bandwidth.
  const weight = instances.map((_, drop) => [1, 1 + drop, 1, 1]);
  const bandwidth = instances.map((_, drop) => 1e5 * (drop + 1));
  const own = { ...whole, bandwidth, pairs: { maxPower: 0.1, minRate: "0.5 bit/s/Hz", weight } };
  const study = { batch: scratch.write("own.json", own), axes: [{ parameter: "pairs.maxPower", values: [0.2] }] };
  const { summary } = await run("own", study);
  const drops = weight.map((row, drop) => ({
    ...instances[drop],
    bandwidth: bandwidth[drop],
    pairs: { ...own.pairs, maxPower: 0.2, weight: row },
  }));
  const solver = await loadSolver();
  assertNear(summary[0].value, drops.reduce((sum, drop) => sum + solver.solve(drop).value, 0) / 6, 1e-9);
  assert.not.ok(summary.at(-1).sumRate, "a weighted bound is none on the sum rate");
  const { pairs } = JSON.parse((await command(0, "drop", folder("own"), "5")).stdout);
  assert.equal([pairs.weight, pairs.minRate], [weight[5], 3e5]);

  await assertRejects(
    run("never", { ...study, scenario: { pairs: { weight: 1 } } }),
    /^scenario.pairs.weight: the batch gives/,
  );
  scratch.write("own.json", { ...own, bandwidth: bandwidth.with(3, 1e6) });
  await assertRejects(run("own", study), /with other gains/);
});

test("a slip is refused by its field", async () => {
  const cellular = whole.gains.cellular.with(4, [1, 1, "x", 1]);
  for (const [study, pattern] of [
    [{ batch, drops: 7 }, /^drops: 7 is more than the batch's 6 drops/],
    [{ batch, axes: [{ parameter: "radius", values: [9] }] }, /^axes\[0\].parameter: the batch fixes the gains/],
    [{ batch, scenario: { preset: "urban" } }, /^scenario.preset: the batch fixes the gains/],
    [{ batch: scratch.write("one.json", instances[0]) }, /one.json: dropAxis: is missing/],
    [{ batch: scratch.write("bad.json", { ...whole, gains: { ...whole.gains, cellular } }) }, /drop 4: gains.cellular/],
  ]) {
    await assertRejects(run("never", study), pattern);
  }
});

test.run();
