// Runs the command with the arguments given, and then writes its code cache, which holds every function that ran.
import { writeFileSync } from "node:fs";
import { createRequire } from "node:module";

const { script, cachePath } = createRequire(import.meta.url)("../dist/cli.cjs");
process.on("exit", () => writeFileSync(cachePath, script.createCachedData()));
