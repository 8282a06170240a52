// Compiles assembly/ as asconfig.json says, and wraps the module as text so that any bundler can carry it.
import { readFileSync, writeFileSync } from "node:fs";
import { compileCached } from "./compile-assembly.js";

await compileCached("assembly/index.ts", "build/core.wasm", process.argv.slice(2));
const base64 = readFileSync("build/core.wasm").toString("base64");
writeFileSync("build/core-base64.js", `export default "${base64}";\n`);
