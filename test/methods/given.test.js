// Solves from a given assignment or allocation.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { generate, InputError } from "../../bindings/index.js";
import { soakCell } from "../../bindings/soak/cross-check.js";
import { randomVariant, times } from "../support/random-cells.js";
import { assertClose, solveChecked, solver } from "../support/solving.js";

const cell = generate({ seed: 1 });

test("owner keeps the assignment, and the optimum's own gives the optimum back", () => {
  let compared = 0;
  for (let seed = 0; seed < 30; seed++) {
    const drop = generate({ seed });
    const best = solver.solve(drop, { method: "exact" });
    if (!best.allocation) continue;
    const kept = solveChecked(drop, { method: "exact", owner: Int32Array.from(best.allocation.owner, (i) => i ?? -1) });
    assert.equal([kept.status, kept.allocation.owner], ["optimal", best.allocation.owner], `seed ${seed}`);
    assertClose(kept.value, best.value, 1.1e-3, `seed ${seed}`);
    compared++;
  }
  assert.ok(compared >= 20);
});

test("an assignment that starves a pair is proved infeasible, and admit leaves that pair out", () => {
  const owner = solver.solve(cell).allocation.owner.map((i) => (i === 2 ? null : i));
  const { status, reasons } = solveChecked(cell, { owner });
  assert.equal([status, reasons[0].index], ["infeasible", 2]);
  assert.match(reasons[0].message, "in this assignment");
  assert.equal(solveChecked(cell, { owner, admit: true }).allocation.unserved, [2]);
});

test("a feasible start is never beaten downwards, even with no time, and any other start does no harm", () => {
  for (let seed = 0; seed < 200; seed++) {
    const variant = randomVariant(seed);
    const best = solver.solve(variant, { method: "exact", gap: 0.005 });
    if (!best.allocation) continue;
    for (const timeLimit of [undefined, 0]) {
      assert.ok(solveChecked(variant, { start: best.allocation, timeLimit }, seed).value >= best.value, `seed ${seed}`);
    }
    const wild = {
      ...best.allocation,
      cellularPower: best.allocation.cellularPower.map(() => -1),
      split: best.allocation.split.map(() => 0),
    };
    const { value, upperBound } = solveChecked(variant, { start: wild }, seed);
    assert.ok(value >= 0.95 * best.value && upperBound >= best.value * (1 - 1e-7), `seed ${seed}`);
  }
  const best = solver.solve(cell, { method: "exact" });
  assert.ok(solveChecked(cell, { method: "gcra", start: best.allocation }).value >= best.value);
});

test("a bad owner or start, or one that the method cannot take, is refused by name", () => {
  const { allocation } = solver.solve(cell);
  for (const [options, field] of [
    [{ owner: [0, 1] }, "options.owner"],
    [{ owner: times(30, () => 5) }, "options.owner[0]"],
    [{ owner: allocation.owner, method: "gcra" }, "options.owner"],
    [{ start: { ...allocation, split: [1] } }, "options.start.split"],
    [{ start: allocation, method: "pbsa" }, "options.start"],
  ]) {
    assert.throws(
      () => solver.solve(cell, options),
      (error) => error instanceof InputError && error.field === field,
    );
  }
});

test("a progress report can give the result so far", () => {
  const seen = [];
  const { value } = solver.solve(cell, {
    method: "exact",
    onProgress: (progress) => void seen.push([progress.value, progress.best()]),
  });
  for (const [reported, best] of seen.filter(([reported]) => reported !== null)) {
    assertClose(best.value, reported, 1e-9);
    assert.ok(solver.evaluate(cell, best.allocation).feasible);
    // The first allocation comes before the first bound.
    assert.ok(best.upperBound === null || best.upperBound >= value);
  }
  assert.ok(seen.at(-1)[1].upperBound >= value);
  assert.is(seen.at(-1)[1].value, value);
});

test("owner keeps a sub-link on power levels, though its power would buy more on the pair's other channel", () => {
  const instance = soakCell(153198);
  const owner = [2, 0, 1, 1, 0];
  const released = solveChecked(instance, { method: "exact", owner, release: true });
  assert.equal(released.allocation.owner, owner.with(1, null));
  for (const method of ["local", "dual", "exact"]) {
    const kept = solveChecked(instance, { method, owner });
    assert.equal(kept.allocation.owner, owner, method);
    assert.ok(kept.value < 0.9 * released.value, method);
  }
});

test("with release, an assigned sub-link stays unused where it cannot meet its floor, and the bound is for the subsets", () => {
  const instance = generate({ seed: 1, pairCount: 2, cellularCount: 4, pairs: { minRate: 0, minHarvest: 0 } });
  instance.gains.cellularToPair[2][0] = 1;
  instance.cellular.minPower = 1;
  const owner = [0, 1, 0, null];
  assert.is(solveChecked(instance, { owner }).status, "infeasible");
  const released = solveChecked(instance, { owner, release: true, method: "exact" });
  const subsets = times(8, (bits) => owner.map((i, j) => ((bits >> j) & 1 ? i : null)));
  const best = Math.max(
    ...subsets.map((subset) => solveChecked(instance, { owner: subset, method: "exact" }).value ?? 0),
  );
  assert.equal(
    released.allocation.owner.map((i, j) => i === null || (j !== 2 && i === owner[j])),
    [true, true, true, true],
  );
  assert.ok(best > 0 && released.upperBound >= best && released.value >= 0.999 * best);
  const matrix = [
    [1, 0, 1, 0],
    [0, 1, 0, 0],
  ];
  assert.equal(solveChecked(instance, { owner: matrix, release: true, method: "exact" }), released);
});

test.run();
