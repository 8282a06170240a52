import { test } from "uvu";
import * as assert from "uvu/assert";
import { generate, METHODS, SolverError } from "../../bindings/index.js";
import { loadProbe, solveWatched } from "../support/probe.js";
import { randomCell } from "../support/random-cells.js";
import { solver } from "../support/solving.js";

const cell = generate({ seed: 1 });

test("a trap becomes a SolverError, and the next solve is as if it had not happened", async () => {
  const core = await loadProbe();
  const before = solveWatched(core, cell, {}, {});
  assert.throws(
    () => solveWatched(core, cell, {}, { boundRoot: core.kernel.trap }),
    (error) => error instanceof SolverError && error.cause instanceof WebAssembly.RuntimeError,
  );
  assert.equal(solveWatched(core, cell, {}, {}), before);
});

test("solves reuse the same memory: the heap ends where it did, thousands of solves later", async () => {
  const core = await loadProbe();
  const heapEnd = () => (solveWatched(core, cell, {}, {}), core.kernel.reserve(0));
  const first = heapEnd();
  for (let seed = 0; seed < 2000; seed++) solveWatched(core, randomCell(seed), {}, {});
  assert.is(heapEnd(), first);
});

test("a result does not depend on what the solver did before, and the instance is not changed", () => {
  const small = generate({ seed: 2, pairCount: 3, cellularCount: 9, pairs: { minHarvest: 2e-4 } });
  const copy = structuredClone(small);
  for (const method of METHODS) {
    const first = solver.solve(small, { method });
    solver.solve(generate({ seed: 3, pairCount: 30, cellularCount: 101 }), { admit: true });
    solver.solve(randomCell(7), { method: "gcra" });
    assert.ok(first.allocation, method);
    assert.equal(solver.solve(small, { method }), first);
  }
  assert.equal(small, copy);
});

test("an error in onProgress reaches the caller, as does a solve from inside it, and the solver goes on working", () => {
  const before = solver.solve(cell);
  const fail = () => {
    throw new RangeError("mine");
  };
  assert.throws(() => solver.solve(cell, { onProgress: fail }), "mine");
  assert.throws(() => solver.solve(cell, { onProgress: () => solver.solve(cell) }), /inside onProgress/);
  assert.equal(solver.solve(cell), before);
});

test.run();
