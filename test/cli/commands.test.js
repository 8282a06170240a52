import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { copyFileSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { setTimeout as sleep } from "node:timers/promises";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { generate, loadSolver, METHODS } from "../../dist/index.js";
import { scratchFolder, smallAllocation, smallInstance } from "../support/input.js";

const CLI = "dist/cli.cjs";
const scratch = scratchFolder();
const cell = scratch.write("cell.json", smallInstance());
const hopeless = scratch.write("hopeless.json", smallInstance({ "pairs.minHarvest": [0, "1 W"] }));

function run(args, status, input = "") {
  const outcome = spawnSync(process.execPath, [CLI, ...args], { input, encoding: "utf8" });
  assert.is(outcome.status, status, `${args.join(" ")} gave ${outcome.status}: ${outcome.stderr}`);
  return outcome;
}

test("generate prints the library's instance, and options override the scenario file", () => {
  const scenario = scratch.write("scenario.yaml", "preset: urban\nseed: 9\npairs: { minRate: 2 Mbps }\n");
  const { stdout } = run(["generate", scenario, "--seed", "2", "--pairs", "3", "--set", "pairs.minHarvest=5nW"], 0);
  const pairs = { minRate: 2e6, minHarvest: 5e-9 };
  assert.equal(JSON.parse(stdout), generate({ preset: "urban", seed: 2, pairCount: 3, pairs }));
});

test("solve gives the library's result, and check accepts it", async () => {
  const out = join(scratch.path, "result.json");
  assert.is(run(["solve", "-", "--out", out], 0, readFileSync(cell)).stdout, "");
  assert.equal(JSON.parse(readFileSync(out, "utf8")), (await loadSolver()).solve(smallInstance()));
  const { stdout, stderr } = run(["check", cell, out], 0);
  assert.match(stdout, /verdict +feasible/);
  assert.is(stderr, "");
});

test("the table is in human units, labels stay text, and warnings go to standard error", () => {
  const instance = smallInstance({ "pairs.labels": ["\x1b[2Jroof", "客厅"], "cellular.maxPower": 23 });
  const { stdout, stderr } = run(["solve", scratch.write("labels.json", instance)], 0);
  assert.match(stdout, /sum rate +[\d.]+ Mbit\/s/);
  assert.match(stdout, "0 \\u001b[2Jroof");
  assert.not.match(stdout, "\x1b");
  assert.match(stderr, /^warning: cellular.maxPower: .*"23 dBm"/);
});

test("no allocation is status 3, with the reason; --admit serves the others", () => {
  assert.match(run(["solve", hopeless], 3).stdout, /infeasible[^]*pair 1/);
  assert.match(run(["check", hopeless, "-"], 3, run(["solve", hopeless, "--json"], 3).stdout).stderr, /no allocation/);
  assert.match(run(["solve", hopeless, "--admit"], 0).stdout, /served +1 of 2 pairs/);
  run(["check", hopeless, "-"], 0, run(["solve", hopeless, "--admit", "--json"], 0).stdout);
});

test("check names a broken constraint and a false claim", () => {
  const result = { sumRate: 1e9, allocation: smallAllocation({ pairPower: [0.3, 0, 0.2] }) };
  const { stdout, stderr } = run(["check", cell, "-", "--broken"], 3, JSON.stringify(result));
  assert.match(stdout, /pair 0 +power cap +300 mW +200 mW +-100 mW +BROKEN\n\n/);
  assert.match(stderr, /claims 1 Gbit\/s/);
  assert.ok(JSON.parse(run(["check", cell, "-", "--json"], 0, JSON.stringify(smallAllocation())).stdout).feasible);
});

const SHARING_BASELINES = ["greedy", "random-sharing"];

test("compare adds the baselines for sharing where pairs may share", () => {
  const shared = JSON.stringify(generate({ preset: "macro", pairCount: 2, cellularCount: 3, pairsPerChannel: 2 }));
  const { methods } = JSON.parse(run(["compare", "-", "--json", "--time-limit", "1"], 0, shared).stdout);
  assert.equal(
    methods.map(({ method }) => method),
    [...METHODS],
  );
});

test("compare runs every method that suits, and none beats the bound", () => {
  const { upperBound, methods } = JSON.parse(run(["compare", cell, "--json"], 0).stdout);
  assert.equal(
    methods.map(({ method }) => method),
    METHODS.filter((method) => !SHARING_BASELINES.includes(method)),
  );
  assert.ok(methods.every(({ sumRate }) => sumRate > 0 && sumRate <= upperBound));
  assert.match(run(["compare", hopeless, "--methods", "dual"], 3).stdout, /dual +infeasible/);
});

test("bad input and bad usage are status 2, with one message and no stack trace", () => {
  for (const [args, pattern, input] of [
    [["solve", "absent.json"], /absent.json: no such file/],
    [["solve", "-"], /standard input: noise: /, JSON.stringify(smallInstance({ noise: -35 }))],
    [["solve", cell, "--method", "exakt"], /did you mean "exact"/],
    [["solve", cell, "--time-limit", "soon"], /--time-limit/],
    [["solve", cell, "--out", scratch.path], /is a folder/],
    [["solve"], /missing required argument/],
    [["check", "-", "-"], /only one file/],
    [["generate", "--pairs", "1000000"], /more than the limit/],
    [["generate", "--set", "radios=3"], /did you mean "radius"/],
    [["slove"], /Did you mean solve/],
  ]) {
    const { stdout, stderr } = run(args, 2, input);
    assert.is(stdout, "");
    assert.match(stderr, pattern);
    assert.not.match(stderr, /^\s+at /m);
  }
});

test("each command has help", () => {
  const overview = run(["--help"], 0).stdout;
  for (const name of ["generate", "solve", "check", "compare", "sweep", "reproduce", "report", "drop", "worker"]) {
    assert.match(overview, new RegExp(`^  ${name} `, "m"));
    assert.match(run([name, "--help"], 0).stdout, `Usage: swipt-d2d ${name}`);
  }
});

test("a closed pipe is no crash", async () => {
  const child = spawn(process.execPath, [CLI, "generate", "--pairs", "100", "--cellular", "2000"]);
  let stderr = "";
  child.stderr.on("data", (chunk) => (stderr += chunk));
  child.stdout.once("data", () => child.stdout.destroy());
  assert.equal([(await once(child, "close"))[0], stderr], [0, ""]);
});

test("a slow reader gets everything, also through a pipe that does not block", async () => {
  const unblock = scratch.write("unblock.cjs", "process.stdout;");
  const child = spawn(process.execPath, ["-r", unblock, CLI, "generate", "--pairs", "20", "--cellular", "2000"]);
  await once(child.stdout, "readable");
  await sleep(200);
  assert.equal(JSON.parse(await text(child.stdout)), generate({ pairCount: 20, cellularCount: 2000 }));
});

test("the command gives the same answer without its code cache, and with one that V8 rejects", () => {
  const expected = run(["solve", cell], 0).stdout;
  for (const name of ["cli.cjs", "command.cjs"]) copyFileSync(join("dist", name), join(scratch.path, name));
  const runCopy = () =>
    spawnSync(process.execPath, [join(scratch.path, "cli.cjs"), "solve", cell], { encoding: "utf8" });
  assert.is(runCopy().stdout, expected);
  const cache = readdirSync("dist").find((name) => name.endsWith(".cache"));
  scratch.write(cache, "not a cache");
  assert.is(runCopy().stdout, expected);
});

test.run();
