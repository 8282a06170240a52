import { test } from "uvu";
import * as assert from "uvu/assert";
import { generate, METHODS } from "../../bindings/index.js";
import { times } from "../support/random-cells.js";
import { assertClose, solveChecked, solver } from "../support/solving.js";

/** The cell with only these pairs in it. */
function only({ gains, ...rest }, kept) {
  const pick = (list) => kept.map((i) => list[i]);
  const { pair, cellular, pairToBase, cellularToPair, pairToPair } = gains;
  return {
    ...rest,
    positions: undefined,
    gains: {
      pair: pick(pair),
      cellular,
      pairToBase: pick(pairToBase),
      cellularToPair: cellularToPair.map(pick),
      pairToPair: pick(pairToPair).map(pick),
    },
  };
}

test("admit serves the largest set, and the best of that size, as solving every subset does", () => {
  let conflicts = 0;
  for (let seed = 0; seed < 40; seed++) {
    const cell = generate({ seed, pairCount: 4, cellularCount: 5, pairs: { minRate: 1.2e6, minHarvest: 1e-4 } });
    const [best] = times(15, (mask) => times(4, (i) => i).filter((i) => (mask + 1) & (1 << i)))
      .map((kept) => ({ size: kept.length, rate: solver.solve(only(cell, kept), { method: "exact" }).sumRate }))
      .filter(({ rate }) => rate !== null)
      .concat({ size: 0, rate: 0 })
      .sort((a, b) => b.size - a.size || b.rate - a.rate);
    for (const [method, tolerance] of [
      ["exact", 2e-3],
      ["dual", 0.02],
    ]) {
      const { allocation, sumRate, status, reasons } = solveChecked(cell, { method, admit: true }, seed);
      assert.is(4 - allocation.unserved.length, best.size, `seed ${seed}`);
      assertClose(sumRate, best.rate, tolerance, `seed ${seed}`);
      assert.equal([...new Set(reasons.map(({ index }) => index))], allocation.unserved);
      if (method === "exact") assert.is(status, "optimal", `seed ${seed}`);
      if (reasons.some(({ attainable }) => attainable === null)) conflicts++;
    }
  }
  assert.ok(conflicts >= 20);
});

test("every method leaves out a pair in a deep fade, and evaluate waives its demands", () => {
  const cell = generate({ seed: 1, pairCount: 3, cellularCount: 9, pairs: { minRate: 3e5, minHarvest: 1e-4 } });
  cell.gains.pair[1] = 1e-9;
  for (const method of METHODS) {
    const { allocation } = solveChecked(cell, { method, admit: true });
    // A random assignment may starve another pair too.
    assert.equal(
      method.startsWith("random") ? allocation.unserved.filter((i) => i === 1) : allocation.unserved,
      [1],
      method,
    );
    assert.ok(solver.evaluate(cell, allocation).feasible);
    assert.not.ok(solver.evaluate(cell, { ...allocation, unserved: [] }).feasible);
  }
});

test("no admission helps a user who misses its own floor", () => {
  const cell = generate({ seed: 1 });
  cell.gains.cellular[0] = 0;
  assert.is(solveChecked(cell, { admit: true }).status, "infeasible");
});

test("a large cell is solved to 1%, and only pairs that are hopeless alone are left out", () => {
  for (const [pairCount, seed] of [
    [50, 1],
    [50, 2],
    [100, 2],
    [100, 13],
    [100, 23],
    [100, 30],
    [100, 40],
    [100, 71],
  ]) {
    const { gap, reasons } = solveChecked(generate({ seed, pairCount, cellularCount: 10 * pairCount }), {
      admit: true,
    });
    assert.ok(
      gap <= 0.01 && reasons.every(({ attainable, asked }) => attainable !== null && attainable < asked),
      `seed ${seed}`,
    );
  }
});

test("pairs that can reach their floors only on their best channels get them", () => {
  for (const [pairCount, seed, weakPairs] of [
    [50, 131, 8],
    [50, 150, 8],
    [50, 165, 8],
    [100, 7, 2],
  ]) {
    const cell = generate({ seed, pairCount, cellularCount: 10 * pairCount });
    for (let i = 0; i < weakPairs; i++) {
      const snr = 5 + 10 * (((7 * seed + 13 * i) * 0.618034) % 1);
      cell.gains.pair[i] = (snr * cell.noise) / cell.pairs.maxPower;
    }
    const { reasons } = solveChecked(cell, { admit: true }, seed);
    const unproved = reasons.filter(({ attainable }) => attainable === null);
    assert.equal(unproved, [], `seed ${seed}`);
  }
});

test("with more pairs than channels, nearly every channel serves a pair", () => {
  const { allocation } = solveChecked(generate({ seed: 2, pairCount: 50, cellularCount: 40 }), { admit: true });
  assert.ok(50 - allocation.unserved.length >= 38);
});

test.run();
