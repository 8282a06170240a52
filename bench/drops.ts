import { generate, type GeneratedInstance, loadSolver, type Scenario, type Solver } from "swipt-d2d";

export const dropsOf = (scenario: Scenario, seed: number, count: number): GeneratedInstance[] =>
  Array.from({ length: count }, (_, k) => generate({ ...scenario, seed: seed + k }));

export const sizeOf = ({ pairCount = 5, cellularCount = 30 }: Scenario): string => `${pairCount} x ${cellularCount}`;

/** A solver whose code V8 has had time to optimise. */
export async function loadWarmSolver(quick: boolean): Promise<Solver> {
  const solver = await loadSolver();
  if (quick) return solver;
  for (const drop of dropsOf({}, 0, 500)) solver.solve(drop, { admit: true });
  for (const drop of dropsOf({ pairCount: 30, cellularCount: 300 }, 0, 5)) solver.solve(drop, { admit: true });
  return solver;
}
