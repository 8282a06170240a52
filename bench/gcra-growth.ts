// How GCRA's time grows with the cell, beside dual on the same drops.
import { generate, type GeneratedInstance, type Scenario, type Solver } from "swipt-d2d";
import { loadWarmSolver, sizeOf } from "./drops.js";
import { inTurns, mean, medianTime, timed } from "./measure.js";
import { type Part, type Settings, target } from "./part.js";

const TIME_LIMIT = 60;
const SEEDS_TO_TRY = 200;

const SIZES = [
  { scenario: {}, drops: 31 },
  { scenario: { pairCount: 10, cellularCount: 80 }, drops: 7 },
  { scenario: { pairCount: 20, cellularCount: 200 }, drops: 3 },
  { scenario: { pairCount: 50, cellularCount: 500 }, drops: 1 },
];

/** The first drops in which `dual` serves every pair. */
function feasibleDrops(solver: Solver, scenario: Scenario, seed: number, count: number): GeneratedInstance[] {
  const drops: GeneratedInstance[] = [];
  for (let k = 0; k < SEEDS_TO_TRY && drops.length < count; k++) {
    const drop = generate({ ...scenario, seed: seed + k });
    if (solver.solve(drop).allocation) drops.push(drop);
  }
  return drops;
}

function measure(solver: Solver, scenario: Scenario, seed: number, count: number) {
  const drops = feasibleDrops(solver, scenario, seed, count);
  const { gcra, dual } = inTurns({ gcra: "gcra", dual: "dual" } as const, drops.length, (method, k) =>
    timed(() => solver.solve(drops[k], { method, timeLimit: TIME_LIMIT })),
  );
  return {
    cell: sizeOf(scenario),
    drops: drops.length,
    timedOut: gcra.filter(({ result }) => result.stopReason === "time-limit").length,
    medianMs: medianTime(gcra),
    timeOverDual: medianTime(gcra) / medianTime(dual),
    meanPercentOfDual: 100 * mean(gcra.map(({ result }, k) => (result.sumRate ?? 0) / Number(dual[k].result.sumRate))),
  };
}

export async function benchGcraGrowth({ seed, quick }: Settings): Promise<Part> {
  const solver = await loadWarmSolver(quick);
  measure(solver, {}, 0, quick ? 0 : 5);
  const sizes = quick ? [{ scenario: {}, drops: 1 }] : SIZES;
  const rows = sizes.map(({ scenario, drops }) => measure(solver, scenario, seed, drops));
  const largest = rows[rows.length - 1];
  return {
    title: `Growth of gcra on feasible paper drops, with a limit of ${TIME_LIMIT} s`,
    rows,
    targets: [target(`gcra's rate at ${largest.cell}, in percent of dual's`, largest.meanPercentOfDual, ">=", 98)],
  };
}
