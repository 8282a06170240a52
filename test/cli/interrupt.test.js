import { spawnSync } from "node:child_process";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { generate } from "../../bindings/scenario/generate.js";
import { scratchFolder } from "../support/input.js";

const scratch = scratchFolder();

/**
 * Preloaded into the command, this presses Ctrl-C from within the watcher's sleep: the first moment at which the
 * signal is sure to be caught, however slow the machine.
 */
const PRESS_CTRL_C = `
  const threads = require("node:worker_threads");
  const { Worker } = threads;
  const press = "const wait = Atomics.wait; Atomics.wait = (...a) => (process.kill(process.pid, 'SIGINT'), wait(...a));";
  threads.Worker = function (code, options) { return new Worker(press + code, options); };`;

// On Windows, process.kill ends a process outright.
(process.platform === "win32" ? test.skip : test)(
  "Ctrl-C during a long solve prints the best allocation so far",
  () => {
    const cell = scratch.write(
      "cell.json",
      generate({ pairCount: 10, cellularCount: 80, pairs: { minHarvest: "0.1 mW" } }),
    );
    const solve = ["dist/cli.cjs", "solve", cell, "--method", "exact", "--gap", "0", "--json"];
    const { status, stdout, stderr } = spawnSync(process.execPath, [
      "-r",
      scratch.write("press.cjs", PRESS_CTRL_C),
      ...solve,
    ]);
    assert.is(status, 0, String(stderr));
    const { stopReason, sumRate, upperBound } = JSON.parse(stdout);
    assert.is(stopReason, "stopped");
    assert.ok(sumRate > 0 && sumRate <= upperBound);
  },
);

test.run();
