import loadHighs from "highs";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { generate } from "../../bindings/index.js";
import { outerApproximation } from "../../bindings/methods/outer-approximation.js";
import { assignments } from "../support/plain.js";
import { masterAsLp, readMaster, visitMasters } from "../support/master.js";
import { loadProbe, withInstance } from "../support/probe.js";
import { times } from "../support/random-cells.js";
import { assertClose } from "../support/solving.js";

const [core, highs] = [await loadProbe(), await loadHighs()];

const solveByHighs = (master) => highs.solve(masterAsLp(master), { mip_rel_gap: 0, mip_feasibility_tolerance: 1e-9 });
const countOf = (owner, i) => owner.filter((each) => each === i).length;
const cutAt = (cut, used) => used.reduce((sum, c) => sum + cut[c + 1], cut[0]);

/** The least of the cuts at the master's assignment, which must keep the counts and use only allowed links. */
function chosenValue(kernel, { links, cuts, least, most, total }) {
  const used = [...links.keys()].filter((c) => kernel.masterOwner(links[c].channel) === links[c].pair);
  const owner = used.map((c) => links[c].pair);
  assert.is(used.length, total);
  least.forEach((count, i) => assert.ok(countOf(owner, i) >= count && countOf(owner, i) <= most[i]));
  return Math.min(...cuts.map((cut) => cutAt(cut, used)));
}

test("on masters from real solves, the optimum is HiGHS's, and a search that is cut short still bounds it", () => {
  const { kernel } = core;
  let branched = 0;
  for (const scenario of [{ seed: 1 }, { seed: 2, pairs: { minHarvest: 3e-3 } }, { preset: "urban", seed: 3 }]) {
    visitMasters(core, generate({ ...scenario, cellularCount: 20 }), 4, (master, optimum) => {
      const theirs = solveByHighs(master);
      if (theirs.Status === "Infeasible") return assert.is(optimum(), -Infinity);
      const best = theirs.ObjectiveValue;
      assert.ok(kernel.solveMaster(-Infinity, 0.01, 3) >= best - 1e-6 * Math.abs(best));
      const before = kernel.masterNodes();
      assertClose(optimum(), best, 1e-6);
      assertClose(chosenValue(kernel, master), best, 1e-6);
      if (kernel.masterNodes() > before + 3) branched++;
    });
  }
  assert.ok(branched >= 10, `only ${branched} masters needed branching`);
});

test("a master that holds the links in use keeps them, and has HiGHS's optimum too", () => {
  let compared = 0;
  const instance = generate({ seed: 7270, pairs: { minRate: 1.4e6, minHarvest: 3e-3 } });
  visitMasters(core, instance, 3, (master, optimum) => {
    if (!master.held.includes(true)) return;
    const theirs = solveByHighs(master);
    if (theirs.Status === "Infeasible") return assert.is(optimum(), -Infinity);
    assertClose(optimum(), theirs.ObjectiveValue, 1e-6);
    master.held.forEach((isHeld, j) => assert.ok(!isHeld || core.kernel.masterOwner(j) >= 0));
    compared++;
  });
  assert.ok(compared >= 5, `only ${compared} masters held their links`);
});

/** The NLP's value for every assignment that the master allows. */
function enumerate(kernel, { links, least, most, total }, channelCount) {
  const linkOf = (i, j) => links.findIndex(({ pair, channel }) => pair === i && channel === j);
  return [...assignments(least.length, channelCount)]
    .filter((owner) => countOf(owner, null) === channelCount - total)
    .filter((owner) => least.every((count, i) => countOf(owner, i) >= count && countOf(owner, i) <= most[i]))
    .map((owner) => ({ owner, used: owner.flatMap((i, j) => (i === null ? [] : [linkOf(i, j)])) }))
    .filter(({ used }) => !used.includes(-1))
    .map(({ owner, used }) => {
      owner.forEach((i, j) => kernel.setMasterOwner(j, i ?? -1));
      return { used, value: kernel.solveNlp(true) };
    });
}

const LIMITS = [
  {},
  {},
  { pairs: { weight: [0.2, 3] } },
  { pairs: { antennaNoise: 2e-6 } },
  { pairs: { split: [0.6, null] } },
  { cellular: { minPower: 0.1 } },
  { cellular: { minPower: [4, 0, 0.03, 4, 1], maxPower: 4 } },
];
/** With these seeds, a link in use sits at a floor of 0.5 Mbit/s, and so the cuts price the unused links' floors. */
const AT_FLOOR = [1, 34, 41, 45, 62, 115, 121, 136, 181];
const CASES = [
  ...times(90, (seed) => [seed, LIMITS[seed % LIMITS.length]]),
  ...AT_FLOOR.map((seed) => [seed, { pairs: { minLinkRate: 5e5 } }]),
];

test("outer approximation finds the convexified optimum that enumeration does, and no cut removes a solution", () => {
  let compared = 0;
  for (const [seed, limits] of CASES) {
    const counts = [1 + (seed % 2), 2];
    const pairs = { minRate: 3e5, minHarvest: 2e-5 * 2 ** (seed % 5) };
    const scenario = { seed, pairCount: 2, cellularCount: 5, cellular: limits.cellular ?? {} };
    withInstance(core, generate({ ...scenario, pairs: { ...pairs, ...limits.pairs } }), (kernel) => {
      if (!kernel.presolve()) return;
      kernel.startLayer();
      // With these counts, or as in a step of GCRA, with one more for either pair.
      const more = seed % 3 === 0 ? 0 : 1;
      counts.forEach((count, i) => kernel.limitCount(i, count, count + more));
      kernel.setTotal(counts[0] + counts[1] + more);
      kernel.convexify();
      kernel.addFirstCut();
      const nlp = { solve: () => kernel.solveNlp(true), keep() {} };
      const master = { addCut: () => kernel.addCut() === 1, solve: (cutoff) => kernel.solveMaster(cutoff, 0, 1e9) };
      const history = outerApproximation(nlp, master, -Infinity, -Infinity, 1e-5);
      const milp = readMaster(kernel, 2, 5);
      const all = enumerate(kernel, milp, 5).filter(({ value }) => value > 0);
      if (all.length === 0) return;
      const best = Math.max(...all.map(({ value }) => value));
      for (const { lower, upper } of history)
        assert.ok(lower <= best * (1 + 1e-5) && upper >= best * (1 - 1e-5), `seed ${seed}`);
      for (const { used, value } of all) {
        for (const cut of milp.cuts) assert.ok(cutAt(cut, used) >= value * (1 - 1e-6), `seed ${seed}`);
      }
      const { lower, upper } = history.at(-1);
      if (upper > lower * (1 + 1e-4)) return;
      assertClose(lower, best, 1e-4, `seed ${seed}`);
      compared++;
    });
  }
  assert.ok(compared >= 45, `only ${compared} cases were compared`);
});

test.run();
