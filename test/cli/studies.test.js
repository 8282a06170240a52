import { appendFileSync, existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { loadSolver } from "../../dist/index.js";
import { scratchFolder } from "../support/input.js";
import {
  assertEachDropOnce,
  command,
  launch,
  recordsOf,
  rowsOf,
  smallStudy,
  startCommand,
  summaryOf,
  until,
} from "../support/study.js";

const DROPS = 300;
const scratch = scratchFolder();
const folder = (name) => join(scratch.path, name);
const study = scratch.write("study.json", smallStudy({ drops: DROPS }));
const sweep = (name, ...flags) => ["sweep", study, "--out", folder(name), "--no-plots", ...flags];

function assertSameAsOneWorker(name) {
  assertEachDropOnce(folder(name), DROPS);
  assert.is(summaryOf(folder(name)), summaryOf(folder("one")));
}

test.before(() => command(0, ...sweep("one", "--workers", "1")));

test("two workers give the summary of one", async () => {
  const { stdout, stderr } = await command(0, ...sweep("two", "--workers", "2"));
  assert.equal([stdout, stderr], [`${folder("two/summary.csv")}\n${folder("two/timings.csv")}\n`, ""]);
  assertSameAsOneWorker("two");
});

/** Makes a run's writes of records go through `body`, which can `write` the `text` of the `nth`. */
function sweepWithWrites(name, body) {
  const preload = `const fs = require("node:fs"), append = fs.appendFileSync; let nth = 0;
    fs.appendFileSync = (path, text) => { const write = (part) => append(path, part); nth++; ${body} };
    require("node:module").syncBuiltinESMExports();`;
  return launch(process.execPath, [
    "-r",
    scratch.write(`${name}.cjs`, preload),
    "dist/cli.cjs",
    ...sweep(name, "--workers", "2"),
  ]).ended;
}

test("so does a run killed in the middle of a record, and resumed", async () => {
  const kill = 'if (nth < 6) return write(text); write(text.slice(0, -40)); process.kill(process.pid, "SIGKILL");';
  assert.is((await sweepWithWrites("killed", kill)).status, null);
  const kept = recordsOf(folder("killed"));
  assert.ok(kept.length >= 5 && kept.length < DROPS);
  await command(0, ...sweep("killed"));
  assert.equal(recordsOf(folder("killed")).slice(0, kept.length), kept);
  assertSameAsOneWorker("killed");
});

test("a full disk is a clear error, after which the run resumes", async () => {
  const fill =
    'if (nth < 3) return write(text); write(text.slice(0, 9)); throw Object.assign(Error(), { code: "ENOSPC" });';
  const { status, stderr } = await sweepWithWrites("full", fill);
  assert.is(status, 2);
  assert.match(stderr, /^error: .*records.jsonl: the disk is full; .*resumes\n$/);
  await command(0, ...sweep("full"));
  assertSameAsOneWorker("full");
});

test("Ctrl-C summarises the drops so far, and the run resumes", async () => {
  const { child, ended } = startCommand(...sweep("stopped", "--drops", "10000000"));
  await until(() => recordsOf(folder("stopped")).length > 0);
  child.kill("SIGINT");
  const { status, stderr } = await ended;
  const kept = recordsOf(folder("stopped")).length;
  assert.equal([status, rowsOf(summaryOf(folder("stopped")))[0].drops], [130, kept]);
  assert.is(stderr, `warning: stopped after ${kept} of 10000000 drops; the same command resumes\n`);
  await command(0, ...sweep("stopped"));
  assert.is(summaryOf(folder("stopped")), summaryOf(folder("one")));
});

test("merged shards give the summary of one worker, and an absent shard is a warning", async () => {
  for (const k of [1, 2, 3]) await command(0, ...sweep(`shard-${k}`, "--shard", `${k}/3`, "--workers", "1"));
  const merge = (...ks) =>
    command(0, "report", ...ks.map((k) => folder(`shard-${k}`)), "--out", folder("merged"), "--no-plots");
  assert.match((await merge(3, 1)).stderr, "lacks 100 of the study's 300 drops");
  appendFileSync(folder("merged/records.jsonl"), '{"format":');
  assert.is((await merge(2, 3, 2)).stderr, "");
  assertSameAsOneWorker("merged");
});

test("a drop written out again solves to its record", async () => {
  const { drop, results } = recordsOf(folder("one")).find((record) => record.results[3].rate !== null);
  const { stdout } = await command(0, "drop", folder("one"), `${drop}`, "--point", "1");
  assert.is((await loadSolver()).solve(JSON.parse(stdout)).sumRate / 3, results[3].rate);
  assert.is((await command(0, "drop", study, `${drop}`, "--point", "1")).stdout, stdout);
});

test("a terminal gets a progress bar with the time left", async () => {
  const terminal = scratch.write("terminal.cjs", 'process.stderr.isTTY = true; process.env.TERM = "xterm";');
  const { child, output, ended } = launch(process.execPath, [
    "-r",
    terminal,
    "dist/cli.cjs",
    ...sweep("bar", "--drops", "10000000"),
  ]);
  await until(() => output.stderr.includes("left"));
  child.kill("SIGTERM");
  assert.match((await ended).stderr, /\d+\/10000000 drops, [\d.]+ (s|min|h) left/);
});

test("reproduce runs the three shipped studies", async () => {
  // This shard has no drops, so that nothing slow is solved.
  await command(0, "reproduce", "--out", folder("figures"), "--drops", "1", "--shard", "2/2", "--workers", "1");
  const methods = ["2a", "2b", "3"].map((name) => {
    const { study } = JSON.parse(readFileSync(folder(`figures/figure-${name}/manifest.json`), "utf8"));
    return `${study.drops} ${study.scenario.pairs.minRate} ${study.methods}`;
  });
  const all = "dual,gcra,pbsa,equal-split,one-to-one";
  assert.equal(methods, [`1 0.6 Mbit/s ${all}`, `1 1.4 Mbit/s ${all}`, "1 1 Mbit/s dual,gcra,pbsa"]);
});

test("bad input is status 2, with one line that names the cause", async () => {
  for (const [args, pattern] of [
    [["sweep", scratch.write("slip.yaml", "axis: []"), "--out", folder("never")], /slip.yaml: axis: .*"axes"/],
    [sweep("never", "--drops", "many"), /--drops/],
    [sweep("study.json/under"), /not a folder/],
    [["report", folder("never")], /not a study's folder/],
    [["report", folder("one"), folder("two")], /name a folder to merge into/],
  ]) {
    const { stderr } = await command(2, ...args);
    assert.match(stderr, pattern);
    assert.match(stderr, /^error: .*\n$/);
  }
  assert.not.ok(existsSync(folder("never")));
});

test.run();
