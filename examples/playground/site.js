import { build } from "esbuild";
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

const beside = (name) => fileURLToPath(new URL(name, import.meta.url));

/** The playground's files by their names, each with its media type. They refer to each other by relative paths. */
export async function buildSite() {
  const entryPoints = [beside("main.ts")];
  const { outputFiles } = await build({ entryPoints, bundle: true, minify: true, format: "esm", write: false });
  return new Map([
    ["index.html", { type: "text/html", body: readFileSync(beside("index.html")) }],
    ["style.css", { type: "text/css", body: readFileSync(beside("style.css")) }],
    ["main.js", { type: "text/javascript", body: outputFiles[0].contents }],
  ]);
}
