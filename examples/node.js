// Solves a cell, then proves the answer in a worker while this thread stays free. Run: node examples/node.js
import { generate, loadSolver } from "swipt-d2d";
import { loadAsyncSolver } from "swipt-d2d/async";

const instance = generate({ preset: "paper", seed: 1 });
const mbits = (rate) => `${(rate / 1e6).toFixed(2)} Mbit/s`;

const solver = await loadSolver();
const quick = solver.solve(instance);
console.log(`dual: ${quick.status}, ${mbits(quick.sumRate)}, at most ${mbits(quick.upperBound)}`);

const worker = await loadAsyncSolver();
const proved = await worker.solve(instance, {
  method: "exact",
  signal: AbortSignal.timeout(30_000),
  onProgress({ gap }) {
    if (gap !== null) console.log(`  gap ${(100 * gap).toFixed(2)}%`);
  },
});
console.log(`exact: ${proved.status}, ${mbits(proved.sumRate)}`);
