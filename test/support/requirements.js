import { accessSync, constants } from "node:fs";
import { delimiter, join } from "node:path";

function isExecutable(path) {
  try {
    accessSync(path, constants.X_OK);
    return true;
  } catch {
    return false;
  }
}

/** The path of the first of these programs that is on PATH, or undefined. */
export function findProgram(...names) {
  const folders = (process.env.PATH ?? "").split(delimiter);
  return names.flatMap((name) => folders.map((folder) => join(folder, name))).find(isExecutable);
}

/** Returns `test`, or where something is `missing`, a stand-in that skips each test and says why. */
export function unless(missing, test) {
  if (!missing) return test;
  return (name) => {
    console.warn(`skipped "${name}": ${missing}`);
    test.skip(name, () => {});
  };
}
