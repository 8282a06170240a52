import { readFileSync } from "node:fs";
import { join } from "node:path";
import { exportModel, generate, InputError, loadSolver, readSolution } from "swipt-d2d";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { whyMissing } from "../../bindings/library/peers.js";
import { run } from "../support/clients.js";
import { KINDS, tinyCell } from "../support/export.js";
import { scratchFolder } from "../support/input.js";
import { unless } from "../support/requirements.js";
import { command, startCommand } from "../support/study.js";

const scratch = scratchFolder();
const solver = await loadSolver();
const linesOf = (text) => text.trimEnd().split("\n");
const LABELS = ["it's a car\nC0", "车 2"];
const links = {
  bandwidth: 1,
  noise: 0.01,
  pairs: { maxPower: 1, minRate: 0.5, labels: LABELS },
  gains: {
    pairToPair: [
      [1.2, 0.3],
      [0.1, 0.8],
    ],
  },
};
const linksFile = scratch.write("links.json", links);

/** An answer in AMPL's format with these powers in W, and 0 for all else. */
function solWith(powers, code = 0) {
  const { nl, col } = exportModel(links);
  const bounds = linesOf(nl).slice(linesOf(nl).indexOf("b") + 1);
  const left = [...powers];
  const values = linesOf(col).map((name, k) =>
    name.startsWith("power[") ? left.shift() / /units of (\S+)/.exec(bounds[k])[1] : 0,
  );
  return [
    "mine: done",
    "",
    "Options",
    3,
    1,
    1,
    0,
    9,
    2,
    values.length,
    values.length,
    7,
    7,
    ...values,
    `objno 0 ${code}`,
  ].join("\n");
}

test("every kind of cell gives finite numbers, and a name of its own to each variable and row", () => {
  for (let seed = 0; seed < 400; seed++) {
    const { nl, col, row } = exportModel(tinyCell(KINDS[seed % KINDS.length], seed, { mostPairs: 3, mostUsers: 4 }));
    const [variables, rows] = linesOf(nl)[1].trim().split(" ").map(Number);
    assert.not.match(nl, /NaN|Infinity|undefined/, `seed ${seed}`);
    assert.equal([new Set(linesOf(col)).size, new Set(linesOf(row)).size], [variables, rows + 1], `seed ${seed}`);
  }
});

test("a label stays text on one line, and changes nothing in the model", () => {
  const { nl, col } = exportModel(links);
  assert.ok(linesOf(col).includes("power['it''s a car\\u{a}C0',0]"));
  const unlabelled = exportModel({ ...links, pairs: { ...links.pairs, labels: undefined } }).nl;
  assert.equal(linesOf(nl).slice(10), linesOf(unlabelled).slice(10));
});

test("a model of many blocks of rows is whole, and the command streams the same text", async () => {
  const cell = generate({ pairCount: 8, cellularCount: 60 });
  const { nl, row } = exportModel(cell);
  const lines = linesOf(nl);
  const [rows, nonzeros] = [Number(lines[1].trim().split(" ")[1]), parseInt(lines[7])];
  const counts = lines.filter((line) => line[0] === "J").map((line) => Number(line.split(" ")[1]));
  assert.ok(rows > 3000);
  assert.equal([counts.length, new Set(linesOf(row)).size], [rows, rows + 1]);
  assert.is(
    counts.reduce((a, b) => a + b),
    nonzeros,
  );
  assert.ok((await command(0, "export", scratch.write("blocks.json", cell))).stdout === nl);
});

test("a cell that is too large for a model is refused", () => {
  assert.throws(() => exportModel(generate({ preset: "adhoc", pairCount: 300, channelCount: 30 })), /can hold/);
});

test("an answer is judged by its powers, whatever it says of its rates", async () => {
  const check = (status, text) => command(status, "check", linksFile, scratch.write("a.sol", text), "--json");
  const { value } = JSON.parse((await check(0, solWith([1, 0.5]).replaceAll("\n", "\r\n"))).stdout);
  assert.ok(Math.abs(value - Math.log2((1 + 1.2 / 0.06) * (1 + 0.4 / 0.31))) < 1e-12);
  await check(3, solWith([1, 0]));
  await check(3, solWith([1.01, 0.5]));
  assert.match((await check(3, solWith([1, 0.5], 200))).stderr, "holds no allocation");
  assert.equal(readSolution(links, solWith([1 + 1e-7, -1e-9])).power, [[1], [0]]);
});

test("check shows the solver's own message, whether or not the answer is feasible", async () => {
  for (const [status, sol] of [
    [0, solWith([1, 0.5])],
    [3, solWith([1, 0])],
    [3, solWith([1, 0.5], 200)],
  ]) {
    const { output, ended } = startCommand("check", linksFile, scratch.write("said.sol", sol));
    assert.is((await ended).status, status);
    assert.match(output.stderr, "the solver says: mine: done");
  }
});

test("the starting point has every power, above 0 and within its bounds", () => {
  for (let seed = 0; seed < 40; seed++) {
    const { nl, col } = exportModel(tinyCell(KINDS[seed % KINDS.length], seed));
    const [lines, names] = [linesOf(nl), linesOf(col)];
    const head = lines.findIndex((line) => line[0] === "x");
    const starts = head < 0 ? [] : lines.slice(head + 1, head + 1 + Number(lines[head].slice(1)));
    const started = starts.map((line) => {
      const [k, value] = line.split(" ").map(Number);
      const [, lower, upper] = lines[lines.indexOf("b") + 1 + k].split(/\s/).map(Number);
      assert.ok(value > 0 && value >= lower && value <= upper, `seed ${seed}`);
      return names[k];
    });
    assert.equal(
      started,
      names.filter((name) => /power\[/i.test(name)),
      `seed ${seed}`,
    );
  }
});

test("an answer that is cut short, damaged or for another model is refused", () => {
  const sol = solWith([1, 0.5]);
  const refuses = (instance, text, pattern) =>
    assert.throws(
      () => readSolution(instance, text),
      (error) => error instanceof InputError && pattern.test(error.message),
    );
  refuses(links, linesOf(sol).slice(0, -3).join("\n"), /cut short/);
  refuses(links, solWith([NaN, 1]), /^line \d+: expected a finite number/);
  refuses(generate(), sol, /another model/);
  refuses(links, "objective value: 1\nx7 1 (obj:0)", /has no "x7"/);
  refuses(links, "{}", /expected AMPL's/);
  refuses(links, null, /expected the text/);
});

unless(whyMissing("scip"), test)("check reads both forms of SCIP's answer to what export wrote", async () => {
  await command(0, "export", linksFile, "--out", join(scratch.path, "model.nl"));
  assert.is(readFileSync(join(scratch.path, "model.row"), "utf8"), exportModel(links).row);
  scratch.write("scip.set", "limits/gap = 0.0001\n");
  run("scip", ["model.nl", "-AMPL"], { cwd: scratch.path });
  run("scip", ["-c", "read model.nl optimize write solution own.sol quit"], { cwd: scratch.path });
  const best = solver.solve(links, { method: "exact", gap: 1e-4 }).value;
  for (const name of ["model.sol", "own.sol"]) {
    const { value } = JSON.parse((await command(0, "check", linksFile, join(scratch.path, name), "--json")).stdout);
    assert.ok(Math.abs(value / best - 1) < 2e-4, name);
  }
});

test.run();
