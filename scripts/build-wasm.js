// Compiles assembly/ as asconfig.json says, and wraps the module as text so that any bundler can carry it.
import { readFileSync, writeFileSync } from "node:fs";
import { compileCached } from "./compile-assembly.js";

await compileCached("assembly/index.ts", "build/core.wasm", process.argv.slice(2));
// Hexadecimal keeps each byte's text the same wherever it stands, so it gzips an eighth smaller than base64.
const hex = readFileSync("build/core.wasm").toString("hex");
writeFileSync("build/core-hex.js", `export default "${hex}";\n`);
