import { createHash } from "node:crypto";
import { fileURLToPath, pathToFileURL } from "node:url";
import { readBytes } from "../../files/bytes.js";
import { InputError, show } from "../../problem/errors.js";
import type { Allocation } from "../../problem/result.js";
import type { GeneratedInstance } from "../../scenario/generate.js";
import type { Solver } from "../../solver.js";
import { MAX_TEXT_LENGTH } from "../plan/limits.js";
import type { AllocatorStamp } from "../plan/plan.js";

/**
 * A method of your own, as a module's default export. It gets its own copy of the instance, and gives an allocation,
 * or null for none. For a study that can be reproduced, draw any random numbers from the drop's `seed`.
 */
export type Allocator = (
  instance: GeneratedInstance,
  context: { solver: Solver; seed: number },
) => Allocation | null | Promise<Allocation | null>;

export interface AllocatorModule extends AllocatorStamp {
  url: string;
}

/** Finds an allocator's module, without running it. */
export async function locateAllocator(name: string, module: unknown): Promise<AllocatorModule> {
  if (name.length === 0 || name.length > MAX_TEXT_LENGTH) {
    throw new InputError("allocators", `expected a name of 1 to ${MAX_TEXT_LENGTH} characters, got ${show(name)}`);
  }
  const isUrl = (module instanceof URL || typeof module === "string") && String(module).startsWith("file:///");
  const path = isUrl ? fileURLToPath(module) : module;
  if (typeof path !== "string") {
    const wanted = "the path or file URL of a module that exports it by default, for each thread to load";
    throw new InputError(`allocators.${name}`, `expected ${wanted}; got ${show(module)}`);
  }
  const sha256 = createHash("sha256")
    .update(await readBytes(path))
    .digest("hex");
  return { name, url: pathToFileURL(path).href, sha256 };
}

export async function loadAllocator({ name, url }: AllocatorModule): Promise<Allocator> {
  const module = (await import(url).catch((error: unknown) => {
    throw new InputError(`allocators.${name}`, `${fileURLToPath(url)} cannot be loaded: ${String(error)}`);
  })) as { default?: unknown };
  if (typeof module.default === "function") return module.default as Allocator;
  throw new InputError(`allocators.${name}`, `${fileURLToPath(url)} has no function as its default export`);
}
