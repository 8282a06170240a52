import { readFileSync } from "node:fs";
import { Core } from "../../bindings/core/core.js";
import { solveProblem } from "../../bindings/methods/solve.js";
import { parseInstance } from "../../bindings/input/instance.js";
import { compileCached } from "../../scripts/compile-assembly.js";

const [SOURCE, BINARY] = ["test/assembly/probe.ts", "build/probe.wasm"];

/** A core that also has the exports of test/assembly/probe.ts. */
export async function loadProbe({ optimised = false } = {}) {
  // Unoptimised, it compiles ten times sooner, and V8 makes up for most of it.
  await compileCached(SOURCE, BINARY, optimised ? [] : ["--optimizeLevel", "0"]);
  return Core.load(readFileSync(BINARY));
}

/** Runs `work(kernel, problem)` with the instance loaded. */
export function withInstance(core, instance, work) {
  const problem = parseInstance(instance);
  return core.with(
    problem,
    () => true,
    () => work(core.kernel, problem),
  );
}

/** Solves with some of the kernel's functions replaced. */
export function solveWatched(core, instance, options, replacements) {
  const watched = Object.create(core, { kernel: { value: { ...core.kernel, ...replacements } } });
  return solveProblem(watched, parseInstance(instance), options);
}
