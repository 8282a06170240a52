import { join } from "node:path";
import { generate, loadSolver } from "swipt-d2d";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { scratchFolder } from "../support/input.js";
import { command } from "../support/study.js";

const scratch = scratchFolder();
const solver = await loadSolver();
const linesOf = ({ stdout }) =>
  stdout
    .trimEnd()
    .split("\n")
    .map((line) => JSON.parse(line));

test("drop k of a batch in any format is the cell of seed + k, and batch solves it", async () => {
  const scenarios = [
    { preset: "urban", pairCount: 2, cellularCount: 3, seed: 5 },
    { preset: "adhoc", pairCount: 3, channelCount: 2, fading: { perChannel: true }, seed: 5 },
  ];
  for (const scenario of scenarios) {
    const draw = ["generate", scratch.write("scenario.json", scenario), "--drops", "3"];
    const cells = [5, 6, 7].map((seed) => generate({ ...scenario, seed }));
    assert.equal(linesOf(await command(0, ...draw)), JSON.parse(JSON.stringify(cells)));
    for (const name of ["drops.jsonl", "drops.npz", "drops.mat"]) {
      await command(0, ...draw, "--out", join(scratch.path, name));
      const results = linesOf(await command(0, "batch", join(scratch.path, name), "--workers", "1"));
      assert.equal(
        results.map(({ value }) => value),
        cells.map((cell) => solver.solve(cell).value),
        name,
      );
    }
  }
});

test("a batch needs a drop, a format that holds one, and its terms", async () => {
  assert.match((await command(2, "generate", "--drops", "0")).stderr, "--drops");
  assert.match(
    (await command(2, "generate", "--drops", "2", "--out", join(scratch.path, "a.csv"))).stderr,
    ".jsonl, .npz or .mat",
  );
  assert.match((await command(2, "batch", "test/fixtures/arrays/numpy.npz")).stderr, 'has no "terms"');
});

test.run();
