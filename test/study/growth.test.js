import { appendFileSync, existsSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { reportStudy, runStudy } from "../../dist/study.js";
import { assertRejects, scratchFolder } from "../support/input.js";
import { assertEachDropOnce, assertSameTables, recordsOf, smallStudy, textOf } from "../support/study.js";

const scratch = scratchFolder();
const folder = (name) => join(scratch.path, name);
const run = (name, changes, options) =>
  runStudy(smallStudy({ drops: 8, ...changes }), { out: folder(name), workers: 1, plots: false, ...options });
const along = (...values) => [{ parameter: "pairs.minHarvest", values }];

/** A solve's time is its fingerprint: solving again would give another. */
function timesOf(name, method, point) {
  const records = recordsOf(folder(name)).sort((a, b) => a.drop - b.drop);
  return records.map(
    ({ results }) => results.find((entry) => entry.method === method && entry.point === point).seconds,
  );
}

async function assertAsFresh(name, changes) {
  rmSync(folder("fresh"), { recursive: true, force: true });
  await Promise.all([run(name, changes), run("fresh", changes)]);
  assertSameTables(folder(name), folder("fresh"));
}

test("a new label, point or method solves only what is new, and gives the tables of a fresh run", async () => {
  await run("grown", { methods: ["pbsa"] });
  const times = timesOf("grown", "pbsa", 1);
  const renamed = { method: "pbsa", label: "theirs" };
  const axes = along("1500 uW", "3 mW", "0.2 mW");
  const admit = { method: "dual", admit: true, label: "admit" };
  for (const changes of [
    { methods: [renamed] },
    { methods: [renamed], axes },
    { methods: ["one-to-one", admit, renamed], axes, bound: false },
    { methods: ["one-to-one", "dual", admit, renamed], axes },
  ]) {
    await assertAsFresh("grown", changes);
    assert.equal(timesOf("grown", "theirs", changes.axes ? 0 : 1), times);
    assertEachDropOnce(folder("grown"), 8);
    assert.not.ok(existsSync(folder("grown/spare-records")));
  }
});

test("what a study drops is kept for later, and proves nothing meanwhile", async () => {
  await run("shrunk");
  const times = timesOf("shrunk", "dual", 0);
  await assertAsFresh("shrunk", { methods: ["pbsa"], bound: false, axes: along("1.5 mW"), drops: 5 });
  await assertAsFresh("shrunk", { methods: ["pbsa"] });
  await assertAsFresh("shrunk", {});
  assert.equal(timesOf("shrunk", "dual", 0), times);
});

test("report takes new labels without solving, and refuses new work", async () => {
  await run("relabelled");
  const methods = [{ method: "pbsa", label: "theirs" }, "dual"];
  const report = (changes) => reportStudy([folder("relabelled")], { study: smallStudy(changes), plots: false });
  await assertRejects(report({ methods: ["gcra"] }), /^study: asks for points or methods/);
  await report({ methods });
  await run("named", { methods });
  assertSameTables(folder("relabelled"), folder("named"));
});

test("the points of one drop are saved as they finish", async () => {
  const [log, gate] = [scratch.write("asked.log", ""), folder("gate")];
  const stuck = scratch.write(
    "stuck.mjs",
    `import { appendFileSync, existsSync } from "node:fs";
    export default async ({ pairs }) => {
      appendFileSync(${JSON.stringify(log)}, pairs.minHarvest + "\\n");
      while (pairs.minHarvest === 0.003 && !existsSync(${JSON.stringify(gate)})) await new Promise((go) => setTimeout(go, 5));
      return null;
    }`,
  );
  const changes = { axes: along("1 mW", "2 mW", "3 mW"), drops: 1 };
  const controller = new AbortController();
  let calls = 0;
  const onProgress = () => ++calls === 3 && controller.abort();
  const stopped = await run("parts", changes, { allocators: { stuck }, signal: controller.signal, onProgress });
  assert.equal([stopped.drops, stopped.missing], [0, 1]);
  appendFileSync(gate, "");
  scratch.write("asked.log", "");
  await run("parts", changes, { allocators: { stuck } });
  assert.is(readFileSync(log, "utf8"), "0.003\n");
  await run("whole", changes, { allocators: { stuck } });
  assertSameTables(folder("parts"), folder("whole"));
});

test("a drop that a dead thread left as errors is solved again", async () => {
  await Promise.all([run("spoilt"), run("sound")]);
  const records = recordsOf(folder("spoilt"));
  const dead = { status: "error", rate: null, gap: null, served: 0, seconds: 0, message: "its thread died: Error" };
  records[2].results = records[2].results.map(({ point, method }) => ({ point, method, ...dead }));
  scratch.write("spoilt/records.jsonl", records.map((record) => `${JSON.stringify(record)}\n`).join(""));
  assert.is((await reportStudy([folder("spoilt")], { plots: false })).missing, 1);
  await run("spoilt");
  assertEachDropOnce(folder("spoilt"), 8);
  assertSameTables(folder("spoilt"), folder("sound"));
});

test("a folder of another version is extended and merged, and stays marked", async () => {
  const warnings = [];
  const onWarning = (text) => warnings.push(text);
  await Promise.all([run("old", { drops: 3 }), run("new", { drops: 9 })]);
  scratch.write("old/manifest.json", { ...JSON.parse(textOf(folder("old"), "manifest.json")), version: "0.0.1" });
  await reportStudy([folder("old"), folder("new")], { out: folder("both"), plots: false, onWarning });
  await run("old", { drops: 9 }, { onWarning });
  await reportStudy([folder("old")], { plots: false, onWarning });
  assert.equal(
    warnings.map((text) => text.includes("swipt-d2d 0.0.1")),
    [true, true, true],
  );
  for (const name of ["old", "both"]) assertSameTables(folder(name), folder("new"));
});

test.run();
