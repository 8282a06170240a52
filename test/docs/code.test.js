// Follows the README and the tutorial as a reader would, with the checkout in place of the installed packages.
import { existsSync, mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { join, resolve } from "node:path";
import { generate, loadSolver } from "swipt-d2d";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { readerSteps } from "../../scripts/code-blocks.js";
import { python, PYTHON_ENV, run, withPython } from "../support/clients.js";
import { scratchFolder } from "../support/input.js";

/** Installing is left to scripts/check-install.js and scripts/check-wheel.py. */
const SET_UP = ["npm", "pip"];
/** How the checkout runs what a reader types. */
const PROGRAMS = {
  python: [python],
  node: [process.execPath],
  "swipt-d2d": [python, "-m", "swipt_d2d"],
  npx: [process.execPath, resolve("dist/cli.cjs")],
};

/** Gives the reader's folder, and what the command that starts with a given text printed. */
function follow(page) {
  const { path, write } = scratchFolder();
  mkdirSync(join(path, "node_modules"));
  symlinkSync(resolve("."), join(path, "node_modules/swipt-d2d"), "junction");
  const options = { cwd: path, env: { ...PYTHON_ENV, FORCE_COLOR: "0" } };
  const outputs = [];
  for (const { file, code, words } of readerSteps(readFileSync(page, "utf8"))) {
    if (file) write(file, code);
    if (file || SET_UP.includes(words[0])) continue;
    const [program, ...args] = words.map((word) => word.replace("=python ", `="${python}" `));
    const [path, ...first] = PROGRAMS[program];
    const { stdout, stderr } = run(path, [...first, ...args.slice(Number(program === "npx"))], options);
    assert.not.match(stderr, /warning/i, stderr);
    outputs.push([words.join(" "), stdout]);
  }
  return { path, printed: (start) => outputs.find(([command]) => command.startsWith(start))[1] };
}

withPython(test)("the README's job gives one answer from the command line, JavaScript and Python", async () => {
  const { status, sumRate } = (await loadSolver()).solve(generate({ preset: "paper", seed: 1 }));
  const { printed } = follow("README.md");
  for (const part of [status, `${Number((sumRate / 1e6).toPrecision(5))} Mbit/s`]) {
    assert.match(printed("npx swipt-d2d solve"), part);
  }
  assert.match(printed("node"), `${status} ${sumRate} `);
  assert.match(printed("python"), `${status}, sum rate ${(sumRate / 1e6).toFixed(2)} Mbit/s, upper bound`);
});

withPython(test)("the tutorial ends with a figure, and an allocator that beats a random one", () => {
  const { path, printed } = follow("docs/tutorial.md");
  assert.match(printed("swipt-d2d solve hard.json"), /can harvest at most/);
  const rateIn = (file) => Number(printed(`swipt-d2d ${file}`).match(/sum rate +([\d.]+) Mbit/)[1]);
  assert.ok(rateIn("solve shared.json") > 1.1 * rateIn("check cell.json"));
  const share = (name) => Number(printed("python score.py").match(`${name}: ([\\d.]+)%`)[1]);
  assert.ok(share("random") < share("mine") && share("mine") <= 100.1, printed("python score.py"));
  for (const file of ["cell.svg", "results/sum-rate.pdf", "results/differences.csv"]) {
    assert.ok(existsSync(join(path, file)), file);
  }
  assert.match(readFileSync(join(path, "results/sum-rate.svg"), "utf8"), "My rule");
  assert.not.match(readFileSync(join(path, "results/outages.csv"), "utf8"), /invalid|error|crash/);
});

test.run();
