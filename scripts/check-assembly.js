// Type-checks the core, without writing anything.
import { compileAssembly } from "./compile-assembly.js";

await compileAssembly(["--noEmit", "--optimizeLevel", "0"]);
