// A copy of the checking build with a fault in each proof. All are off until `plant` turns one on.
import { cpSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { KNOWN_ENTRY, loadCheckingSolver } from "./known.js";

/** The path is part of the key under which the build is cached. */
const FOLDER = "build/planted-faults";

/**
 * In `file` of assembly/, the expression `right` becomes `right` times `factor`. The check `caughtBy` must notice it on one
 * of the `cells`, which name a list in known.test.js.
 */
const fault = (name, file, right, factor, caughtBy, cells = "small") => ({
  name,
  file,
  right,
  factor,
  caughtBy,
  cells,
});

// prettier-ignore
export const FAULTS = [
  fault("the presolve's usable sub-links", "decomposition/pair-alone.ts", "GENEROUS * sinr", 0.5, "presolve: sub-links", "planted"),
  fault("the presolve's least split", "decomposition/presolve.ts", "e / (most - e)", 1 + 1e-7, "presolve: splits"),
  fault("the presolve's largest split", "decomposition/presolve.ts", "larger(pair.noise, pair.bestGain)", 1e-16, "presolve: splits"),
  fault("the presolve's count", "decomposition/pair-alone.ts", "smaller(2, most)", 1.5, "presolve: counts", "planted"),
  fault("the presolve's rates", "decomposition/pair-alone.ts", "logOnePlus(bestGain / most[i])", 1 - 1e-7, "presolve: rates"),
  fault("the exclusive bound", "exclusive/proof/bound.ts", "objective.valueOf(score, multipliers)", 1 - 1e-7, "exclusive: bound"),
  fault("its fixing of owners", "exclusive/proof/reduction.ts", "larger(0, -net[n])", 4, "exclusive: reduction"),
  fault("its reduction of splits", "exclusive/proof/reduction.ts", "-lead", 0.5, "exclusive: reduction"),
  fault("the shared propagation at the root", "shared/proof/propagation.ts", "network.leastSplit(i, this.mostInput[i])", 1 + 1e-7, "shared: root"),
  fault("the shared propagation at a node", "shared/proof/propagation.ts", "left + domain.low(j)[i]", 1 - 1e-4, "shared: narrowing"),
  fault("the Lagrangian of branch-and-price", "shared/proof/lagrangian.ts", "this.objective.valueOf(score, prices)", 1 - 1e-7, "shared: bound"),
  fault("its branching", "shared/search/branching.ts", "larger(domain.low(j)[k], this.best.at)", 1.2, "shared: branching"),
  fault("a channel's bound", "shared/channel/sinr-bound.ts", "this.lagrangian() + rise", 1 - 1e-7, "channel: bound"),
  fault("its reduction", "shared/channel/sinr-bound.ts", "needed / this.channel.weight[k]", 1.001, "channel: reduction"),
  fault("its tightening", "shared/channel/sinr-domain.ts", "(channel.own[k] * p) / (EASED * disturbance)", 1 - 1e-7, "channel: narrowing"),
  fault("a cluster's data", "shared/channel/channel.ts", "whole.noise[k]", 1 + 1e-6, "cluster: relaxation", "apart"),
  fault("the clusters' sum", "shared/channel/cluster-bound.ts", "bound + ROUNDING * abs(bound)", 1 - 5e-7, "status: bound", "apart"),
  fault("the common level's bound", "shared/common-level.ts", "GENEROUS * highest", 1 - 1e-7, "status: bound", "level"),
  fault("the common level's bisection", "shared/common-level.ts", "this.network.model.pairs[i].weight * level", 1 + 1e-7, "status: bound", "level"),
];

const ENTRY = `
export * from "./${KNOWN_ENTRY.replace(/\.ts$/, "")}";

let planted = -1;

export function plant(fault: i32): void {
  planted = fault;
}

@global
function slip(fault: i32, factor: f64): f64 {
  return fault == planted ? factor : 1;
}
`;

function patch({ name, file, right, factor }, index) {
  const path = join(FOLDER, "assembly", file);
  const parts = readFileSync(path, "utf8").split(right);
  if (parts.length !== 2)
    throw new Error(`${name}: assembly/${file} has "${right}" ${parts.length - 1} times, not once`);
  writeFileSync(path, parts.join(`(slip(${index}, ${factor}) * (${right}))`));
}

/** A checking solver, whose `withFault` runs `work` with one of FAULTS on. */
export async function loadFaultySolver() {
  rmSync(FOLDER, { recursive: true, force: true });
  for (const source of ["assembly", dirname(KNOWN_ENTRY)]) cpSync(source, join(FOLDER, source), { recursive: true });
  FAULTS.forEach(patch);
  writeFileSync(join(FOLDER, "index.ts"), ENTRY);
  const solver = await loadCheckingSolver(join(FOLDER, "index.ts"), `${FOLDER}.wasm`, ["--optimizeLevel", "0"]);
  return {
    ...solver,
    withFault(planted, work) {
      solver.kernel.plant(FAULTS.indexOf(planted));
      try {
        return work();
      } finally {
        solver.kernel.plant(-1);
      }
    },
  };
}
