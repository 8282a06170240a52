// Batches and files of networks whose allocations are matrices of powers.
import { spawnSync } from "node:child_process";
import { generate, loadSolver } from "swipt-d2d";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { joinColumns, outcomeColumns } from "../../bindings/async/columns.js";
import { tableLines } from "../../bindings/files/writers/csv.js";
import { readOwner, readStart } from "../../bindings/cli/given-allocation.js";
import { loadInstance } from "../../bindings/files/instance.js";
import { matBytes } from "../../bindings/files/writers/mat.js";
import { npzBytes } from "../../bindings/files/writers/npz.js";
import { parseAssignment } from "../../bindings/input/assignment.js";
import { parseInstance } from "../../bindings/input/instance.js";
import { flatStack, stackDrops, stackLast } from "../support/batches.js";
import { assertRejects, npyFile, scratchFolder } from "../support/input.js";
import { stream, times } from "../support/random-cells.js";

const [solver, scratch, random] = [await loadSolver(), scratchFolder(), stream(3)];
const JOB = { solve: {} };
const swapped = (rows) => rows[0].map((_, c) => rows.map((row) => row[c]));
const npy = (nested) => npyFile("<f8", `${flatStack(nested).shape},`, flatStack(nested).data);

function links(pairCount, channelCount, seed) {
  const { bandwidth, noise, pairs, gains } = generate({
    preset: "adhoc",
    side: 100,
    pairCount,
    channelCount,
    seed,
    fading: { perChannel: true },
  });
  return { bandwidth, noise, pairs, channelCount, gains: { pairToPair: gains.pairToPair } };
}

function run(...args) {
  const { status, stdout, stderr } = spawnSync(process.execPath, ["dist/cli.cjs", ...args], { encoding: "utf8" });
  assert.ok(status === 0 && !/warning(?!.*could be first or last)/.test(stderr), `${args.join(" ")}: ${stderr}`);
  return stdout;
}

const outcomeOf = (instance, allocation) => ({
  size: parseInstance(instance),
  result: { status: "feasible", allocation },
});
const columnsOf = (...chunks) => {
  let first = 0;
  const parts = chunks.map((outcomes) => ({
    first: (first += outcomes.length) - outcomes.length,
    count: outcomes.length,
    packed: outcomeColumns(outcomes, JOB),
  }));
  return joinColumns(parts, JOB);
};

// As many drops as pairs, so that no axis can be told by its length.
for (const [channelCount, dropAxis] of [
  [1, "first"],
  [3, "last"],
]) {
  test(`with ${channelCount} channel(s), power is written and scored in every format`, () => {
    const drops = times(3, (seed) => links(3, channelCount, seed));
    const powers = times(3, () => times(3, () => times(channelCount, () => (random() < 0.3 ? 0 : random()))));
    const allocations = powers.map((power, k) => (k === 1 ? null : { power, cellularPower: [], split: [1, 1, 1] }));
    const expected = allocations.map((given, k) => given && solver.evaluate(drops[k], given).sumRate);
    const columns = columnsOf(drops.map((drop, k) => outcomeOf(drop, allocations[k])));
    assert.equal([columns.power.shape, columns.owner], [[3, 3, channelCount], undefined]);

    const byReceiver = drops.map((drop) => ({ ...drop, gains: { pairToPair: swapped(drop.gains.pairToPair) } }));
    const inFile = (nested) => ({ file: scratch.write("h.npy", npy(nested)), order: "receiver-first" });
    const batch = scratch.write("batch.json", stackDrops(byReceiver, dropAxis, inFile));
    const bare = powers.map((power, k) => power.map((row) => row.map((watts) => (k === 1 ? NaN : watts))));
    const inOrder = (rows) => (dropAxis === "last" ? stackLast(rows) : rows);
    const files = {
      "a.npz": Buffer.concat(npzBytes(columns)),
      "a.mat": Buffer.concat(matBytes(columns)),
      "a.csv": [...tableLines(columns)].join(""),
      "a.jsonl": allocations.map((allocation) => `${JSON.stringify({ allocation })}\n`).join(""),
      "a.json": { power: inOrder(bare) },
      "a.npy": npy(channelCount === 1 ? bare.map((power) => power.flat()) : inOrder(bare)),
    };
    for (const [name, content] of Object.entries(files)) {
      const lines = run("batch", batch, "--workers", "1", "--no-solve", "--score", scratch.write(name, content));
      assert.equal(
        lines.match(/.+/g).map((line) => JSON.parse(line).sumRate),
        expected,
        name,
      );
    }
  });
}

test("if any drop shares channels, all rows have power, however the batch was cut", () => {
  const cell = generate({ pairCount: 2, cellularCount: 3 });
  const owned = outcomeOf(cell, {
    owner: [1, null, 0],
    pairPower: [0.1, 0, 0.2],
    cellularPower: [1, 1, 1],
    split: [1, 1],
  });
  const shared = outcomeOf(links(3, 1, 1), { power: [[1], [0], [2]], cellularPower: [], split: [1, 1, 1] });
  const { power, owner } = columnsOf([owned], [shared]);
  const _ = NaN;
  assert.equal([owner, power.shape], [undefined, [2, 3, 3]]);
  assert.is(String(power.data), String([0, 0, 0.2, 0.1, 0, 0, _, _, _, 1, _, _, 0, _, _, 2, _, _]));
  assert.is(String(columnsOf([owned, shared]).power.data), String(power.data));
});

test("one cell's gains come from a file with three axes, or from a table with the receivers first", async () => {
  const gainsIn = async (instance, name, content) => {
    const pairToPair = { file: scratch.write(name, content), order: "receiver-first" };
    const path = scratch.write("cell.json", { ...instance, gains: { pairToPair } });
    assert.equal((await loadInstance(path, assert.unreachable)).problem.gains, parseInstance(instance).gains);
  };
  const [cube, square] = [links(3, 2, 1), links(3, 1, 1)];
  await gainsIn(cube, "h.npy", npy(swapped(cube.gains.pairToPair)));
  await gainsIn(square, "h.csv", swapped(square.gains.pairToPair).join("\n"));
});

test("--owner and --start read one matrix, and check names a broken limit on sharing", async () => {
  const instance = { ...links(3, 2, 1), pairsPerChannel: 2 };
  const problem = parseInstance(instance);
  const power = [
    [1, 0],
    [2, 0],
    [0, 3],
  ];
  for (const [name, content] of Object.entries({
    "o.csv": "1,0\n1,0\n0,1",
    "o.json": [
      [1, 0],
      [1, 0],
      [0, 1],
    ],
    "p.json": { power },
  })) {
    assert.equal(parseAssignment(problem, await readOwner(scratch.write(name, content), problem)), [[0, 1], [2]], name);
  }
  for (const path of [scratch.write("p.json", { power }), scratch.write("p.npy", npy(power))]) {
    assert.equal((await readStart(path, problem)).power, power);
  }
  const files = [scratch.write("cell.json", instance), scratch.write("crowd.json", { power: times(3, () => [1, 0]) })];
  const { status, stdout } = spawnSync(process.execPath, ["dist/cli.cjs", "check", ...files], { encoding: "utf8" });
  assert.is(status, 3);
  assert.match(stdout, /channel 0 +most pairs +3 +2 +-1 +BROKEN/);
});

test("a spreadsheet's error in a table's first column is named, and not taken for a comment", async () => {
  const path = scratch.write("error.csv", "# powers\npower_0,power_1\n#DIV/0!,1\n1,1\n");
  await assertRejects(readStart(path, parseInstance(links(2, 1, 1))), /row 1, column 1: expected a number/);
});

test("solve and batch give power, which check, --start and --owner take back", () => {
  const drops = times(2, (seed) => links(3, 2, seed));
  const [cell, batch] = [scratch.write("cell.json", drops[0]), scratch.write("drops.json", stackDrops(drops, "first"))];
  const result = solver.solve(drops[0]);
  assert.equal(Object.keys(result.allocation), ["power", "cellularPower", "split"]);
  assert.equal(JSON.parse(run("solve", cell, "--json")), result);
  assert.match(run("check", cell, scratch.write("result.json", result)), "feasible");
  assert.match(
    run("solve", cell, "--owner", "[[1,0],[0,0],[0,1]]", "--release"),
    /channel +pair +pair power\n0 +0 +10 W\n1 +2 +10 W/,
  );

  const labels = scratch.write("labels.npz", "");
  run("batch", batch, "--workers", "1", "--out", labels);
  for (const flag of ["--start", "--owner"]) {
    const again = JSON.parse(run("batch", batch, "--workers", "1", flag, labels).split("\n")[0]);
    assert.ok(again.value >= 0.999 * result.value, flag);
  }
});

test.run();
