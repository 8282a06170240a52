// Builds the entry `swipt-d2d/async`. Each bundle carries its worker's script as text.
import { build } from "esbuild";

const PLATFORMS = {
  node: { esm: "dist/async-node.js", cjs: "dist/async-node.cjs" },
  browser: { esm: "dist/async.js" },
};

async function buildFor(platform, outputs) {
  const shared = { bundle: true, target: "es2022", logLevel: "warning", platform };
  const worker = await build({
    ...shared,
    entryPoints: [`bindings/async/${platform}-worker.ts`],
    format: "iife",
    minify: true,
    write: false,
    // Keeps Node's HTTP client out of the worker's start, as in build.js.
    define: { Response: "undefined" },
  });
  const define = { WORKER_SOURCE: JSON.stringify(worker.outputFiles[0].text) };
  for (const [format, outfile] of Object.entries(outputs)) {
    await build({ ...shared, entryPoints: [`bindings/async/${platform}.ts`], format, outfile, define });
  }
}

export async function buildAsync() {
  await Promise.all(Object.entries(PLATFORMS).map(([platform, outputs]) => buildFor(platform, outputs)));
}
