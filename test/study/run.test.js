import { appendFileSync, existsSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { loadSolver } from "../../dist/index.js";
import { instanceOfDrop, reportStudy, runStudy } from "../../dist/study.js";
import { assertNear, assertRejects, scratchFolder } from "../support/input.js";
import { assertEachDropOnce, launch, recordsOf, rowsOf, smallStudy, summaryOf, textOf } from "../support/study.js";

const scratch = scratchFolder();
const folder = (name) => join(scratch.path, name);
const run = (name, changes, options) =>
  runStudy(smallStudy(changes), { out: folder(name), workers: 1, plots: false, ...options });
const total = (values) => values.reduce((sum, value) => sum + value, 0);

test("the summary is what solving each drop by hand gives", async () => {
  const solver = await loadSolver();
  const { summary } = await run("plain");
  for (const row of summary.filter(({ method }) => method !== "bound")) {
    const instances = Array.from({ length: 20 }, (_, drop) => instanceOfDrop(smallStudy(), drop, row.point));
    const results = instances.map((instance) => solver.solve(instance, { method: row.method }));
    const proofs = instances.map((instance) => solver.solve(instance));
    const rates = results.map(({ sumRate }) => (sumRate ?? 0) / 3);
    const gaps = results.flatMap(({ sumRate }, k) => (sumRate === null ? [] : 1 - sumRate / proofs[k].upperBound));
    const deviation = Math.sqrt(total(rates.map((rate) => (rate - row.rate) ** 2)) / 19);
    assertNear(row.rate, total(rates) / 20);
    assertNear(row.rateHigh - row.rate, (2.093024 * deviation) / Math.sqrt(20), 1e-5);
    assertNear(row.solvedRate, total(rates) / gaps.length);
    assertNear(row.gap, total(gaps) / gaps.length, 1e-9);
    assert.is(row.outage, (20 - gaps.length) / 20);
    assert.is(row.outageProved, proofs.filter(({ status }) => status === "infeasible").length / 20);
    assertNear(row.outageProved + row.outageNotFound, row.outage);
    const bound = summary.find(({ point, method }) => point === row.point && method === "bound");
    assertNear(bound.rate, total(proofs.map(({ upperBound }) => upperBound ?? 0)) / 60);
  }
  assert.ok(summary.some(({ outage }) => outage > 0 && outage < 1));
  assertNear(rowsOf(summaryOf(folder("plain")))[0].solved_rate, summary[0].solvedRate, 1e-11);
  assert.ok(rowsOf(textOf(folder("plain"), "timings.csv"))[0].mean_seconds > 0);
});

test("the bound needs no method that proves one, and a method's options reach it", async () => {
  const bounds = ({ summary }) => summary.filter(({ method }) => method === "bound");
  assert.equal(bounds(await run("unproved", { methods: ["pbsa"] })), bounds(await run("plain")));
  const methods = ["dual", { method: "dual", label: "admit", admit: true }, { method: "exact", gap: 0, timeLimit: 0 }];
  const warnings = [];
  const { summary } = await run("options", { methods, bound: false }, { onWarning: (text) => warnings.push(text) });
  assert.is(summary.length, 6);
  const [all, some] = summary.slice(3);
  assert.ok(some.served > all.served && some.served < 1 && some.outage < all.outage);
  assert.ok(summary[2].timedOut > 0);
  assert.match(warnings.join(), /exact: \d+ solves? reached the time limit/);
});

test("more drops extend a study, and fewer lose nothing", async () => {
  await run("plain");
  await run("extended", { drops: 7 });
  const [records, summary] = [textOf(folder("extended"), "records.jsonl"), summaryOf(folder("extended"))];
  await run("extended");
  assert.ok(textOf(folder("extended"), "records.jsonl").startsWith(records));
  assert.is(summaryOf(folder("extended")), summaryOf(folder("plain")));
  await run("extended", {}, { drops: 7 });
  assert.is(summaryOf(folder("extended")), summary);
  assertEachDropOnce(folder("extended"), 20);
});

test("a repeated record counts once, and a damaged one is solved again", async () => {
  await run("damaged");
  const summary = summaryOf(folder("damaged"));
  const lines = textOf(folder("damaged"), "records.jsonl").trimEnd().split("\n");
  lines[4] = lines[4].slice(0, 50);
  writeFileSync(folder("damaged/records.jsonl"), [lines[0], ...lines].join("\r\n"));
  const warnings = [];
  await run("damaged", {}, { onWarning: (text) => warnings.push(text) });
  assert.match(warnings.join(), "1 damaged line, from line 6");
  assert.is(summaryOf(folder("damaged")), summary);
  assert.is((await reportStudy([folder("damaged")], { plots: false })).drops, 20);
});

test("records saved in another form are refused, not cut off as torn", async () => {
  await run("resaved", { drops: 2 });
  const records = textOf(folder("resaved"), "records.jsonl");
  for (const content of [records.replaceAll("\n", "\r"), `[${records.trim().replace("\n", ",")}]`]) {
    scratch.write("resaved/records.jsonl", content);
    await assertRejects(run("resaved"), /records.jsonl: holds no record of the study/);
    assert.is(textOf(folder("resaved"), "records.jsonl"), content);
  }
});

test("a folder that holds other work is refused, and left as it was", async () => {
  await run("taken", { drops: 2 }, { shard: "1/2" });
  const contents = () => ["manifest.json", "records.jsonl", "summary.csv"].map((name) => textOf(folder("taken"), name));
  const before = contents();
  await assertRejects(run("taken", { seed: 2 }), /taken: holds a different study, with another seed/);
  await assertRejects(run("taken", {}, { shard: "2/2" }), /holds shard 1\/2/);
  await run("other", { drops: 1, methods: ["dual"] });
  await assertRejects(reportStudy([folder("other")], { out: folder("taken") }), /other methods/);
  await assertRejects(reportStudy([folder("taken"), folder("other")], { out: folder("mixed") }), /cannot be merged/);
  assert.equal(contents(), before);

  scratch.write("taken/manifest.json", { ...JSON.parse(before[0]), version: "0.0.1" });
  await assertRejects(run("taken"), /solved by swipt-d2d 0.0.1/);
  scratch.write("taken/manifest.json", { format: "swipt-d2d/study-folder@2" });
  await assertRejects(run("taken"), /upgrade/);
  scratch.write("summary.csv", "mine");
  await assertRejects(run("."), /summary.csv of unknown origin/);
});

test("a folder in the first format can be reported", async () => {
  const old = scratchFolder();
  const study = { axes: [{ parameter: "cellularCount", values: [30] }], bound: false, drops: 2 };
  old.write("manifest.json", { format: "swipt-d2d/study-folder@1", version: "0.0.1", allocators: [], study });
  [
    '"status":"feasible","rate":3000000,"gap":0.01,"served":1',
    '"status":"infeasible","rate":null,"gap":null,"served":0',
  ].forEach((fields, drop) => {
    const head = `"format":"swipt-d2d/record@1","drop":${drop},"seed":1000000${drop}`;
    appendFileSync(
      join(old.path, "records.jsonl"),
      `{${head},"results":[{"point":0,"method":"dual",${fields},"seconds":1}]}\n`,
    );
  });
  const [{ rate, solvedRate, outageProved }] = (await reportStudy([old.path], { plots: false })).summary;
  assert.equal([rate, solvedRate, outageProved], [1.5e6, 3e6, 0.5]);
});

test("an allocator's answers are judged, and neither its errors nor its thread's death stop the study", async () => {
  const moody = scratch.write(
    "moody.mjs",
    `import { existsSync, writeFileSync } from "node:fs";
    export default async function (instance, { solver, seed }) {
      const [drop, flag] = [seed % 100, new URL("died", import.meta.url)];
      if (drop === 1) throw new Error("no idea");
      if (drop === 2) return null;
      if (drop === 3) return { owner: [] };
      if (drop === 4) instance.pairs.maxPower *= 10;
      if (drop === 10) process.exit(1);
      if (drop === 12 && !existsSync(flag)) process.exit(writeFileSync(flag, ""));
      return solver.solve(instance).allocation;
    }`,
  );
  const warnings = [];
  const easy = { axes: [{ parameter: "pairs.minHarvest", values: [0] }], methods: ["dual"] };
  const { summary } = await run("moody", easy, { allocators: { moody }, onWarning: (text) => warnings.push(text) });
  assertEachDropOnce(folder("moody"), 20);
  const faults = {
    1: /^error Error: no idea/,
    2: /^not-found/,
    3: /^invalid pairPower: is missing/,
    4: /^invalid breaks maxPower of pair/,
    10: /^error its thread died/,
  };
  for (const { drop, results } of recordsOf(folder("moody"))) {
    const [dual, own] = results;
    if (drop in faults) assert.match(`${own.status} ${own.message}`, faults[drop]);
    else assert.equal([own.rate, own.gap, own.message], [dual.rate, dual.gap, undefined]);
  }
  assert.ok(existsSync(folder("died")));
  assert.equal([summary[1].method, summary[1].outageInvalid, summary[1].outageError], ["moody", 0.1, 0.1]);
  assert.match(warnings.join(), "moody: 2 errors and 2 invalid answers");

  appendFileSync(moody, "// edited");
  await assertRejects(run("moody", easy, { allocators: { moody } }), /another version of an allocator/);
});

test("bad options are refused before a folder is made", async () => {
  const allocators = { own: scratch.write("fine.mjs", "export default () => null") };
  for (const [options, pattern] of [
    [{ workers: 0 }, /^workers: /],
    [{ shard: "0/4" }, /^shard: .*from 1 to n/],
    [{ allocators: { own: () => null } }, /^allocators.own: expected the path/],
    [{ allocators: { own: scratch.write("broken.mjs", "export default (") } }, /cannot be loaded: SyntaxError/],
    [{ allocators: { own: scratch.write("empty.mjs", "export {}") } }, /no function as its default export/],
    [{ allocators, queue: "unused" }, /carries no code/],
  ]) {
    await assertRejects(run("never", {}, options), pattern);
  }
  assert.not.ok(existsSync(folder("never")));
});

test("require runs a study and plots it, and a signal stops it", async () => {
  const controller = new AbortController();
  const onProgress = ({ done }) => done > 0 && controller.abort();
  const options = { out: folder("required"), workers: 1, signal: controller.signal, onProgress };
  const { drops, missing, files } = await createRequire(import.meta.url)("swipt-d2d/study").runStudy(
    smallStudy(),
    options,
  );
  assert.equal([drops, missing, files.filter(existsSync).length], [1, 19, 6]);
});

test("the example's allocator gives valid answers, and is plotted", async () => {
  const { status, stderr } = await launch(process.execPath, ["examples/studies/run-take-turns.js", folder("example")])
    .ended;
  assert.equal([status, stderr], [0, ""]);
  const [dual, own] = rowsOf(summaryOf(folder("example")));
  assert.ok(own.rate > 0 && own.rate < dual.rate);
  assert.match(textOf(folder("example"), "rate.svg"), ">take turns<");
});

test.run();
