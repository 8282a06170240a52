// Builds dist/bridge.cjs, the solver for the Python and MATLAB clients: one file, with every dependency in it.
import { build } from "esbuild";
import { defineWorker } from "./build-async.js";

export async function buildBridge() {
  await build({
    entryPoints: ["bindings/bridge/main.ts"],
    outfile: "dist/bridge.cjs",
    bundle: true,
    platform: "node",
    target: "es2022",
    logLevel: "warning",
    // `Response` keeps Node's HTTP client out of the start, as in build.js.
    define: { Response: "undefined", ...(await defineWorker("node")) },
  });
}
