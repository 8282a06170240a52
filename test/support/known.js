// A solver on the build in test/assembly/known, which checks each proof against the best solution known for the cell.
import { readFileSync } from "node:fs";
import { Core } from "../../bindings/core/core.js";
import { packAllocation, valueUnit } from "../../bindings/core/packing.js";
import { parseInstance } from "../../bindings/input/instance.js";
import { toLinks } from "../../bindings/problem/allocation.js";
import { evaluate } from "../../bindings/problem/evaluate.js";
import { solverOn } from "../../bindings/solver.js";
import { solveBriefly } from "../../bindings/soak/cross-check.js";
import { compileCached } from "../../scripts/compile-assembly.js";

export const KNOWN_ENTRY = "test/assembly/known/index.ts";
/** The proofs ease every floor by ten times this share, so they cover an allocation that misses one by no more. */
const STRICT_TOLERANCE = 1e-12;
/** An answer may miss a floor by less than this share, so the answer to floors raised by it misses none. */
const FLOOR_MARGIN = 1e-6;
const FLOORS = ["minRate", "minLinkRate", "minSinr", "minHarvest"];

export class Violation extends Error {
  name = "Violation";
}

function withRaisedFloors(cell) {
  const raise = (floor) =>
    Array.isArray(floor) ? floor.map(raise) : typeof floor === "number" ? floor * (1 + FLOOR_MARGIN) : floor;
  const raised = (limits) =>
    limits &&
    Object.fromEntries(
      Object.entries(limits).map(([key, limit]) => [key, FLOORS.includes(key) ? raise(limit) : limit]),
    );
  return { ...cell, pairs: raised(cell.pairs), cellular: raised(cell.cellular) };
}

/** The best of the allocations that are feasible with no tolerance to speak of, or undefined. */
function bestWitness(problem, allocations) {
  const measured = allocations.map((links) => ({ links, ...evaluate(problem, links, STRICT_TOLERANCE) }));
  return measured.filter(({ feasible }) => feasible).sort((a, b) => b.value - a.value)[0];
}

/** The core, which is given a witness for each problem that it loads. A method may load a narrower one than the cell's. */
function checking(core, allocations) {
  const { know, takeViolation } = core.module.arrays;
  const checked = (problem, keepGoing, work) =>
    core.with(problem, keepGoing, () => {
      const witness = bestWitness(problem, allocations);
      if (witness) know(packAllocation(problem, witness.links), witness.value / valueUnit(problem));
      try {
        return work();
      } catch (error) {
        const violation = takeViolation();
        throw violation ? new Violation(violation) : error;
      }
    });
  return Object.create(core, { with: { value: checked } });
}

/** `entry` is KNOWN_ENTRY, or a module that exports all that it does. */
export async function loadCheckingSolver(entry, binary, flags = []) {
  await compileCached(entry, binary, flags);
  const core = await Core.load(readFileSync(binary));
  const { checkKinds, checkName, checksMade } = core.module.arrays;
  const unchecked = solverOn(core);
  const [allocations, solved] = [new WeakMap(), new WeakSet()];

  function learn(cell, allocation) {
    if (allocation && !allocation.unserved?.length)
      allocations.set(cell, [...(allocations.get(cell) ?? []), toLinks(allocation)]);
  }

  const solverFor = (cell) => solverOn(checking(core, allocations.get(cell) ?? []));

  /** A cell's first solve looks for a good witness. It is itself checked against what is known before, such as a plant. */
  function solveFirst(cell) {
    if (solved.has(cell)) return;
    solved.add(cell);
    learn(cell, solveBriefly(solverFor(cell), withRaisedFloors(cell), { method: "exact" }).allocation);
  }

  return {
    ...unchecked,
    kernel: core.kernel,
    unchecked,
    learn,
    /** The value of the cell's best witness, or undefined. */
    knownValue(cell) {
      solveFirst(cell);
      return bestWitness(parseInstance(cell), allocations.get(cell) ?? [])?.value;
    },
    /** Throws a Violation that names the check which failed. */
    solve(cell, options) {
      solveFirst(cell);
      const result = solverFor(cell).solve(cell, options);
      learn(cell, result.allocation);
      return result;
    },
    /** How many checks of each name have been made. */
    counts: () =>
      Object.fromEntries(Array.from({ length: checkKinds() }, (_, k) => [checkName(k), checksMade(k)]).sort()),
  };
}
