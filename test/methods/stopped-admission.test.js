import { test } from "uvu";
import * as assert from "uvu/assert";
import { parseInstance } from "../../bindings/input/instance.js";
import { generate } from "../../bindings/index.js";
import { salvage } from "../../bindings/methods/salvage.js";
import { randomNetwork, times } from "../support/random-cells.js";
import { afterCalls, solveChecked, solver } from "../support/solving.js";

const links = (pairCount, minRate, channelCount = 1) =>
  generate({ preset: "adhoc", pairCount, channelCount, seed: 1, pairs: { minRate } });
const servedBy = ({ allocation, pairRates }) => (allocation ? pairRates.length - allocation.unserved.length : -1);

function assertExplained(cell, { allocation, reasons }, what) {
  assert.ok(solver.evaluate(cell, allocation).feasible, what);
  assert.equal([...new Set(reasons.map(({ index }) => index))], allocation.unserved, what);
}

test("2000 links with floors stop at the report that asks for it, with many of them served", () => {
  const cell = links(2000, 1e6);
  let calls = 0;
  const result = solver.solve(cell, { admit: true, onProgress: () => ++calls < 10 });
  assert.equal([calls, result.stopReason, result.status, result.upperBound], [10, "stopped", "feasible", null]);
  assertExplained(cell, result);
  assert.ok(servedBy(result) >= 500, `${servedBy(result)} are served`);
  const timed = solver.solve(cell, { admit: true, timeLimit: 1e-9 });
  assert.equal([timed.stopReason, timed.iterations.admissions], ["time-limit", 1]);
  assert.ok(servedBy(timed) >= 500 && servedBy(timed) <= servedBy(result));
});

test("the best so far explains each pair that it leaves out, and neither it nor the result ever falls back", () => {
  const crowded = generate({ seed: 1, cellularCount: 3, pairs: { minHarvest: "0.01 mW" } });
  const cells = [
    links(60, 15e6),
    links(20, 60e6, 3),
    { ...crowded, pairsPerChannel: "any" },
    generate({ seed: 2, pairCount: 20, cellularCount: 25, pairs: { minRate: 1.2e6 } }),
    ...times(40, randomNetwork),
  ];
  let partial = 0;
  for (const [k, cell] of cells.entries()) {
    for (const method of ["local", "dual", "exact"]) {
      const what = `cell ${k}, ${method}`;
      const seen = [];
      const onProgress = ({ best }) => seen.push(best()) < (k < 4 ? 20 : 2);
      const result = solveChecked(cell, { method, admit: true, onProgress }, what);
      if (result.stopReason === "stopped") seen.push(result);
      seen.forEach((now, n) => {
        if (now.allocation) assertExplained(cell, now, what);
        if (now !== result) assert.ok(now.status !== "optimal" && now.upperBound === null, what);
        if (n > 0) assert.ok((servedBy(now) - servedBy(seen[n - 1]) || now.value - seen[n - 1].value) >= 0, what);
      });
      if (seen[0]?.allocation?.unserved.length > 0) partial++;
    }
  }
  assert.ok(partial >= 20, `${partial}`);
});

test("local admits pairs on shared channels, and looking at the best so far does not change its result", () => {
  const cell = links(60, 15e6);
  const result = solveChecked(cell, { method: "local", admit: true });
  assertExplained(cell, result);
  assert.ok(servedBy(result) >= 38);
  assert.equal(solver.solve(cell, { method: "local", admit: true, onProgress: ({ best }) => void best() }), result);
});

test("a stopped admission keeps to the caller's assignment", () => {
  const cell = links(60, 40e6, 2);
  const owner = times(60, (i) => [i % 2, 1 - (i % 2)]);
  const { allocation } = solveChecked(cell, { owner, admit: true, onProgress: afterCalls(1) });
  assert.ok(allocation.unserved.length > 0 && allocation.unserved.length < 60);
  assert.equal(
    allocation.power.map((row) => row.map((power) => Number(power > 0))),
    owner.map((row, i) => (allocation.unserved.includes(i) ? [0, 0] : row)),
  );
});

test("a pair that is silenced takes its energy away, and a number that is not finite spoils only its own pair", () => {
  const problem = parseInstance({
    bandwidth: 1,
    noise: 1,
    pairs: { maxPower: 1, minRate: [5, 0.1, 1, 1], minHarvest: [0, 10, 0, 0] },
    harvester: { model: "linear", efficiency: 1 },
    gains: {
      pairToPair: [
        [1, 30, 0, 0],
        [0, 10, 0, 0],
        [0, 0, 3, 0],
        [0, 0, 0, 3],
      ],
    },
  });
  const subLinks = [1, 1, 1, NaN].map((power, pair) => ({ pair, channel: 0, power }));
  const run = { problem, options: {}, served: times(4, () => true) };
  const { allocation, measurement } = salvage(run, { subLinks, cellularPower: [], split: [1, 0.5, NaN, 1] });
  assert.equal([allocation.unserved, measurement.value], [[0, 1, 3], 2]);
});

test.run();
