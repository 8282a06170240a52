// What each command leaves behind when it is stopped, killed, or short of disk.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { chmodSync, existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { generate } from "swipt-d2d";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { drawDrops } from "../support/batches.js";
import { scratchFolder } from "../support/input.js";
import { unless } from "../support/requirements.js";
import { command, launch, limited, rowsOf, smallStudy, startCommand, until } from "../support/study.js";

const onLinux = unless(process.platform !== "linux" && "needs Linux's signals and limits", test);
const inputs = scratchFolder();
const asLines = (items) => items.map((item) => `${JSON.stringify(item)}\n`).join("");
const read = (path) => readFileSync(path, "utf8");
const cell = inputs.write("cell.json", generate({ pairCount: 2, cellularCount: 3 }));
const drops = inputs.write("drops.jsonl", asLines(drawDrops(60)));
const { stdout: allRows } = await command(0, "batch", drops, "--workers", "1");

/** Starts the command after a script of ours. */
const startAfter = (script, ...args) =>
  launch(process.execPath, ["-r", scratchFolder().write("first.cjs", script), "dist/cli.cjs", ...args]);

onLinux("a killed batch leaves its rows where it said, and the next batch leaves them alone", async () => {
  const folder = scratchFolder();
  const [out, partial] = [folder.write("r.jsonl", "earlier"), join(folder.path, "r.partial.jsonl")];
  const child = spawn(process.execPath, ["dist/cli.cjs", "batch", "-", "--workers", "1", "--out", out]);
  const finished = `${allRows.split("\n", 3).join("\n")}\n`;
  try {
    child.stdin.write(asLines(drawDrops(3)));
    assert.match(String(await once(child.stderr, "data")), partial);
    await until(() => read(partial) === finished);
  } finally {
    child.kill("SIGKILL");
  }
  await once(child, "exit");
  assert.is(read(out), "earlier");
  await command(0, "batch", drops, "--workers", "1", "--out", out);
  assert.equal([read(out), read(partial)], [allRows, finished]);
  assert.equal(readdirSync(folder.path), ["r.jsonl", "r.partial.jsonl"]);
});

onLinux("at a cap on file size, a batch keeps its first rows in any format, and says where", async () => {
  for (const format of ["jsonl", "csv", "npz", "mat"]) {
    const folder = scratchFolder();
    const [out, partial] = [folder.write(`r.${format}`, "earlier"), join(folder.path, `r.partial.${format}`)];
    const { status, stderr } = await limited("-f 16", "batch", drops, "--workers", "1", "--out", out);
    assert.is(status, 1, stderr);
    assert.ok(stderr.includes("largest file size") && stderr.includes(partial), stderr);
    assert.equal([read(out), readdirSync(folder.path).length], ["earlier", 2]);
    const count = Number(/the first (\d+) row/.exec(stderr)?.[1] ?? read(partial).split("\n").length - 1);
    const first = folder.write("first.jsonl", asLines(drawDrops(count)));
    const { stdout } = await command(0, "batch", first, "--score", partial, "--no-solve", "--workers", "1");
    const ratesOf = (rows) => rows.split("\n", count).map((line) => JSON.parse(line).sumRate);
    assert.ok(count > 0);
    assert.equal(ratesOf(stdout), ratesOf(allRows), format);
  }
});

onLinux("a disk that takes nothing gives the status 1 in every command, and no file", async () => {
  const study = inputs.write("study.json", smallStudy({ drops: 1 }));
  const cases = [
    ["cell.json", "generate"],
    ["drops.npz", "generate", "--drops", "2"],
    ["result.json", "solve", cell],
    ["model.nl", "export", cell],
    ["r.jsonl", "batch", cell],
    ["r.csv", "batch", cell],
    ["cell.json", "drop", study, "0"],
    ["", "library", "tiny-links"],
    ["", "library", "tiny-links", "--solvers", "dual"],
  ];
  for (const [name, ...args] of cases) {
    const { path } = scratchFolder();
    const { status, stderr } = await limited("-f 0", ...args, "--out", join(path, name));
    assert.equal([status, readdirSync(path)], [1, []], `${args.join(" ")}: ${stderr}`);
    assert.match(stderr, /^error: \S+: would pass the largest file size that the system allows\n$/);
  }
  const full = await launch("sh", ["-c", '"$0" dist/cli.cjs generate > /dev/full', process.execPath]).ended;
  assert.equal([full.status, full.stderr], [1, "error: standard output: the disk is full\n"]);
});

onLinux("a signal ends a long draw, and leaves an earlier file as it was, with no draft", async () => {
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) {
    const folder = scratchFolder();
    const out = folder.write("drops.jsonl", "earlier");
    const { child, ended } = startCommand("generate", "--drops", "100000000", "--out", out);
    await until(() => readdirSync(folder.path).length > 1);
    child.kill(signal);
    assert.equal([(await ended).status, readdirSync(folder.path), read(out)], [130, ["drops.jsonl"], "earlier"]);
  }
});

onLinux("Ctrl-C in the midst of a write leaves no draft, in every command", async () => {
  const press = `
    const fs = require("node:fs");
    const { fsyncSync } = fs;
    fs.fsyncSync = (file) => (process.kill(process.pid, "SIGINT"), fsyncSync(file));
    require("node:module").syncBuiltinESMExports();`;
  const study = join(inputs.path, "study");
  await command(0, "sweep", inputs.write("study.json", smallStudy({ drops: 1 })), "--out", study, "--no-plots");
  const cases = [
    ["drops.mat", "generate", "--drops", "2", "--out"],
    ["result.json", "solve", cell, "--out"],
    ["cell.svg", "solve", cell, "--plot"],
    ["model.nl", "export", cell, "--out"],
    ["", "library", "tiny", "--out"],
    ["", "report", study, "--out"],
  ];
  for (const [name, ...args] of cases) {
    const { path } = scratchFolder();
    const { status, stderr } = await startAfter(press, ...args, join(path, name)).ended;
    const hidden = readdirSync(path).filter((each) => /\.tmp$|^\.lock/.test(each));
    assert.equal([status, hidden], [130, []], `${args.join(" ")}: ${stderr}`);
  }
});

onLinux("Ctrl-C stops library within a solve, and keeps the instances before it", async () => {
  const { path } = scratchFolder();
  // The second task that the thread is sent is an open instance.
  const press = `
    let tasks = 0;
    const { prototype } = require("node:worker_threads").Worker;
    const { postMessage } = prototype;
    prototype.postMessage = function (...task) {
      postMessage.apply(this, task);
      if (++tasks === 2) process.kill(process.pid, "SIGINT");
    };`;
  const flags = ["--solvers", "exact", "--time-limit", "100000", "--out", path];
  const { status, stderr } = await startAfter(press, "library", "tiny-links", "links-50", ...flags).ended;
  assert.equal([status, stderr], [130, "warning: stopped after 1 of 3 instances\n"]);
  assert.is(rowsOf(read(join(path, "runs.csv"))).length, 1);
});

onLinux("Ctrl-C ends library's peer, even one that catches signals, and removes its files", async () => {
  const [bin, temporary] = [scratchFolder(), scratchFolder().path];
  const mark = join(bin.path, "pid");
  const stubborn = `#!/bin/sh\n[ "$1" = -v ] && exit\ntrap "" INT TERM\necho $$ > "${mark}"\nexec sleep 300\n`;
  chmodSync(bin.write("scip", stubborn), 0o755);
  const variables = [`PATH=${bin.path}:${process.env.PATH}`, `TMPDIR=${temporary}`];
  const flags = ["tiny-links", "--solvers", "scip", "--time-limit", "100000"];
  const { child, ended } = launch("env", [...variables, process.execPath, "dist/cli.cjs", "library", ...flags]);
  await until(() => existsSync(mark) && read(mark).endsWith("\n"));
  child.kill("SIGINT");
  assert.equal([(await ended).status, readdirSync(temporary)], [130, []]);
  assert.not.ok(existsSync(`/proc/${read(mark).trim()}`));
});

test.run();
