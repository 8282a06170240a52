import { generate, loadSolver } from "swipt-d2d";
import { loadAsyncSolver } from "swipt-d2d/async";

const instance = generate({ preset: "paper", seed: 1 });

function show({ method, status, sumRate }) {
  document.getElementById(method).value = `${status}, ${(sumRate / 1e6).toFixed(2)} Mbit/s`;
}

const solver = await loadSolver();
show(solver.solve(instance));

const worker = await loadAsyncSolver();
show(await worker.solve(instance, { method: "exact", timeLimit: 30 }));
worker.close();
