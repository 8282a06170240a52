import { cpSync, mkdirSync, symlinkSync } from "node:fs";
import { delimiter, join, resolve } from "node:path";
import { scratchFolder } from "./input.js";

/** A project outside the checkout that holds the browser example, with the built package in its node_modules. */
export function browserProject() {
  const { path, write } = scratchFolder();
  cpSync("examples/browser", path, { recursive: true });
  for (const name of ["package.json", "dist"])
    cpSync(name, join(path, "node_modules/swipt-d2d", name), { recursive: true });
  write("package.json", { type: "module" });
  return path;
}

/** An environment with the built command on its PATH. */
export function withCommandOnPath() {
  const folder = join(scratchFolder().path, "bin");
  mkdirSync(folder);
  symlinkSync(resolve("dist/cli.cjs"), join(folder, "swipt-d2d"));
  return { ...process.env, PATH: folder + delimiter + process.env.PATH };
}
