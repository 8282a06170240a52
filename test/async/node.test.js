import { execFileSync } from "node:child_process";
import { getEventListeners } from "node:events";
import { createRequire } from "node:module";
import { generate, InputError, loadSolver, METHODS } from "swipt-d2d";
import { loadAsyncSolver } from "swipt-d2d/async";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { smallAllocation, smallInstance } from "../support/input.js";

const [direct, solver] = await Promise.all([loadSolver(), loadAsyncSolver()]);
const small = smallInstance();
const failureOf = (promise) =>
  promise.then(
    () => assert.unreachable("it did not fail"),
    (error) => error,
  );

/** Runs until it is stopped, as no search closes so large a cell's gap to 0. */
const large = generate({ pairCount: 10, cellularCount: 80, pairs: { minHarvest: 1e-4 } });
const endless = (options) => solver.solve(large, { method: "exact", gap: 0, ...options });

test.after(() => solver.close());

test("queued calls give the synchronous solver's answers, in order", async () => {
  const order = [];
  const results = await Promise.all(
    METHODS.map((method) => solver.solve(small, { method }).finally(() => order.push(method))),
  );
  assert.equal(
    results,
    METHODS.map((method) => direct.solve(small, { method })),
  );
  assert.equal(order, [...METHODS]);
  assert.equal(await solver.evaluate(small, smallAllocation()), direct.evaluate(small, smallAllocation()));
});

test("a call solves its input as it was when the call was made", async () => {
  const instance = smallInstance();
  const [expected, calls] = [[], []];
  for (const maxPower of [0.2, 0.1, 0.05]) {
    instance.pairs.maxPower = maxPower;
    expected.push(direct.solve(instance));
    calls.push(solver.solve(instance));
  }
  assert.equal(await Promise.all(calls), expected);
});

test("aborting a running solve rejects with the reason, and the calls behind it still run", async () => {
  const [controller, reason, reports] = [new AbortController(), new Error("enough"), []];
  const onProgress = (progress) => {
    if (reports.push(progress) === 3) controller.abort(reason);
  };
  const [running, waiting] = [endless({ signal: controller.signal, onProgress }), solver.solve(small)];
  assert.is(await failureOf(running), reason);
  assert.equal(await waiting, direct.solve(small));
  assert.is(reports.length, 3);
  assert.ok(reports[2].seconds > reports[0].seconds);
});

test("aborting a waiting call, or one not yet made, leaves the running one alone", async () => {
  const controller = new AbortController();
  const { signal } = controller;
  const [running, waiting] = [solver.solve(small), endless({ signal })];
  controller.abort();
  for (const error of await Promise.all([waiting, endless({ signal })].map(failureOf)))
    assert.is(error.name, "AbortError");
  assert.equal(await running, direct.solve(small));
});

test("one signal aborts many calls, and keeps no listener of a finished one", async () => {
  const controller = new AbortController();
  const { signal } = controller;
  await solver.solve(small, { signal });
  assert.equal(getEventListeners(signal, "abort"), []);
  const failures = [1, 2, 3].map(() => failureOf(endless({ signal })));
  controller.abort("enough");
  assert.equal(await Promise.all(failures), ["enough", "enough", "enough"]);
});

test("onProgress ends a solve by returning false or by throwing", async () => {
  assert.is((await failureOf(endless({ onProgress: () => false }))).name, "AbortError");
  assert.instance(await failureOf(endless({ onProgress: () => JSON.parse("{") })), SyntaxError);
});

test("a stopped solve hands over its best allocation on its error", async () => {
  for (const bySignal of [true, false]) {
    const controller = new AbortController();
    let seen;
    const onProgress = (progress) => {
      if (progress.value === null) return true;
      seen = progress.best();
      return bySignal ? controller.abort() : false;
    };
    const { name, best } = await failureOf(endless({ signal: controller.signal, onProgress }));
    assert.equal([name, best, best.stopReason], ["AbortError", seen, "stopped"]);
    const { feasible, sumRate } = direct.evaluate(large, best.allocation);
    assert.equal([feasible, sumRate], [true, best.sumRate]);
  }
});

test("calls that share a signal are not handed each other's allocation", async () => {
  const controller = new AbortController();
  const { signal } = controller;
  const onProgress = ({ value }) => (value === null ? true : controller.abort());
  const errors = await Promise.all([endless({ signal, onProgress }), solver.solve(small, { signal })].map(failureOf));
  assert.is(errors[1].best, null);
});

test("evaluate takes a tolerance", async () => {
  const { allocation } = direct.solve(small);
  const loud = { ...allocation, pairPower: allocation.pairPower.map((power) => 1.01 * power) };
  assert.equal(
    await solver.evaluate(small, loud, { tolerance: 0.1 }),
    direct.evaluate(small, loud, { tolerance: 0.1 }),
  );
  assert.equal(
    [direct.evaluate(small, loud).feasible, direct.evaluate(small, loud, { tolerance: 0.1 }).feasible],
    [false, true],
  );
});

test("a time limit gives a result, not an error", async () => {
  assert.is((await endless({ timeLimit: 0.05 })).stopReason, "time-limit");
});

test("close rejects the unfinished calls, and a later call works", async () => {
  const failures = [endless(), solver.solve(small)].map(failureOf);
  solver.close();
  for (const error of await Promise.all(failures)) assert.is(error.name, "AbortError");
  assert.equal(await solver.solve(small), direct.solve(small));
});

test("bad input is an InputError that names its field", async () => {
  const calls = [
    ["noise", solver.solve(smallInstance({ noise: "3 apples" }))],
    ["method", solver.solve(small, { method: "best" })],
    ["signal", solver.solve(small, { signal: new AbortController() })],
    ["onProgress", solver.solve(small, { onProgress: true })],
    ["options", solver.solve(small, "exact")],
    ["arguments", solver.solve(new Proxy(small, {}))],
  ];
  const errors = await Promise.all(calls.map(([, call]) => failureOf(call)));
  assert.equal(
    errors.map(({ field }) => field),
    calls.map(([field]) => field),
  );
  for (const error of errors) assert.instance(error, InputError);
  assert.instance(await failureOf(solver.solve({ ...small, noise: () => 1 })), InputError);
  assert.equal(await solver.solve(small), direct.solve(small));
});

test("require gives the same solver", async () => {
  const required = await createRequire(import.meta.url)("swipt-d2d/async").loadAsyncSolver();
  assert.equal(await required.solve(small), direct.solve(small));
  required.close();
});

const runModule = (source, ...flags) =>
  execFileSync(process.execPath, [...flags, "--input-type=module", "-e", source], {
    encoding: "utf8",
    stdio: "pipe",
    timeout: 60_000,
  });

test("a busy worker keeps Node running, and an idle one does not", () => {
  const output = runModule(`
    import { loadAsyncSolver } from "swipt-d2d/async";
    await loadAsyncSolver();
    (await loadAsyncSolver()).solve(${JSON.stringify(small)}).then(({ sumRate }) => console.log(String(sumRate)));`);
  assert.is(Number(output), direct.solve(small).sumRate);
});

test("without WebAssembly, both entries reject with a SolverError that says what is needed", () => {
  for (const [entry, load] of [
    ["swipt-d2d", "loadSolver"],
    ["swipt-d2d/async", "loadAsyncSolver"],
  ]) {
    const source = `
      import { ${load}, SolverError } from "${entry}";
      ${load}().catch((error) => console.log(String(error instanceof SolverError), error.message));`;
    assert.match(runModule(source, "--jitless"), /^true swipt-d2d needs WebAssembly with SIMD/);
  }
});

test.run();
