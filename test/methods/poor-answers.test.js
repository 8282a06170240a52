// Kinds of cells on which a search easily ends with nothing, or with far too little.
import { readFileSync } from "node:fs";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { generate } from "../../bindings/index.js";
import { times } from "../support/random-cells.js";
import { afterCalls, assertClose, solveChecked, solver } from "../support/solving.js";

const STAGES = ["local", "dual", "exact"];
const fixture = (name) => JSON.parse(readFileSync(`test/fixtures/poor-answers/${name}.json`, "utf8"));
const briefly = (cell, method, what) => solveChecked(cell, { method, onProgress: afterCalls(400) }, what);

test("a link that meets its floor only at full power is served", () => {
  const cell = fixture("only-just-feasible");
  for (const method of STAGES) assert.ok(solveChecked(cell, { method }).allocation, method);
});

test("a cell whose floors need every place on its channels is solved", () => {
  const cell = fixture("tight-sharing");
  assert.ok(solver.evaluate(cell, fixture("tight-sharing.allocation")).feasible);
  assert.ok(solveChecked(cell).allocation);
});

test("six levels give at least what two of them give", () => {
  const { value } = solveChecked(fixture("six-levels"));
  assert.ok(value >= 2.57e6, `${value}`);
});

test("a cell with harvest floors and few places is solved with 3 pairs a channel, and with more", () => {
  const cell = generate({ preset: "urban", pairCount: 10, cellularCount: 4, seed: 7 });
  for (const pairsPerChannel of [3, 4, "any"])
    assert.ok(solveChecked({ ...cell, pairsPerChannel }).allocation, `${pairsPerChannel} a channel`);
});

/** Each link in turn sends at full power on the one channel where it hears and causes the least interference. */
function greedyColouring({ gains: { pairToPair }, pairs, channelCount }) {
  const gain = (from, to, j) => pairToPair[from][to][j] ?? pairToPair[from][to];
  const members = times(channelCount, () => []);
  return times(pairToPair.length, (i) => {
    const harm = members.map((others, j) =>
      others.reduce((sum, k) => sum + gain(k, i, j) / gain(i, i, j) + gain(i, k, j) / gain(k, k, j), 0),
    );
    const best = harm.indexOf(Math.min(...harm));
    members[best].push(i);
    return times(channelCount, (j) => (j === best ? pairs.maxPower : 0));
  });
}

test("max-min on 4 channels has at least a greedy colouring's value", () => {
  for (const [seed, pairCount] of [10, 20, 30, 50, 50].entries()) {
    const cell = { ...generate({ preset: "adhoc", pairCount, channelCount: 4, seed }), objective: "max-min" };
    const coloured = solver.evaluate(cell, { power: greedyColouring(cell) });
    assert.ok(coloured.feasible && coloured.value > 0);
    for (const method of ["local", "dual"]) {
      const { value } = briefly(cell, method);
      assert.ok(value >= coloured.value, `seed ${seed}, ${method}: ${value} against ${coloured.value}`);
    }
  }
});

test("a large macro cell with any sharing is solved", () => {
  const cell = generate({ preset: "macro", pairCount: 50, cellularCount: 25, pairsPerChannel: "any", seed: 4 });
  for (const method of ["local", "dual"]) assert.ok(briefly(cell, method).allocation, method);
});

test("a link that buys nothing gets 0 W from every optimiser, at the value of the cell without it", () => {
  const padded = fixture("padded-power");
  const pairToPair = padded.gains.pairToPair;
  const bare = { ...padded, gains: { pairToPair: pairToPair.slice(0, 2).map((row) => row.slice(0, 2)) } };
  const weightless = { gains: { pairToPair: pairToPair.with(2, [0, 0, 1]) } };
  for (const [kind, keys, pairs, methods] of [
    ["shared", {}, {}, [...STAGES, "greedy", "wmmse", "fp"]],
    ["shared, 2 channels", { channelCount: 2 }, {}, [...STAGES, "greedy", "wmmse", "fp"]],
    ["one pair a channel", { pairsPerChannel: 1, channelCount: 3 }, {}, [...STAGES, "gcra"]],
    ["levels", {}, { powerLevels: [0.5, 1] }, [...STAGES, "greedy"]],
  ]) {
    for (const method of methods) {
      const { value } = solveChecked({ ...bare, ...keys, pairs: { ...bare.pairs, ...pairs } }, { method });
      for (const [cause, own, weight] of [
        ["no gain", {}, 1],
        ["no weight", weightless, [1, 1, 0]],
      ]) {
        const what = `${kind}, ${cause}, ${method}`;
        const cell = { ...padded, ...keys, ...own, pairs: { ...padded.pairs, ...pairs, weight } };
        const result = solveChecked(cell, { method }, what);
        const { power, owner, pairPower } = result.allocation;
        assert.is(Math.max(0, ...(power?.[2] ?? pairPower.filter((_, j) => owner[j] === 2))), 0, what);
        assertClose(result.value, value, 1e-6, what);
      }
    }
  }
});

test.run();
