import { appendFileSync, existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { loadSolver } from "../../dist/index.js";
import { scratchFolder } from "../support/input.js";
import {
  assertEachDropOnce,
  assertSameTables,
  command,
  launch,
  limited,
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
  assertSameTables(folder(name), folder("one"));
}

test.before(() => command(0, ...sweep("one", "--workers", "1")));

test("two workers give the summary of one", async () => {
  const { stdout, stderr } = await command(0, ...sweep("two", "--workers", "2"));
  const tables = ["summary", "timings", "differences", "outages"].map((name) => `${folder(`two/${name}.csv`)}\n`);
  assert.equal([stdout, stderr], [tables.join(""), ""]);
  assertSameAsOneWorker("two");
});

test("so does a run that is killed in the middle of a record, whose lock held only while it lived", async () => {
  const { child, ended } = startCommand(...sweep("killed", "--drops", "10000000", "--workers", "1"));
  await until(() => recordsOf(folder("killed")).length > 0);
  child.kill("SIGSTOP");
  const rival = await startCommand(...sweep("killed")).ended;
  child.kill("SIGKILL");
  await ended;
  assert.is(rival.status, 2);
  assert.match(rival.stderr, `is in use by process ${child.pid}`);
  const kept = recordsOf(folder("killed")).slice(0, 5);
  const lines = kept.map((record) => JSON.stringify(record));
  scratch.write("killed/records.jsonl", `${lines.join("\n")}\n${lines[0].slice(0, -40)}`);
  assert.is((await command(0, ...sweep("killed"))).stderr, "");
  assert.equal(recordsOf(folder("killed")).slice(0, kept.length), kept);
  assertSameAsOneWorker("killed");
});

const onLinux = process.platform === "linux" ? test : test.skip;

onLinux("a disk that takes no more is a clear error, after which the run resumes", async () => {
  const { status, stderr } = await limited("-f 100", ...sweep("full"));
  assert.is(status, 1);
  assert.match(stderr, /^error: .*records.jsonl: .*largest file size.*resumes\n$/);
  assert.is((await limited("-f 0", ...sweep("full"))).status, 1);
  await command(0, ...sweep("full"));
  assertSameAsOneWorker("full");
});

test("a thread that cannot start, or that dies, stops the study and is no outage", async () => {
  const faults = {
    start: "throw new Error('no room')",
    death:
      "let tasks = 0; setTimeout(() => threads.parentPort.on('message', () => ++tasks > 3 && process.exit(1)), 50)",
  };
  for (const [name, fault] of Object.entries(faults)) {
    const preload = `const threads = require("node:worker_threads"); if (threads.threadId === 2) { ${fault} }`;
    const flags = ["-r", scratch.write(`${name}.cjs`, preload), "dist/cli.cjs"];
    const args = sweep(name, "--workers", "2", "--drops", "10000000");
    const { status, stderr } = await launch(process.execPath, [...flags, ...args]).ended;
    assert.is(status, 1, stderr);
    assert.not.ok(recordsOf(folder(name)).some(({ results }) => results.some(({ status }) => status === "error")));
  }
  await command(0, ...sweep("death"));
  assertSameTables(folder("death"), folder("one"));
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
