import { test } from "uvu";
import * as assert from "uvu/assert";
import { generate, OBJECTIVES } from "../../bindings/index.js";
import { parseInstance } from "../../bindings/input/instance.js";
import { drawOwners } from "../../bindings/methods/random-owners.js";
import { stream, times } from "../support/random-cells.js";
import { afterCalls, assertClose, assertConsistent, solveChecked } from "../support/solving.js";

const BASELINES = ["greedy", "random-sharing"];
const macro = (keys) =>
  generate({ preset: "macro", pairCount: 20, cellularCount: 10, pairsPerChannel: "any", ...keys });
const sum = (values) => values.reduce((a, b) => a + b, 0);

test("on 20 pairs and 10 channels both find an allocation, and greedy is close to local", () => {
  for (let seed = 1; seed <= 4; seed++) {
    const [best, greedy, random] = ["local", ...BASELINES].map(
      (method) => solveChecked(macro({ seed }), { method }).value,
    );
    assert.ok(greedy > 0.9 * best && random > 0.4 * best && random < greedy, `seed ${seed}: ${[best, greedy, random]}`);
  }
});

test("both take every kind of instance, and stay under its bound", () => {
  const small = { pairCount: 4, cellularCount: 6 };
  const cells = [
    ...OBJECTIVES.map((objective) => macro({ ...small, objective })),
    ...[1, 2].map((pairsPerChannel) => macro({ ...small, pairsPerChannel })),
    macro({ ...small, pairs: { minChannels: 4, maxChannels: 5, minLinkRate: 0 } }),
    macro({ ...small, pairs: { powerLevels: [0.001, 0.01, 0.1] } }),
    ...["power-splitting", "time-switching"].map((receiver) =>
      generate({ ...small, pairsPerChannel: 2, pairs: { receiver, minHarvest: 1e-4 } }),
    ),
    generate({ preset: "adhoc", pairCount: 5, channelCount: 3 }),
  ];
  cells.forEach((cell, k) => {
    const dual = solveChecked(cell);
    for (const method of BASELINES) {
      const result = solveChecked(cell, { method, bound: true }, `cell ${k}`);
      assert.ok(result.value > (method === "greedy" ? 0.7 * dual.value : 0), `cell ${k}, ${method}: ${result.value}`);
      assertConsistent([dual, result], Math.max(dual.value, result.value), `cell ${k}`);
    }
  });
});

test("greedy takes the links that a plain greedy rule takes", () => {
  for (let seed = 0; seed < 10; seed++) {
    const random = stream(seed);
    const g = times(8, (k) => times(8, (i) => (k === i ? random.decades(2, 4) : random.decades(-1, 2))));
    const rate = (on) => sum(on.map((i) => Math.log2(1 + g[i][i] / (1 + sum(on.map((k) => (k === i ? 0 : g[k][i])))))));
    let on = [];
    while (on.length < 3) {
      const sets = times(8, (i) => i).flatMap((i) => (on.includes(i) ? [] : [[...on, i]]));
      on = sets.reduce((best, set) => (rate(set) > rate(best) ? set : best));
    }
    const instance = { bandwidth: 1, noise: 1, pairsPerChannel: 3, pairs: { maxPower: 1 }, gains: { pairToPair: g } };
    const { allocation, value } = solveChecked(instance, { method: "greedy" });
    assert.ok(
      allocation.power.every(([power], i) => power === 0 || on.includes(i)),
      `seed ${seed}`,
    );
    assert.ok(value >= rate(on) * (1 - 1e-6), `seed ${seed}`);
  }
});

test("greedy serves a needy pair before a stronger one", () => {
  const pairToPair = [
    [1000, 1],
    [1, 3],
  ];
  const instance = {
    bandwidth: 1,
    noise: 1,
    pairsPerChannel: 1,
    pairs: { maxPower: 1, minRate: [0, 1] },
    gains: { pairToPair },
  };
  assertClose(solveChecked(instance, { method: "greedy" }).value, 2, 1e-6);
});

test("random-sharing draws within the limits, and uses only what it drew", () => {
  for (const [pairsPerChannel, maxChannels, links] of [
    ["any", 10, 100],
    ["any", 2, 40],
    [3, 10, 30],
  ]) {
    const cell = macro({ pairsPerChannel, pairs: { maxChannels, minRate: 0 } });
    const problem = parseInstance(cell);
    const draw = (seed) =>
      drawOwners(
        problem,
        times(20, () => true),
        seed,
      );
    const owners = draw(3);
    const counts = times(20, (i) => owners.filter((pairs) => pairs.has(i)).length);
    assert.is(sum(counts), links);
    assert.ok(counts.every((count) => count >= 1 && count <= Math.min(5, maxChannels)));
    assert.ok(owners.every(({ size }) => size <= problem.pairsPerChannel));
    assert.not.equal(draw(4), owners);
    const { power } = solveChecked(cell, { method: "random-sharing", seed: 3 }).allocation;
    assert.ok(power.every((row, i) => row.every((p, j) => p === 0 || owners[j].has(i))));
  }
});

test("greedy stops when asked, while it still chooses", () => {
  const cell = macro({ pairCount: 50, cellularCount: 200 });
  assert.is(solveChecked(cell, { method: "greedy", onProgress: afterCalls(10) }).stopReason, "stopped");
});

test.run();
