import { readFileSync } from "node:fs";
import { dirname } from "node:path";
import { generate, loadSolver } from "swipt-d2d";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { PYTHON_ENV, run, runOctave, runPython, withExtras, withOctave, withPython } from "../support/clients.js";
import { scratchFolder } from "../support/input.js";

const solver = await loadSolver();
const mbits = ({ sumRate }) => `${(sumRate / 1e6).toFixed(2)} Mbit/s`;

/** The answer for the cell that the Python and MATLAB examples write out. */
const expected = solver.solve(
  {
    ...generate({ pairCount: 2, cellularCount: 3, pairs: { minRate: 3e5, minHarvest: 50e-6 } }),
    gains: {
      pair: [3.9e-3, 2.1e-3],
      cellular: [6.3e-5, 2.5e-4, 5.0e-5],
      pairToBase: [7.1e-6, 8.6e-6],
      cellularToPair: [
        [1.3e-4, 1.4e-5],
        [1.8e-5, 9.5e-7],
        [2.4e-5, 6.1e-6],
      ],
      pairToPair: [
        [0, 4e-6],
        [1.3e-6, 0],
      ],
    },
  },
  { method: "exact" },
);

test("the Node example prints both answers, and ends by itself", () => {
  const output = run(process.execPath, ["examples/node.js"]).stdout;
  assert.match(output, `${mbits(solver.solve(generate()))}, at most`);
  assert.match(output, `exact: optimal, ${mbits(solver.solve(generate(), { method: "exact" }))}`);
});

withPython(test)("the Python example gets an answer, and a reason for none", () => {
  const [served, refused] = runPython(["examples/solve.py"]).stdout.split(/\r?\n/);
  assert.is(served, `50 uW: ${mbits(expected)}, owners [${expected.allocation.owner.join(" ")}]`);
  assert.match(refused, /^5 mW: infeasible: pair \d .*harvest/);
});

withOctave(test)("the MATLAB example gets the same answer in Octave, and solves a batch", () => {
  const [cell, batch] = runOctave(["examples/solve_cell.m"]).stdout.split(/\r?\n/);
  assert.is(cell, `${mbits(expected)}, owners [${expected.allocation.owner.map((i) => i + 1).join(" ")}]`);
  assert.match(batch, /^with fading: [1-9]\d* of 200 drops served, at a mean of \d/);
});

/** A page's blocks of code, as one script. A block that opens with a file's name is a program of its own. */
function scriptOf(page, language, name) {
  const blocks = [...readFileSync(page, "utf8").matchAll(new RegExp(`^\`{3}${language}\n([^]*?)^\`{3}`, "gm"))];
  const script = blocks.map(([, code]) => code).filter((code) => !/^# \w+\.py\n/.test(code));
  return scratchFolder().write(name, script.join("\n"));
}

withExtras(test)("the code in docs/python.md runs without a warning, and shows what the page says", () => {
  const script = scriptOf("docs/python.md", "python", "page.py");
  const { stdout } = runPython(["-W", "error::UserWarning", script], {
    cwd: dirname(script),
    env: { ...PYTHON_ENV, MPLBACKEND: "agg" },
  });
  assert.match(
    stdout,
    /^optimal [^]*not feasible[^]*minHarvest[^]*\(100,\) \(100, 30\)[^]*\(1000, 4, 1\)[^]*\nstopped /,
  );
  const [, released, rounded] = stdout.match(/(\d+)% feasible.*\n(\S+)/);
  assert.ok(released > 50 && rounded < 0.5, stdout);
});

withOctave(test)("the code in docs/matlab.md runs without a warning", () => {
  const { stdout, stderr } = runOctave([scriptOf("docs/matlab.md", "matlab", "page.m")]);
  assert.match(stdout, /^optimal: /);
  assert.not.match(stderr, "warning", stderr);
});

test.run();
