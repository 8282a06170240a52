// Starts the bundled command from V8's code cache, since parsing it takes longer than a solve. The build writes the
// cache for the Node that it runs on; any other Node compiles the source as usual.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { Script } from "node:vm";

type Start = (load: NodeJS.Require, importChunk: (path: string) => Promise<unknown>) => void;

const source = readFileSync(join(__dirname, "command.cjs"), "utf8");
export const cachePath = join(__dirname, `command-${process.version}-${process.platform}-${process.arch}.cache`);
export const script = new Script(`(function (require, importChunk) {${source}\n})`, {
  filename: "swipt-d2d/dist/command.cjs",
  cachedData: existsSync(cachePath) ? readFileSync(cachePath) : undefined,
});

// A `Script` cannot call import() itself.
(script.runInThisContext() as Start)(require, (path) => import(path));
