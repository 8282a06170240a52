// The core has one noise, so each pair's own reaches it only through the scale of what that pair hears.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { packGains } from "../../bindings/core/packing.js";
import { parseInstance } from "../../bindings/input/instance.js";
import { generate } from "../../bindings/scenario/generate.js";
import { tinyCell } from "../support/export.js";
import { assertNear, smallInstance } from "../support/input.js";
import { assertConsistent, solveChecked, solver } from "../support/solving.js";

test("each link is scored at its own noise", () => {
  const pairToPair = [
    [0.9, 0.2],
    [0.1, 0.7],
  ];
  const links = { bandwidth: 1, noise: 1, pairs: { maxPower: 1, noise: [0.1, 0.3] }, gains: { pairToPair } };
  assertNear(
    solver.solve(links, { method: "full-power" }).sumRate,
    Math.log2(1 + 0.9 / 0.2) + Math.log2(1 + 0.7 / 0.5),
  );
});

test("where every pair has its own noise, the cell's changes no optimum", () => {
  let solved = 0;
  for (const kind of ["noises", "switching noises", "shared noises", "links noises", "levels noises"]) {
    for (let seed = 1; seed <= 6; seed++) {
      const cell = tinyCell(kind, seed, { mostPairs: 2, mostUsers: 2 });
      if (cell.cellular) cell.cellular.noise ??= cell.noise;
      const results = [1, 1e3].map((by) => solveChecked({ ...cell, noise: by * cell.noise }, {}, `${kind} ${seed}`));
      assertConsistent(results, Math.max(...results.map(({ value }) => value ?? -Infinity)), `${kind} ${seed}`);
      if (results[0].value > 0) solved++;
    }
  }
  assert.ok(solved >= 10, `only ${solved} have a value`);
});

test("gains for each channel are scaled by their receiver", () => {
  const scenario = { preset: "adhoc", pairCount: 3, channelCount: 2, side: 100, fading: { perChannel: true } };
  const cell = generate({ ...scenario, pairs: { noise: ["-100 dBm", "-40 dBm", "-70 dBm"] } });
  const { value, upperBound } = solveChecked(cell, { method: "exact", gap: 0.01 });
  assert.ok(value <= upperBound && value >= 0.99 * upperBound);
  assert.equal(cell.gains, generate(scenario).gains);
});

test("a harvest out of reach is told in watts, whatever the pair's noise", () => {
  const reasonsAt = (noise) =>
    solver.solve(
      smallInstance({ "pairs.minHarvest": 1, "pairs.minRate": 0, "pairs.minLinkRate": 0, "pairs.noise": noise }),
    ).reasons;
  const messages = (noise) => reasonsAt(noise).map(({ message }) => message);
  assert.match(messages()[0], /can harvest at most/);
  assert.equal(messages([1e-7, 1e-12]), messages());
});

test("without the key, no gain is copied", () => {
  const problem = parseInstance(smallInstance());
  assert.is(packGains(problem)[0], problem.gains.pair);
});

test.run();
