import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { loadSolver } from "swipt-d2d";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { drawDrops } from "../support/batches.js";
import { scratchFolder } from "../support/input.js";

const onLinux = process.platform === "linux" ? test : test.skip;
const [solver, scratch, drops] = [await loadSolver(), scratchFolder(), drawDrops(30, {})];
const capped = (...args) => [
  "sh",
  ["-c", 'ulimit -v 4000000; exec "$@"', "sh", process.execPath, "dist/cli.cjs", ...args],
];
const run = (args, input) => spawnSync(...capped(...args), { input, encoding: "utf8" });
const lines = drops.map((drop) => `${JSON.stringify(drop)}\n`);

onLinux("under ulimit -v, solve reads its input and keeps its exit statuses", () => {
  const { status, stdout, stderr } = run(["solve", "-", "--json"], lines[0]);
  assert.equal([status, stderr], [0, ""]);
  assert.equal(JSON.parse(stdout), solver.solve(drops[0]));
  assert.is(run(["solve", "-"], "{").status, 2);
});

onLinux("a batch runs there on as many workers as fit", () => {
  const { status, stdout, stderr } = run(["batch", "-", "--workers", "64"], lines.join(""));
  assert.is(status, 0, stderr);
  assert.match(stderr, /using \d+ workers: no more fit in 4.1 GB/);
  assert.equal(
    stdout.match(/.+/g).map((line) => JSON.parse(line).sumRate),
    drops.map((drop) => solver.solve(drop).sumRate),
  );
});

onLinux("a study there has the summary of one without the cap", async () => {
  const study = scratch.write("study.json", {
    drops: 12,
    axes: [{ parameter: "pairCount", values: [3] }],
    methods: ["dual"],
  });
  const sweep = (name) => ["sweep", study, "--out", join(scratch.path, name), "--workers", "3", "--no-plots"];
  const { status, stderr } = run(sweep("capped"));
  assert.is(status, 0, stderr);
  spawnSync(process.execPath, ["dist/cli.cjs", ...sweep("free")]);
  const rates = async (name) => {
    const [header, row] = (await readFile(join(scratch.path, name, "summary.csv"), "utf8")).split("\n");
    return row.split(",").filter((_, k) => /rate|outage/.test(header.split(",")[k]));
  };
  assert.ok((await rates("free")).length > 0);
  assert.equal(await rates("capped"), await rates("free"));
});

onLinux("signals reach the second process, and it does not outlive the first", async () => {
  for (const [signal, ending] of [
    ["SIGINT", [130, null]],
    ["SIGKILL", [null, "SIGKILL"]],
  ]) {
    const child = spawn(...capped("batch", "-", "--workers", "1"));
    child.stdin.write(lines[0]);
    await once(child.stdout, "data");
    // The pipe ends only when both processes have.
    const [ended, exit] = [text(child.stderr), once(child, "exit")];
    child.kill(signal);
    assert.equal(await exit, ending);
    await ended;
  }
});

test.run();
