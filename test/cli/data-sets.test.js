// Gains, weights and allocations in the forms in which public data sets and their users save them.
import { spawnSync } from "node:child_process";
import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { loadSolver } from "swipt-d2d";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { readOwner } from "../../bindings/cli/given-allocation.js";
import { readBatch } from "../../bindings/files/batch.js";
import { loadInstance } from "../../bindings/files/instance.js";
import { npzBytes } from "../../bindings/files/writers/npz.js";
import { parseAssignment } from "../../bindings/input/assignment.js";
import { gainsOfDrop, sliceGains } from "../../bindings/input/batch-gains.js";
import { readStackedBatch, valuesOfDrop } from "../../bindings/input/batch-values.js";
import { parseInstance } from "../../bindings/input/instance.js";
import { flatStack, stackDrops } from "../support/batches.js";
import { assertNear, assertRefuses, assertRejects, npyFile, scratchFolder } from "../support/input.js";

const [solver, scratch] = [await loadSolver(), scratchFolder()];
cpSync("test/fixtures/data-sets", scratch.path, { recursive: true });
const [five, weighted] = ["score", "weights-per-drop"].map((name) =>
  JSON.parse(readFileSync(join(scratch.path, `${name}.json`), "utf8")),
);
const cellOf = (pairToPair, pairs) => ({
  bandwidth: 1,
  noise: 0.01,
  pairs: { maxPower: 1, ...pairs },
  gains: { pairToPair },
});
const transposed = (rows) => rows[0].map((_, c) => rows.map((row) => row[c]));
const asCsv = (rows) => rows.map((row) => `${row}\n`).join("");
const asNpy = (rows) => npyFile("<f8", flatStack(rows).shape, flatStack(rows).data);
const asNpz = (arrays) =>
  Buffer.concat(npzBytes(Object.fromEntries(Object.entries(arrays).map(([name, rows]) => [name, flatStack(rows)]))));

function batch(instance, flags = [], status = 0) {
  const args = [
    join(process.cwd(), "dist/cli.cjs"),
    "batch",
    scratch.write("batch.json", instance),
    "--workers",
    "1",
    ...flags,
  ];
  const outcome = spawnSync(process.execPath, args, { cwd: scratch.path, encoding: "utf8" });
  assert.is(outcome.status, status, outcome.stderr);
  return status === 0 ? (outcome.stdout.match(/.+/g) ?? []).map((line) => JSON.parse(line).value) : outcome.stderr;
}

async function load(cell) {
  const warnings = [];
  return { ...(await loadInstance(scratch.write("cell.json", cell), (message) => warnings.push(message))), warnings };
}

const MATRIX = [
  [1.25, 0.31, 0.052],
  [0.12, 0.84, 0.27],
  [0.41, 0.065, 1.52],
];
const { gains } = parseInstance(cellOf(MATRIX));

/** `MATRIX` with its rows in the order 2, 1, 3, or its transpose in that order. */
function labelled(corner, down, across, matrix = MATRIX) {
  const rows = [1, 0, 2].map((r) => [down.replace("#", r + 1), ...matrix[r]]);
  return scratch.write("labelled.csv", asCsv([[corner, ...[1, 2, 3].map((c) => across.replace("#", c))], ...rows]));
}

test("labels that name the two ends of a link set the order and the direction", async () => {
  for (const file of ["rows-reordered.csv", "receivers-first.csv"]) {
    const { instance, warnings } = await load(cellOf({ file }));
    assertNear(solver.solve(instance, { method: "full-power" }).sumRate, 5.8786, 1e-5);
    assert.is(warnings.length, 1);
  }
  for (const names of [
    ["", "Tx 0#", "RX_#"],
    ["", "bs#", "ue#"],
    ["", "发射机#", "接收机#"],
    ["from", "d2dTx#", "d2dRx#"],
  ]) {
    assert.equal((await load(cellOf({ file: labelled(...names) }))).problem.gains, gains, `${names}`);
  }
  for (const names of [
    ["", "Receiver #", "Transmitter #"],
    ["", "DR#", "DT#"],
    ["rx\\tx", "#", "#"],
  ]) {
    const file = labelled(...names, transposed(MATRIX));
    for (const order of [undefined, "receiver-first"])
      assert.equal((await load(cellOf({ file, order }))).problem.gains, gains, `${names}`);
  }
});

test("an option overrules the labels with a warning, and a corner that may mean either is warned of", async () => {
  const { problem, warnings } = await load(cellOf({ file: "receivers-first.csv", order: "transmitter-first" }));
  assert.equal(problem.gains, parseInstance(cellOf(transposed(MATRIX))).gains);
  assert.match(warnings[0], /labels say that its rows are receivers/);
  assert.match((await load(cellOf({ file: labelled("rx", "#", "#") }))).warnings[0], /though "rx" heads them/);
});

test("shape folds a flattened gain, inline or in a file, in one cell or in a batch", async () => {
  const shape = [3, 3];
  for (const gain of [
    { values: MATRIX.flat(), shape },
    { values: transposed(MATRIX).flat(), shape, order: "receiver-first" },
    { file: scratch.write("row.csv", asCsv([MATRIX.flat()])), shape },
    { file: scratch.write("flat.npy", asNpy(transposed(MATRIX).flat())), shape, order: "receiver-first" },
  ]) {
    assert.equal((await load(cellOf(gain))).problem.gains, gains);
  }
  const columns = transposed(five.gains.pairToPair.map((matrix) => matrix.flat()));
  for (const [dropAxis, gain] of [
    ["first", { file: "flat.csv" }],
    ["last", { file: "flat.csv", transpose: true }],
    ["last", { values: columns }],
  ]) {
    const read = readStackedBatch(
      await readBatch(scratch.write("flat.json", { ...cellOf({ ...gain, shape }), dropAxis })),
    );
    const { values } = gainsOfDrop(sliceGains(read.gains, 3, 1).gains, 0).pairToPair;
    assert.equal([read.total, values.map((row) => Array.from(row))], [5, five.gains.pairToPair[3]]);
  }
});

test("a flattened gain is offered shape, and a shape that does not fit is refused", async () => {
  const flat = cellOf({ file: "flat.csv" });
  assert.match(
    batch({ ...flat, dropAxis: "first" }, [], 2),
    /9 values look like a flattened 3 x 3.*"shape" to \[3, 3\]/,
  );
  const last = batch({ ...flat, dropAxis: "last" }, [], 2);
  assert.ok(/flattened 3 x 3.*"dropAxis": "first"/.test(last) && !/taken off/.test(last), last);
  assertRefuses(
    () => parseInstance(cellOf({ values: MATRIX.flat(), shape: [2, 2] })),
    /shape: 2 x 2 takes 4 values, but the gain has 9/,
  );
  assertRefuses(() => parseInstance(cellOf({ values: [1], shape: [1.5] })), /shape: expected a list/);
  const turned = { ...cellOf({ file: "flat.csv", shape: [3, 3] }), dropAxis: "last" };
  await assertRejects(readBatch(scratch.write("turned.json", turned)), /is 5 x 9, with the drops last/);
});

test("weights for each drop come inline, or from a table or an array", async () => {
  const { weight } = weighted.pairs;
  const drops = weight.map((own, k) => ({ ...cellOf(five.gains.pairToPair[k], { weight: own }), noise: 0.1 }));
  assert.equal(
    batch(weighted),
    drops.map((drop) => solver.solve(drop).value),
  );
  for (const entry of [
    { file: scratch.write("w.csv", asCsv(weight)) },
    { file: scratch.write("pandas.csv", asCsv([["", 0, 1, 2], ...weight.map((row, k) => [k, ...row])])) },
    { file: scratch.write("w.npy", asNpy(transposed(weight))), transpose: true },
    { file: scratch.write("w.npz", asNpz({ other: [1], weight })) },
  ]) {
    const { values } = readStackedBatch(
      await readBatch(scratch.write("w.json", { ...five, pairs: { maxPower: 1, weight: entry } })),
    );
    assert.equal(valuesOfDrop(sliceGains(values, 4, 1).gains, 0), { "pairs.weight": weight[4] });
  }
});

test("a table of weights is warned of if its numbers may be misread", async () => {
  for (const [text, pattern] of [
    ["w2,w1,w0\n0.3,0.2,0.1\n", /numbered in another order/],
    ["1,0.5\n2,0.5\n3,0.5\n4,0.5\n5,0.5\n", /first column is read as numbering/],
  ]) {
    const [heard, weight] = [[], { file: scratch.write("odd.csv", text) }];
    await readBatch(scratch.write("odd.json", { ...five, pairs: { maxPower: 1, weight } }), (message) =>
      heard.push(message),
    );
    assert.match(heard.join(), pattern);
  }
});

test("one cell's keys may name files too, with a unit, and in the order of the labels", async () => {
  const maxPower = { file: scratch.write("caps.csv", "name,cap\nb,20\na,30\nc,10\n"), unit: "dBm" };
  const { problem } = await load(cellOf(MATRIX, { maxPower, labels: ["a", "b", "c"] }));
  assert.equal([...problem.pairs.maxPower], [1, 0.1, 0.01]);
  await assertRejects(
    load(cellOf(MATRIX, { weight: { file: "flat.csv" } })),
    /pairs.weight \(in flat.csv\): has two axes/,
  );
});

test("--score takes a file's only array, or the one that is named", () => {
  const values = batch(five, ["--score", "score-one-array.mat", "--no-solve"]);
  assertNear(values.reduce((sum, value) => sum + value) / 5, 4.5784, 1e-5);
  scratch.write("two.npz", asNpz({ off: Array(5).fill([0, 0, 0]), on: Array(5).fill([1, 1, 1]) }));
  assert.match(
    batch(five, ["--score", "two.npz"], 2),
    /off \(5 x 3\), on \(5 x 3\); choose one by writing two.npz:off/,
  );
  assert.equal(batch(five, ["--score", "two.npz:on", "--no-solve"]), batch(five, ["--method", "full-power"]));
});

test("--score follows dropAxis where both orders fit, but reads the command's own output drops first", () => {
  const drops = five.gains.pairToPair.slice(0, 3).map((matrix) => cellOf(matrix));
  const last = stackDrops(drops, "last");
  const powers = [
    [1, 0.5, 0],
    [0.2, 1, 0.1],
    [0.3, 0, 1],
  ];
  const expected = drops.map((drop, k) => solver.evaluate(drop, { power: powers[k] }).value);
  for (const [name, content] of Object.entries({
    "p.npy": asNpy(transposed(powers)),
    "p.csv": asCsv(transposed(powers)),
    "p.json": { power: transposed(powers) },
  })) {
    assert.equal(batch(last, ["--score", scratch.write(name, content), "--no-solve"]), expected, name);
  }
  batch(last, ["--out", "own.npz"]);
  assert.equal(batch(last, ["--score", "own.npz", "--no-solve"]), batch(last));
  const two = stackDrops(drops.slice(0, 2), "last");
  assert.equal(
    batch(two, ["--score", scratch.write("rows.json", powers.slice(0, 2)), "--no-solve"]),
    expected.slice(0, 2),
  );
});

test("a file tells the matrix of one pair from a list of owners", async () => {
  const problem = parseInstance({ ...cellOf([[1]]), channelCount: 2 });
  for (const [name, content, expected] of [
    ["matrix.json", [[0, 0]], [[], []]],
    ["keyed.json", { owner: [[0, 0]] }, [[], []]],
    ["matrix.npy", asNpy([[0, 0]]), [[], []]],
    ["list.json", [0, 0], [[0], [0]]],
    ["list.npy", asNpy([0, 0]), [[0], [0]]],
  ]) {
    assert.equal(parseAssignment(problem, await readOwner(scratch.write(name, content), problem)), expected, name);
  }
});

test.run();
