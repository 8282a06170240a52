import { test } from "uvu";
import * as assert from "uvu/assert";
import { SolverError } from "../../bindings/core/solver-error.js";
import { BOUND_TOLERANCE } from "../../bindings/methods/contradiction.js";
import { soakCell, solveBriefly } from "../../bindings/soak/cross-check.js";
import { KINDS } from "../../bindings/soak/kinds.js";
import { plant } from "../../bindings/soak/planted-cell.js";
import { Violation } from "../support/known.js";
import { FAULTS, loadFaultySolver } from "../support/planted-faults.js";
import { randomNetwork, stream, times } from "../support/random-cells.js";

const solver = await loadFaultySolver();
const EXACT = { method: "exact" };

/** Links alone on one channel, whose cross gains are about `coupling` times the noise. */
function links(seed, count, coupling, objective = "sum-rate") {
  const { decades } = stream(seed);
  const pairToPair = times(count, (from) => times(count, (to) => (from === to ? 0 : coupling * decades(-1, 1))));
  return {
    objective,
    bandwidth: 1,
    noise: 1,
    channelCount: 1,
    pairsPerChannel: "any",
    pairs: { maxPower: 1 },
    gains: { pair: times(count, () => decades(1, 3)), pairToPair },
  };
}

const PLANTS = new Map(
  times(100, (seed) => {
    const scenario = { pairCount: 2, cellularCount: 4, pairsPerChannel: 1 };
    const size = { name: "2 x 4", presets: ["paper", "urban"], scenario };
    const { cell, allocation } = plant(stream(seed), seed, size, { tightness: 0.99, hasLevels: false });
    return [cell, allocation];
  }),
);

/** A planted cell is solved anew, so that its plant, which is far from the optimum, is the first witness. */
function solveChecked(cell) {
  const solved = PLANTS.has(cell) ? { ...cell } : cell;
  solver.learn(solved, PLANTS.get(cell));
  solveBriefly(solver, solved, EXACT);
}

const CELLS = {
  planted: [...PLANTS.keys()],
  small: times(600, (seed) => (seed % 2 ? randomNetwork(seed) : soakCell(seed / 2))),
  /** So few links are on that the search assumes one to be at its cap. */
  crowded: times(20, (seed) => links(seed, 9, 300)),
  /** More links than the tree searches, which hardly hear each other. So the clusters' bound is tight. */
  apart: times(10, (seed) => links(seed, 30, 1e-9)),
  level: times(20, (seed) => links(seed, 2 + (seed % 5) * 10, seed % 2 ? 1 : 1e-3, "max-min")),
};

const SEARCH_CHECKS = ["root", "bound", "narrowing", "reduction", "branching"];
const CHECKS = Object.entries({
  presolve: ["feasibility", "sub-links", "counts", "splits", "rates", "ceiling", "least value"],
  exclusive: SEARCH_CHECKS,
  shared: SEARCH_CHECKS,
  channel: [...SEARCH_CHECKS, "dominance"],
  cluster: ["relaxation"],
  status: ["bound"],
}).flatMap(([proof, checks]) => checks.map((check) => `${proof}: ${check}`));

const checksMade = () => Object.values(solver.counts()).reduce((sum, count) => sum + count, 0);

/** The message of the check that fails, or "". A fault may also make the solver contradict itself. */
function violationOn(cell) {
  try {
    solveChecked(cell);
  } catch (error) {
    if (error instanceof Violation) return error.message;
    if (!(error instanceof SolverError)) throw error;
  }
  return "";
}

/** Whether the result is one that the soak would accept, even knowing the best value. */
function looksSound(cell) {
  try {
    const { status, upperBound } = solveBriefly(solver.unchecked, cell, EXACT);
    return status !== "infeasible" && upperBound >= solver.knownValue(cell) * (1 - BOUND_TOLERANCE);
  } catch (error) {
    if (error instanceof SolverError) return false;
    throw error;
  }
}

test("no presolve, reduction or bound loses a known solution, and each is checked often", () => {
  const failures = [];
  for (const [name, cells] of Object.entries(CELLS)) {
    cells.forEach((cell, k) => {
      try {
        solveChecked(cell);
      } catch (error) {
        failures.push(`${name} ${k}: ${error}`);
      }
    });
  }
  assert.equal(failures, []);
  const counts = solver.counts();
  assert.equal(Object.keys(counts), CHECKS.toSorted());
  for (const name of CHECKS) assert.ok(counts[name] >= 50, `${name} was checked ${counts[name]} times`);
});

test("a planted cell's proofs are checked, under every method that the soak runs", () => {
  const before = checksMade();
  assert.equal(KINDS.planted().check(solver, 3), []);
  assert.ok(checksMade() > before + 20);
});

test("a restricted solve is not held to the solution, and a solution that misses a floor is no witness", () => {
  const cell = links(0, 3, 1);

  const checksBy = (work) => {
    const before = checksMade();
    work();
    return checksMade() - before;
  };
  const owner = [[true], [false], [false]];
  assert.ok(checksBy(() => solver.solve(cell)) > 0);
  assert.is(
    checksBy(() => solver.solve(cell, { owner })),
    0,
  );

  const alone = links(0, 1, 1);
  const best = solver.solve(alone);
  const demanding = { ...alone, pairs: { maxPower: 1, minRate: best.value * (1 + 1e-8) } };
  solver.learn(demanding, best.allocation);
  assert.ok(solver.evaluate(demanding, best.allocation).feasible);
  assert.is(solver.knownValue(demanding), undefined);
});

for (const fault of FAULTS) {
  test(`a fault in ${fault.name} is caught by "${fault.caughtBy}", where the result does not show it`, () => {
    const isCaught = (cell) =>
      solver.knownValue(cell) !== undefined &&
      solver.withFault(fault, () => violationOn(cell).startsWith(`${fault.caughtBy}: `) && looksSound(cell));
    const cell = CELLS[fault.cells].find(isCaught);
    assert.ok(cell, "no cell shows it");
    assert.is(violationOn(cell), "");
  });
}

test.run();
