import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { loadSolver } from "swipt-d2d";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { assignmentOrFile } from "../../bindings/cli/arguments.js";
import { drawDrops } from "../support/batches.js";
import { scratchFolder } from "../support/input.js";

const [solver, scratch] = [await loadSolver(), scratchFolder()];
const instance = drawDrops(10).find((drop) => solver.solve(drop, { method: "pbsa" }).allocation);
const cell = scratch.write("cell.json", instance);

function solve(...flags) {
  const { stdout, stderr } = spawnSync(process.execPath, ["dist/cli.cjs", "solve", cell, "--json", ...flags], {
    encoding: "utf8",
  });
  return { result: stdout && JSON.parse(stdout), stderr };
}

test("an assignment is a list as people type it, and anything else is a file", () => {
  for (const text of ["0,-1,2", "[0, null, 2]", "0 - 2", "0，-1，2"])
    assert.equal(assignmentOrFile(text), [0, null, 2]);
  for (const text of ["-", "0.csv", "owners"]) assert.is(assignmentOrFile(text), text);
  assert.throws(() => assignmentOrFile("0,-2"), /Expected pairs from 0/);
});

test("--owner, --start and --seed give the library's results", () => {
  const earlier = solver.solve(instance, { method: "pbsa" });
  const file = scratch.write("earlier.json", earlier);
  const cases = [
    [["--owner", "2,-1,0"], { owner: [2, null, 0] }],
    [["--owner", file], { owner: earlier.allocation.owner }],
    [["--start", file], { start: earlier.allocation }],
    [["--method", "random", "--seed", "7"], { method: "random", seed: 7 }],
  ];
  for (const [flags, options] of cases)
    assert.equal(solve(...flags), { result: solver.solve(instance, options), stderr: "" });
  assert.match(solve("--start", scratch.write("two.json", [earlier, earlier])).stderr, "two.json: must hold one entry");
});

test("an option that the method ignores gets a warning", () => {
  assert.match(solve("--trace", "--seed", "2").stderr, /--trace has no effect with the method dual\n.*--seed has no/);
  assert.match(
    solve("--order", "snr", "--eta", "0.5").stderr,
    /--order has no effect with the method dual\n.*--eta has no/,
  );
});

test("--convergence draws a plot, and leaves the result as it is", () => {
  for (const [method, name, opening] of [
    ["gcra", "steps.pdf", "%PDF"],
    ["exact", "time.svg", "<svg"],
  ]) {
    const path = join(scratch.path, name);
    assert.equal(solve("--method", method, "--convergence", path), {
      result: solver.solve(instance, { method }),
      stderr: "",
    });
    assert.match(readFileSync(path, "latin1").slice(0, 100), opening);
  }
});

test("--verbose logs the search on standard error, and ends with the result's figures", () => {
  const { result, stderr } = solve("--verbose", "--method", "exact");
  const [header, ...lines] = stderr.trimEnd().split("\n");
  assert.equal(header.trim().split(/ +/), ["nodes", "incumbent", "bound", "gap", "time"]);
  assert.match(lines[0], /^\* +0 +[\d.]+ Mbit\/s +- +- +[\d.]+ s$/);
  assert.match(lines.slice(0, -1).join("\n"), /^[* ] +\d+ +[\d.]+ Mbit\/s +[\d.]+ Mbit\/s +[\d.]+% +[\d.]+ s$/m);
  const [nodes, value, , bound] = lines.at(-1).slice(1).trim().split(/ +/).map(Number);
  assert.equal(
    [nodes, value, bound],
    [result.iterations.nodes, ...[result.value, result.upperBound].map((x) => Number((x / 1e6).toPrecision(6)))],
  );
  assert.equal(result, solve("--method", "exact").result);
});

test.run();
