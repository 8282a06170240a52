import { test } from "uvu";
import * as assert from "uvu/assert";
import { generate } from "../../bindings/index.js";
import { assertClose, solveChecked, solver } from "../support/solving.js";

const total = (counts) => counts.reduce((sum, count) => sum + count);
const countsOf = ({ owner, split }) => split.map((_, i) => owner.filter((each) => each === i).length);

test("each step adds one channel, and neither a step nor an SCA round lowers the true rate", () => {
  let roundsCompared = 0;
  for (let seed = 1; seed <= 24; seed++) {
    const instance = generate({ seed, cellularCount: 20, pairs: { minHarvest: 5e-4 } });
    const { trace, sumRate, allocation } = solveChecked(instance, { method: "gcra", trace: true });
    if (!allocation) continue;
    trace.forEach((step, n) => {
      assert.is(total(step.counts), 5 + n);
      if (n > 0)
        assert.ok(step.sumRate >= trace[n - 1].sumRate && step.counts[step.pair] > trace[n - 1].counts[step.pair]);
      step.rounds.slice(1).forEach(({ objective }, k) => {
        assert.ok(objective >= step.rounds[k].objective, `seed ${seed}, step ${n}`);
        roundsCompared++;
      });
    });
    assert.ok(sumRate >= trace.at(-1).sumRate * (1 - 1e-9));
  }
  assert.ok(roundsCompared >= 30);
});

test("where one channel each is too few, the first steps hand out channels until the demands are met", () => {
  const { trace, allocation } = solveChecked(generate({ seed: 1, pairs: { minRate: 1.4e6 } }), {
    method: "gcra",
    trace: true,
  });
  assert.is(trace[0].sumRate, null);
  assert.ok(allocation);
});

test("SCA-OA alone gives each pair the count asked, and too few channels are not-found, never infeasible", () => {
  const counts = [4, 3, 5, 2, 6];
  const { allocation, method, upperBound } = solveChecked(generate({ seed: 1 }), { counts });
  assert.equal([countsOf(allocation), method, upperBound], [counts, "gcra", null]);
  assert.is(
    solveChecked(generate({ seed: 1, pairs: { minRate: 1.4e6 } }), { counts: [1, 1, 1, 1, 1] }).status,
    "not-found",
  );
});

test("counts that do not fit the cell or the method are refused", () => {
  const cell = generate({ seed: 1 });
  assert.throws(() => solver.solve(cell, { counts: [1, 2] }), /options.counts: has 2 counts for 5 pairs/);
  assert.throws(() => solver.solve(cell, { counts: [9, 9, 9, 9, 9] }), /45 channels, and the cell has 30/);
  assert.throws(() => solver.solve(cell, { method: "dual", counts: [1, 1, 1, 1, 1] }), /is for the method gcra/);
});

test("on request, gcra's result carries the root's bound", () => {
  const cell = generate({ preset: "urban", seed: 3 });
  assertClose(solveChecked(cell, { method: "gcra", bound: true }).upperBound, solver.solve(cell).upperBound, 1e-12);
});

test.run();
