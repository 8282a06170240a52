import { createRequire } from "node:module";
import { dirname, join } from "node:path";

export { version as VERSION } from "../../package.json";

/** A file of this package, wherever it is installed and whichever of its bundles asks. */
export function packageFile(...path: string[]): string {
  return join(dirname(createRequire(import.meta.url).resolve("swipt-d2d/package.json")), ...path);
}
