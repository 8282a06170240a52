import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { gzipSync } from "node:zlib";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { scratchFolder, smallInstance } from "./support/input.js";

const require = createRequire(import.meta.url);

test("import and require each read a file and solve it", async () => {
  const path = scratchFolder().write("cell.json", smallInstance());
  for (const load of [(name) => import(name), require]) {
    const [{ loadSolver, InputError }, { readInstance }] = [await load("swipt-d2d"), await load("swipt-d2d/node")];
    assert.ok((await loadSolver()).solve(await readInstance(path)).sumRate > 0);
    assert.instance(await readInstance(`${path}.absent`).catch((error) => error), InputError);
  }
});

test("an uncaught error prints a few short lines that hold its message, from every entry", () => {
  const cases = [
    ["swipt-d2d", "api.generate({ pairCount: -1 })", /^InputError: pairCount: /m],
    ["swipt-d2d", "api.loadSolver().then((solver) => solver.solve({}))", /^InputError: bandwidth: is missing$/m],
    ["swipt-d2d", "WebAssembly.validate = () => false; api.loadSolver()", /^SolverError: .*SIMD/m],
    ["swipt-d2d/node", "api.readInstance('absent.json')", /^InputError: absent.json: no such file/m],
    ["swipt-d2d/study", "api.instanceOfDrop({ drops: -1 }, 0, 0)", /^InputError: drops: /m],
    ["swipt-d2d/async", "api.loadAsyncSolver().then((solver) => solver.solve({}))", /^InputError: bandwidth: /m],
  ];
  for (const [entry, call, message] of cases) {
    const scripts = { module: `import * as api from "${entry}"`, commonjs: `const api = require("${entry}")` };
    for (const [type, start] of Object.entries(scripts)) {
      const flags = [`--input-type=${type}`, "--eval", `${start};\n${call}`];
      const { stderr } = spawnSync(process.execPath, flags, { encoding: "utf8" });
      assert.match(stderr, message);
      assert.ok(stderr.length < 2500, `${type}, ${call}: ${stderr.length} characters`);
    }
  }
});

test("the main entry is one file that imports nothing, within 200 kB gzipped", () => {
  const bundle = readFileSync("dist/index.js", "utf8");
  assert.not.match(bundle, /^import |\bimport\(|\brequire\(|"node:/m);
  assert.ok(gzipSync(bundle).length <= 200_000);
});

test.run();
