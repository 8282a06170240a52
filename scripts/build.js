// Builds dist/: the WASM core, a bundle for each entry of the package, the command, and the types.
import { build } from "esbuild";
import { execFile, execFileSync } from "node:child_process";
import { chmodSync, cpSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { promisify } from "node:util";

/** The package's entries, as dist/NAME.js and dist/NAME.cjs. Each needs its line under "exports" in package.json. */
const LIBRARIES = [
  { name: "index", source: "bindings/index.ts", platform: "browser" },
  { name: "node", source: "bindings/node.ts", platform: "node" },
];

/** Scripts that Node runs by their path, as dist/NAME.js: the command, and any worker. They share dist/chunks/. */
const PROGRAMS = { cli: "bindings/cli/main.ts" };

/** Dependencies that every start needs are bundled, which spares Node a search. The others load from node_modules. */
const BUNDLED = ["valibot", "fastest-levenshtein"];

const { dependencies } = JSON.parse(readFileSync("package.json", "utf8"));
const shared = { bundle: true, target: "es2022", logLevel: "warning" };
const forNode = { platform: "node", external: Object.keys(dependencies).filter((name) => !BUNDLED.includes(name)) };

function bundleLibrary({ name, source, platform }) {
  const options = { ...shared, ...(platform === "node" ? forNode : { platform }), entryPoints: [source] };
  return [
    build({ ...options, format: "esm", outfile: `dist/${name}.js` }),
    build({ ...options, format: "cjs", outfile: `dist/${name}.cjs` }),
  ];
}

async function bundlePrograms() {
  await build({
    ...shared,
    ...forNode,
    entryPoints: PROGRAMS,
    format: "esm",
    splitting: true,
    outdir: "dist",
    chunkNames: "chunks/[name]-[hash]",
  });
  chmodSync("dist/cli.js", 0o755);
}

/** TypeScript takes a declaration's module format from the nearest package.json, so `require` gets its own copy. */
async function emitTypes() {
  const flags = [
    "--declaration",
    "--emitDeclarationOnly",
    "--noCheck",
    "--rootDir",
    "bindings",
    "--outDir",
    "dist/types",
  ];
  await promisify(execFile)(process.execPath, ["node_modules/typescript/bin/tsc", ...flags]);
  cpSync("dist/types", "dist/types-cjs", { recursive: true });
  writeFileSync("dist/types-cjs/package.json", '{ "type": "commonjs" }\n');
}

for (const stale of ["dist", "build/built"]) rmSync(stale, { recursive: true, force: true });
execFileSync(process.execPath, ["scripts/build-wasm.js"], { stdio: "inherit" });
await Promise.all([...LIBRARIES.flatMap(bundleLibrary), bundlePrograms(), emitTypes()]);
writeFileSync("build/built", "");
