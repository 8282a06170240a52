// Makes a program of a JavaScript allocator: node study-allocator.js MODULE
import { createInterface } from "node:readline";
import { pathToFileURL } from "node:url";
import type { GeneratedInstance } from "../../../scenario/generate.js";
import { loadSolver } from "../../../solver.js";
import type { Allocator } from "./allocator.js";

const asJson = (_: string, value: unknown): unknown =>
  ArrayBuffer.isView(value) ? Array.from(value as Float64Array) : value;

/** The first newline ends any line that the module has left open. */
function say(message: object): void {
  process.stdout.write(`\n${JSON.stringify(message, asJson)}\n`);
}

async function load(path: string): Promise<Allocator | string> {
  try {
    const module = (await import(pathToFileURL(path).href)) as { default?: unknown };
    if (typeof module.default === "function") return module.default as Allocator;
    return `${path} has no function as its default export`;
  } catch (error) {
    return `${path} cannot be loaded: ${String(error)}`;
  }
}

const [solver, allocate] = await Promise.all([loadSolver(), load(process.argv[2])]);
if (typeof allocate === "string") say({ ready: false, error: allocate });
else {
  say({ ready: true });
  for await (const line of createInterface({ input: process.stdin })) {
    const { id, seed, instance } = JSON.parse(line) as { id: number; seed: number; instance: GeneratedInstance };
    const start = performance.now();
    try {
      const allocation = await allocate(instance, { solver, seed });
      say({ id, allocation, seconds: (performance.now() - start) / 1000 });
    } catch (error) {
      say({ id, error: String(error) });
    }
  }
  // The module may have left timers running.
  process.exit();
}
