// Builds the entry `swipt-d2d/async`. Each bundle carries its worker's script as text.
import { build } from "esbuild";

const PLATFORMS = {
  node: { esm: "dist/async-node.js", cjs: "dist/async-node.cjs" },
  browser: { esm: "dist/async.js" },
};

const shared = { bundle: true, target: "es2022", logLevel: "warning" };

/** What esbuild must define in a bundle that starts the solver's workers. */
export async function defineWorker(platform) {
  const { outputFiles } = await build({
    ...shared,
    platform,
    entryPoints: [`bindings/async/${platform}-worker.ts`],
    format: "iife",
    minify: true,
    write: false,
    // Keeps Node's HTTP client out of the worker's start, as in build.js.
    define: { Response: "undefined" },
  });
  return { WORKER_SOURCE: JSON.stringify(outputFiles[0].text) };
}

async function buildFor(platform, outputs) {
  const define = await defineWorker(platform);
  // Node prints the whole line that threw an uncaught error, so its bundles keep their lines.
  const options = { ...shared, platform, define, minify: platform === "browser" };
  for (const [format, outfile] of Object.entries(outputs)) {
    await build({ ...options, entryPoints: [`bindings/async/${platform}.ts`], format, outfile });
  }
}

export async function buildAsync() {
  await Promise.all(Object.entries(PLATFORMS).map(([platform, outputs]) => buildFor(platform, outputs)));
}
