// Builds dist/: the WASM core, a bundle for each entry of the package, the command, and the types.
import { build } from "esbuild";
import { execFile, execFileSync } from "node:child_process";
import { chmodSync, cpSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join, relative, sep } from "node:path";
import { promisify } from "node:util";
import { buildAsync, defineWorker } from "./build-async.js";

/** The package's entries, as dist/NAME.js and dist/NAME.cjs. Each needs its line under "exports" in package.json. */
const LIBRARIES = [
  { name: "index", source: "bindings/index.ts", platform: "browser" },
  { name: "node", source: "bindings/node.ts", platform: "node" },
  { name: "study", source: "bindings/study.ts", platform: "node" },
];

/** Scripts that Node runs by their path, as dist/NAME.js: `{ NAME: source }`. */
const WORKERS = {
  "study-thread": "bindings/study/run/thread.ts",
  "study-allocator": "bindings/study/run/allocators/host.ts",
};

/**
 * The command is one CommonJS file, which Node starts far sooner than a graph of ES modules. It holds the modules that
 * match this. Whatever else it loads by `import()` becomes an ES module in dist/chunks/, free to use ESM-only packages.
 */
const EVERYDAY = /^bindings\/(files\/formats\/yaml|cli\/save|cli\/commands\/(generate|solve|check|compare))\./;

/** Dependencies that every start needs are bundled, which spares Node a search. The others load from node_modules. */
const BUNDLED = ["valibot", "fastest-levenshtein"];

const { dependencies, peerDependencies } = JSON.parse(readFileSync("package.json", "utf8"));
const shared = {
  bundle: true,
  target: "es2022",
  logLevel: "warning",
  // as-bind asks whether its bytes are a Response, and the mere mention makes Node load its whole HTTP client.
  define: { Response: "undefined" },
};
const forNode = {
  platform: "node",
  external: Object.keys({ ...dependencies, ...peerDependencies }).filter((name) => !BUNDLED.includes(name)),
};

/** A line limit also cuts up the core's text, which then gzips far worse. This gives it one line of its own. */
const withCoreWhole = (code) => code.replace(/"[\da-f\\\n]{1000,}"/, (core) => `\n${core.replaceAll("\\\n", "")}\n`);

async function writeBundle(path, options) {
  const { outputFiles } = await build({ ...options, write: false });
  writeFileSync(path, withCoreWhole(outputFiles[0].text));
}

function bundleLibrary({ name, source, platform }) {
  // Above an uncaught error, Node prints the whole line that threw it.
  const forBrowser = { platform, minify: true, lineLimit: 160 };
  const options = { ...shared, ...(platform === "node" ? forNode : forBrowser), entryPoints: [source] };
  // `createRequire`, the only reader of import.meta.url, takes a path as well.
  const define = { ...options.define, "import.meta.url": "__filename" };
  return [
    writeBundle(`dist/${name}.js`, { ...options, format: "esm" }),
    writeBundle(`dist/${name}.cjs`, { ...options, define, format: "cjs" }),
  ];
}

async function bundleCommand() {
  const entryPoints = { ...WORKERS };
  const splitOff = ({ kind, path, resolveDir }) => {
    const source = relative(".", join(resolveDir, path)).replaceAll(sep, "/");
    if (kind !== "dynamic-import" || EVERYDAY.test(source)) return undefined;
    const name = `chunks/${source.replace(/\.js$/, "").replaceAll("/", "-")}`;
    entryPoints[name] = `./${source}`;
    return { path: `./${name}.js`, external: true };
  };
  const { outputFiles } = await build({
    ...shared,
    ...forNode,
    external: forNode.external.filter((name) => name !== "commander"),
    entryPoints: ["bindings/cli/main.ts"],
    format: "cjs",
    write: false,
    minifyWhitespace: true,
    minifySyntax: true,
    alias: { "node:child_process": "./scripts/lazy-child-process.cjs" },
    plugins: [{ name: "split-off", setup: (bundler) => bundler.onResolve({ filter: /^\./ }, splitOff) }],
  });
  const chunkNames = "chunks/[name]-[hash]";
  const define = { ...shared.define, ...(await defineWorker("node")) };
  const chunks = { entryPoints, define, format: "esm", splitting: true, outdir: "dist", chunkNames };
  await build({ ...shared, ...forNode, ...chunks });
  writeFileSync("dist/command.cjs", outputFiles[0].text.replaceAll('import("', 'importChunk("'));
}

/** dist/cli.cjs, and the code cache that it starts the command from, taken after one ordinary solve. */
async function buildLauncher() {
  const entry = { entryPoints: ["bindings/cli/launcher.ts"], outfile: "dist/cli.cjs", format: "cjs" };
  await build({ ...shared, ...forNode, ...entry, banner: { js: "#!/usr/bin/env node" } });
  chmodSync("dist/cli.cjs", 0o755);
  execFileSync(process.execPath, ["dist/cli.cjs", "generate", "--out", "build/cache-drop.json"]);
  execFileSync(process.execPath, ["scripts/cache-command.js", "solve", "build/cache-drop.json", "--admit"]);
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
mkdirSync("dist");
execFileSync(process.execPath, ["scripts/build-wasm.js"], { stdio: "inherit" });
await Promise.all([
  ...LIBRARIES.flatMap(bundleLibrary),
  bundleCommand().then(buildLauncher),
  buildAsync(),
  emitTypes(),
]);
writeFileSync("build/built", "");
