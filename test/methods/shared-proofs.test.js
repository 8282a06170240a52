import { test } from "uvu";
import * as assert from "uvu/assert";
import { matrices, searchSharedPowers, valueAtBestSplits } from "../support/plain.js";
import { randomNetwork, stream } from "../support/random-cells.js";
import { afterCalls, assertClose, assertConsistent, solveChecked } from "../support/solving.js";

const sizeOf = ({ gains, channelCount }) => [gains.pair.length, channelCount ?? gains.cellular.length];
const fits = ({ pairsPerChannel }, reuse) =>
  pairsPerChannel === "any" || reuse[0].every((_, j) => reuse.filter((row) => row[j]).length <= pairsPerChannel);

test("with power levels, exact finds what trying all of them finds, and proves infeasible what none can serve", () => {
  const verdicts = { optimal: 0, infeasible: 0 };
  for (let seed = 0; verdicts.optimal < 50; seed++) {
    const cell = randomNetwork(seed, { mostPairs: 3, mostUsers: 3 });
    const levels = cell.pairs.powerLevels;
    const [pairCount, channelCount] = sizeOf(cell);
    if (!levels || (levels.length + 1) ** (pairCount * channelCount) > 81) continue;
    if (cell.cellular) cell.cellular.minPower = cell.cellular.maxPower;
    const all = [...matrices(pairCount, channelCount, [0, ...levels])];
    const best = Math.max(...all.map((power) => valueAtBestSplits(cell, power, cell.cellular?.maxPower ?? [])));
    const result = solveChecked(cell, { method: "exact", gap: 1e-5 }, seed);
    assertConsistent([result], best, `seed ${seed}`);
    if (best === -Infinity) assert.is(result.status, "infeasible", `seed ${seed}`);
    else assertClose(result.value, best, 1.1e-5, `seed ${seed}`);
    verdicts[result.status]++;
  }
  assert.ok(verdicts.infeasible >= 15, JSON.stringify(verdicts));
});

test("on shared channels, a random search over every assignment beats no bound, whole or of one assignment", () => {
  const near = {};
  for (let seed = 0; seed < 350; seed++) {
    const cell = randomNetwork(seed, { mostPairs: 3, mostUsers: 2 });
    const [pairCount, channelCount] = sizeOf(cell);
    if (pairCount * channelCount > 4) continue;
    const random = stream(seed);
    const owners = [...matrices(pairCount, channelCount, [0, 1])].filter((reuse) => fits(cell, reuse));
    const values = owners.map((reuse) => searchSharedPowers(cell, reuse, random));
    const reached = Math.max(...values);
    const solveBy = (options) => solveChecked(cell, { gap: 1e-4, onProgress: afterCalls(30), ...options }, seed);
    const results = [solveBy({ method: "dual" }), solveBy({ method: "exact" })];
    assertConsistent(results, reached, `seed ${seed}`);
    const k = random.whole(0, owners.length - 1);
    const owner = owners[k].map((row) => row.map(Boolean));
    const subsets = values.filter((_, n) => owners[n].every((row, i) => row.every((on, j) => !on || owner[i][j])));
    assertConsistent([solveBy({ method: "exact", owner })], values[k], `seed ${seed}, assignment ${k}`);
    assertConsistent(
      [solveBy({ method: "exact", owner, release: true })],
      Math.max(...subsets),
      `seed ${seed}, released`,
    );
    if (reached > 0.99 * results[1].upperBound) near[cell.objective] = (near[cell.objective] ?? 0) + 1;
  }
  assert.ok(Object.values(near).filter((count) => count >= 10).length === 4, JSON.stringify(near));
});

test("wherever a search on shared channels is stopped, its bound holds what a longer one finds", () => {
  let branched = 0;
  for (let seed = 0; seed < 100; seed++) {
    const cell = randomNetwork(seed, { mostPairs: 5, mostUsers: 5 });
    const results = [1, 2, 4, 30].map((calls) =>
      solveChecked(cell, { method: "exact", onProgress: afterCalls(calls) }, seed),
    );
    assertConsistent(results, Math.max(...results.map(({ value }) => value ?? -Infinity)), `seed ${seed}`);
    if (results[3].iterations.nodes > 5) branched++;
  }
  assert.ok(branched >= 10, `only ${branched} cells were divided`);
});

test("exact divides the split of a pair without weight, whose floors depend on it", () => {
  const cell = {
    bandwidth: 88e3,
    noise: 5.7e-12,
    pairsPerChannel: "any",
    harvester: { model: "linear", efficiency: 0.5 },
    pairs: {
      ...{ maxPower: [0.15, 0.2], minRate: [0, 225e3], minLinkRate: [19e3, 290e3], minHarvest: [3.5e-9, 1e-9] },
      ...{ weight: [1, 0], receiver: "time-switching" },
    },
    cellular: { maxPower: 0.3, minRate: 1.7e6, noise: 1e-12 },
    gains: {
      ...{ pair: [1.3e-6, 4.5e-7], cellular: [1.7e-5], pairToBase: [0, 0], cellularToPair: [[1.1e-9, 6.4e-10]] },
      pairToPair: [
        [0, 2e-9],
        [2e-9, 0],
      ],
    },
  };
  assert.is(solveChecked(cell, { method: "exact" }).status, "optimal");
});

test.run();
