// Installs and builds what is missing or stale, so that any npm script works first in a fresh clone.
import { execSync } from "node:child_process";
import { existsSync, readdirSync, statSync } from "node:fs";
import { join } from "node:path";

const run = (command) => execSync(command, { stdio: ["ignore", 2, 2] });
const changedAt = (path) => (existsSync(path) ? statSync(path).mtimeMs : 0);
/** The clients are not built, and pip writes to the folder of one. */
const isClient = (name) => /^(python|matlab)\b/.test(name);
const newestIn = (folder) =>
  Math.max(
    ...readdirSync(folder, { recursive: true }).map((name) => (isClient(name) ? 0 : changedAt(join(folder, name)))),
  );

if (!existsSync("node_modules/assemblyscript")) run("npm ci --include=dev --ignore-scripts");
if (["assembly", "bindings", "scripts"].some((folder) => newestIn(folder) > changedAt("build/built"))) {
  run("node scripts/build.js");
}
