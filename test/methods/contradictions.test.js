import { test } from "uvu";
import * as assert from "uvu/assert";
import { generate, SolverError } from "../../bindings/index.js";
import { loadProbe, solveWatched } from "../support/probe.js";
import { solveChecked, solver } from "../support/solving.js";

const core = await loadProbe();
const cell = generate({ seed: 1 });
const shared = {
  ...generate({ seed: 1, pairCount: 2, cellularCount: 8, pairs: { minHarvest: 1e-4 } }),
  pairsPerChannel: 2,
};
const links = generate({ preset: "adhoc", pairCount: 6, seed: 1 });
const isContradiction = (pattern) => (error) => error instanceof SolverError && pattern.test(error.message);

test("a bound under the solver's own answer is an error, in the result and in a report of progress", () => {
  const halved = { bound: () => core.kernel.bound() / 2 };
  for (const [instance, options] of [
    [cell, {}],
    [cell, { method: "exact" }],
    [cell, { method: "gcra", bound: true }],
    [shared, {}],
    [shared, { method: "pbsa", bound: true }],
    [links, {}],
  ]) {
    assert.ok(solveWatched(core, instance, options, {}).upperBound > 0);
    assert.throws(() => solveWatched(core, instance, options, halved), isContradiction(/proved the bound/));
  }
  const onProgress = ({ upperBound, value }) => assert.ok(!value || !upperBound || upperBound > value);
  const options = { method: "exact", gap: 1e-5, onProgress };
  assert.throws(() => solveWatched(core, cell, options, halved), isContradiction(/proved the bound/));
});

test("a proof that no allocation exists is an error beside one that was found, or given", () => {
  const denied = isContradiction(/that no allocation exists/);
  assert.throws(() => solveWatched(core, cell, {}, { bound: () => -Infinity }), denied);
  const start = solver.solve({ ...cell, pairs: { ...cell.pairs, minLinkRate: 0.11e6, minRate: 0.61e6 } }).allocation;
  assert.throws(() => solveWatched(core, cell, { start }, { presolve: () => 0 }), denied);
});

test("an incumbent that the evaluator rejects is an error that names the constraint", () => {
  const doubled = (problem) => {
    const allocation = core.readAllocation(problem);
    return { ...allocation, subLinks: allocation.subLinks.map((link) => ({ ...link, power: 2 * link.power })) };
  };
  const faulty = Object.create(core, { readAllocation: { value: doubled } });
  assert.throws(() => solveWatched(faulty, cell, {}, {}), isContradiction(/its allocation breaks maxPower of pair/));
});

test("a start that meets a cap only within the evaluator's tolerance contradicts no proof", () => {
  const one = { bandwidth: 1, noise: 1, pairs: { maxPower: 1, minRate: 1 + 3e-7 }, gains: { pairToPair: [[1]] } };
  const start = { power: [[1 + 9e-7]] };
  assert.ok(solver.evaluate(one, start).feasible);
  assert.is(solveChecked(one, { start }).status, "infeasible");
});

test("a method that does not share says so once, and a margin for outage is not called what was asked", () => {
  const crowded = generate({ preset: "macro", pairCount: 20, cellularCount: 10, pairsPerChannel: "any", seed: 1 });
  const { status, reasons } = solveChecked(crowded, { method: "pbsa" });
  assert.equal([status, reasons.length, reasons[0].attainable], ["not-found", 1, null]);
  assert.match(reasons[0].message, "the method pbsa does not let pairs share a channel");
  const pairs = { maxPower: 1, minChannels: 1, minSinr: "5 dB", maxOutage: 0.001 };
  assert.is(
    solveChecked({ bandwidth: 1e6, noise: 1, pairs, gains: { pairToPair: [[100]] } }).reasons[0].message,
    "pair 0 can reach a mean SINR of at most 20 dB on any one link; it needs 35 dB to hold an SINR of 5 dB with an outage probability of at most 0.001",
  );
});

test.run();
