// Type-checks the core, without writing anything.
import { compileAssembly } from "./compile-assembly.js";

await compileAssembly(["assembly/index.ts", "--noEmit", "--optimizeLevel", "0"]);
