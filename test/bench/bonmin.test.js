import { generate, loadSolver } from "swipt-d2d";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { findBonmin } from "../../bench/bonmin/index.js";
import { unless } from "../support/requirements.js";

const bonmin = findBonmin();
const withBonmin = unless(bonmin.missing, test);
const small = (changes) => generate({ pairCount: 2, cellularCount: 4, pairs: { minHarvest: 1e-4 }, ...changes });

withBonmin("Bonmin's answers pass the evaluator, between the best one-channel answer and the bound", async () => {
  const solver = await loadSolver();
  for (const changes of [{}, { fading: { perChannel: true } }, { pairs: { minHarvest: 0 } }]) {
    const instance = small(changes);
    const { allocation, status } = bonmin.solve(instance, { timeLimit: 60 });
    const { feasible, sumRate } = solver.evaluate(instance, allocation);
    assert.is(status, "converged");
    assert.ok(feasible);
    assert.ok(sumRate > solver.solve(instance, { method: "one-to-one" }).sumRate);
    assert.ok(sumRate <= solver.solve(instance).upperBound);
  }
});

withBonmin("Bonmin gives no allocation for a demand out of reach", () => {
  const { allocation, status } = bonmin.solve(small({ pairs: { minHarvest: 1 } }));
  assert.equal({ allocation, status }, { allocation: null, status: "not-found" });
});

test.run();
