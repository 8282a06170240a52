// The time that `exact` takes to prove 0.1%, in ordinary cells and where pairs are many for the channels.
import { generate, type Result, type Scenario, type Solver } from "swipt-d2d";
import { loadWarmSolver } from "./drops.js";
import { mean, meanTime, medianTime, quantile, timed, type Timed } from "./measure.js";
import { type Part, type Settings, target } from "./part.js";

const TIME_LIMIT = 2;
const [PAPER_DROPS, DROPS_A_CROWDED_CELL] = [400, 40];

const CROWDED: Record<string, Scenario> = {
  "urban, 10 x 10": { preset: "urban", pairCount: 10, cellularCount: 10, pairs: { minRate: "0.5 Mbit/s" } },
  "paper, 10 x 30": { pairCount: 10, cellularCount: 30 },
  "urban, 20 x 40": { preset: "urban", pairCount: 20, cellularCount: 40 },
  "tight floors, 5 x 30": { pairs: { minRate: "1.4 Mbit/s", minHarvest: "3 mW" } },
};

/** For the plot of the share of drops solved against time. */
export interface Curve {
  cell: string;
  drops: number;
  /** Of the drops that were proved, in rising order. */
  milliseconds: number[];
}

export interface Proofs extends Part {
  curves: Curve[];
  timeLimit: number;
}

type Run = Record<"exact" | "dual", Timed<Result>>;

/** Drops that `dual` proves infeasible are passed over, as they would only flatter the times. */
function runsOf(solver: Solver, scenario: Scenario, seed: number, count: number): Run[] {
  const runs: Run[] = [];
  for (let k = 0; runs.length < count; k++) {
    const drop = generate({ ...scenario, seed: seed + k });
    const dual = timed(() => solver.solve(drop));
    if (dual.result.status === "infeasible") continue;
    runs.push({ dual, exact: timed(() => solver.solve(drop, { method: "exact", timeLimit: TIME_LIMIT })) });
  }
  return runs;
}

const isProved = ({ exact }: Run): boolean => ["optimal", "infeasible"].includes(exact.result.status);
const exactTimes = (runs: Run[]): number[] => runs.map(({ exact }) => exact.milliseconds);

function summarise(cell: string, runs: Run[]) {
  const exact = runs.map((run) => run.exact);
  const shares = runs.flatMap(({ dual, exact: { result } }) =>
    result.value ? [(100 * (dual.result.value ?? 0)) / result.value] : [],
  );
  return {
    cell,
    drops: runs.length,
    provedPercent: (100 * runs.filter(isProved).length) / runs.length,
    medianMs: medianTime(exact),
    meanMs: meanTime(exact),
    ninetiethMs: quantile(exactTimes(runs), 0.9),
    dualMedianMs: medianTime(runs.map(({ dual }) => dual)),
    dualMeanPercent: mean(shares),
    dualWorstPercent: Math.min(...shares),
  };
}

export async function benchProofs({ seed, quick }: Settings): Promise<Proofs> {
  const solver = await loadWarmSolver(quick);
  runsOf(solver, {}, 0, quick ? 0 : 50);
  const run = (scenario: Scenario, count: number): Run[] => runsOf(solver, scenario, seed, quick ? 1 : count);
  const paper = { cell: "paper, 5 x 30", runs: run({}, PAPER_DROPS) };
  const crowded = Object.entries(CROWDED).map(([cell, each]) => ({ cell, runs: run(each, DROPS_A_CROWDED_CELL) }));
  const allCrowded = summarise(
    "the crowded cells together",
    crowded.flatMap(({ runs }) => runs),
  );
  return {
    title: `Time to a proved 0.1% by exact, within ${TIME_LIMIT} s; dual's percentages are of exact's rate`,
    rows: [...[paper, ...crowded].map(({ cell, runs }) => summarise(cell, runs)), allCrowded],
    targets: [target("crowded drops that exact proves, in percent", allCrowded.provedPercent, ">=", 97)],
    timeLimit: TIME_LIMIT,
    curves: [paper, ...crowded].map(({ cell, runs }) => ({
      cell,
      drops: runs.length,
      milliseconds: exactTimes(runs.filter(isProved)).sort((a, b) => a - b),
    })),
  };
}
