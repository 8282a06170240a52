import { test } from "uvu";
import * as assert from "uvu/assert";
import { needsSharedSolver } from "../../bindings/core/solvers.js";
import { generate } from "../../bindings/index.js";
import { parseInstance } from "../../bindings/input/instance.js";
import { OBJECTIVES } from "../../bindings/problem/instance.js";
import { HUGE } from "../../bindings/soak/paper-sizes.js";
import { plantedCell } from "../../bindings/soak/planted-cell.js";
import { randomCell, randomNetwork, randomVariant, times } from "../support/random-cells.js";
import { afterCalls, solveChecked, solver } from "../support/solving.js";

/** The core and the evaluator round differently. */
const ROUNDING = 1e-9;

const boundOf = ({ status, upperBound }) => (status === "infeasible" ? -Infinity : (upperBound ?? Infinity));

/** `exact` runs for `dual`'s number of reports, and `more`. */
function assertOrdered(cell, more, what) {
  let reports = 0;
  const results = [
    solveChecked(cell, { method: "local", bound: true }, what),
    solveChecked(cell, { method: "dual", onProgress: () => void reports++ }, what),
  ];
  results.push(solveChecked(cell, { method: "exact", onProgress: afterCalls(reports + more) }, what));
  for (const k of [1, 2]) {
    const [before, after] = results.slice(k - 1);
    const where = `${what}, ${after.method} after ${before.method}`;
    assert.ok(
      (after.value ?? -1) >= (before.value ?? -2) * (1 - ROUNDING),
      `${where}: ${after.value} < ${before.value}`,
    );
    const [lower, higher] = [boundOf(after), boundOf(before)];
    assert.ok(lower <= higher * (1 + ROUNDING), `${where}: the bound ${lower} > ${higher}`);
  }
}

test("on small cells of both solvers, no stage has a lower value or a higher bound than the one before", () => {
  const solvers = new Set();
  for (const draw of [randomCell, randomVariant, randomNetwork]) {
    for (let seed = 0; seed < 40; seed++) {
      const cell = draw(seed);
      solvers.add(needsSharedSolver(parseInstance(cell)));
      assertOrdered(cell, 20, `${draw.name} ${seed}`);
    }
  }
  assert.is(solvers.size, 2);
});

test("nor on shared macro cells, wherever exact is stopped once it has come as far as dual", () => {
  for (const [seed, more] of [
    [1, 1],
    [2, 10],
    [3, 40],
  ]) {
    const cell = generate({ preset: "macro", pairCount: 20, cellularCount: 10, pairsPerChannel: "any", seed });
    assertOrdered(cell, more, `seed ${seed}`);
  }
});

test("local finds an allocation in planted cells, with every objective, receiver and limit, and on levels", () => {
  const tally = new Map();
  for (const { cell, size } of times(150, plantedCell)) {
    if (size.scenario.pairCount >= HUGE) continue;
    const { status, allocation } = solveChecked(cell, { method: "local", onProgress: afterCalls(100) }, size.name);
    assert.is.not(status, "infeasible", cell.description);
    const limits = ["powerLevels", "minChannels", "maxChannels", "minSinr", "split"].filter((key) => cell.pairs[key]);
    const receivers = cell.harvester ? new Set([cell.pairs.receiver ?? "power-splitting"].flat()) : [];
    for (const kind of ["all", cell.objective, ...limits, ...receivers])
      tally.set(kind, [...(tally.get(kind) ?? []), allocation !== null]);
  }
  assert.is(tally.size, 1 + OBJECTIVES.length + 5 + 2);
  for (const [kind, solved] of tally) {
    const share = solved.filter(Boolean).length / solved.length;
    assert.ok(share >= (kind === "all" ? 0.9 : 0.75), `${kind}: ${share}`);
  }
});

test("a result's value is the evaluator's to the last digit, in whatever order the core holds a channel's links", () => {
  for (const cell of [plantedCell(19).cell, ...times(10, (seed) => generate({ preset: "adhoc", seed }))]) {
    const { allocation, value } = solver.solve(cell, { onProgress: afterCalls(100) });
    assert.is(solver.evaluate(cell, allocation).value, value);
  }
});

test.run();
