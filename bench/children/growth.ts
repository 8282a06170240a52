// Prints the time and the gap of `dual` on each drop of one size.
import { generate } from "swipt-d2d";
import { loadWarmSolver } from "../drops.js";
import type { GrowthTask } from "../growth.js";
import { timed } from "../measure.js";

const { pairCount, cellularCount, drops, seed, quick } = JSON.parse(process.argv[2]) as GrowthTask;
const solver = await loadWarmSolver(quick);

const runs = Array.from({ length: drops }, (_, k) => {
  if (pairCount >= 200) globalThis.gc?.();
  const instance = generate({ pairCount, cellularCount, seed: seed + k });
  const { result, milliseconds } = timed(() => solver.solve(instance, { admit: true }));
  return { milliseconds, gap: result.gap ?? 1 };
});
console.log(JSON.stringify(runs));
