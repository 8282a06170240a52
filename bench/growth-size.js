// One row of the growth table.
import { generate, loadSolver } from "swipt-d2d";
import { median, timed } from "./measure.js";
import { peakMiB } from "./peak-memory.js";

const { pairCount, cellularCount, drops, seed } = JSON.parse(process.argv[2]);
const solver = await loadSolver();
const solve = (instance) => solver.solve(instance, { admit: true });
for (let k = 0; k < 500; k++) solve(generate({ seed: k }));
for (let k = 0; k < 5; k++) solve(generate({ seed: k, pairCount: 30, cellularCount: 300 }));

const runs = Array.from({ length: drops }, (_, k) => {
  if (pairCount >= 200) globalThis.gc();
  const instance = generate({ pairCount, cellularCount, seed: seed + k });
  const { result, milliseconds } = timed(() => solve(instance));
  return { milliseconds, gap: result.gap ?? 1 };
});
const medianMs = median(runs.map(({ milliseconds }) => milliseconds));
const row = {
  cell: `${pairCount} x ${cellularCount}`,
  drops,
  medianMs,
  nsPerLink: (1e6 * medianMs) / (pairCount * cellularCount),
  medianGapPercent: 100 * median(runs.map(({ gap }) => gap)),
  worstGapPercent: 100 * Math.max(...runs.map(({ gap }) => gap)),
  peakMiB: peakMiB(),
};
console.log(JSON.stringify(row));
