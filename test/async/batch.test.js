import { getEventListeners } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { generate, InputError, loadSolver } from "swipt-d2d";
import { loadAsyncSolver } from "swipt-d2d/async";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { drawDrops, flatStack, rowOf, stackDrops } from "../support/batches.js";

const [direct, one, three] = await Promise.all([loadSolver(), loadAsyncSolver(), loadAsyncSolver({ workers: 3 })]);
const drops = drawDrops(40);
const expected = drops.map((drop) => direct.solve(drop));
const endless = generate({ pairCount: 20, cellularCount: 80, pairs: { minHarvest: 1e-4 } });

async function collect(stream) {
  const items = [];
  for await (const item of stream) items.push(item);
  return items;
}
const resultsOf = async (stream) => (await collect(stream)).map(({ result, error }) => result ?? error);
const failureOf = (promise) =>
  promise.then(
    () => assert.unreachable("it did not fail"),
    (error) => error,
  );

test.after(() => [one, three].forEach((solver) => solver.close()));

test("the drops include some with an allocation and some without", () => {
  assert.equal(new Set(expected.map(({ allocation }) => allocation === null)).size, 2);
});

test("every form of batch gives solve's answers bit for bit, in order, on any number of workers", async () => {
  const forms = () => [
    drops,
    drops.map((drop) => JSON.stringify(drop)),
    (async function* () {
      yield* drops;
    })(),
    ...["first", "last"].flatMap((axis) => [
      stackDrops(drops, axis),
      stackDrops(drops, axis, flatStack),
      stackDrops(drops, axis, (nested) => ({ values: flatStack(nested), unit: "linear" })),
    ]),
  ];
  for (const solver of [one, three]) {
    for (const instances of forms()) {
      assert.equal(
        await collect(solver.solveBatch(instances)),
        expected.map((result, index) => ({ index, result })),
      );
    }
  }
});

test("an axis of length 1 serves all drops, and MATLAB may leave a matrix's off", async () => {
  const { cellular, pairToPair } = drops[0].gains;
  const shared = drops.map((drop) => ({ ...drop, gains: { ...drop.gains, cellular, pairToPair } }));
  const [first, last] = [stackDrops(shared, "first"), stackDrops(shared, "last")];
  Object.assign(first.gains, { cellular: [cellular], pairToPair: [pairToPair] });
  Object.assign(last.gains, { cellular: cellular.map((gain) => [gain]), pairToPair });
  const wanted = shared.map((drop) => direct.solve(drop));
  for (const batch of [first, last]) assert.equal(await resultsOf(three.solveBatch(batch)), wanted);
});

test("arrays hold each result's numbers, with NaN and -1 where it has none", async () => {
  const arrays = await three.solveToArrays(stackDrops(drops, "last", flatStack));
  assert.equal(arrays.owner.shape, [40, 3]);
  expected.forEach((result, k) => {
    assert.is(arrays.status.data[k], result.status);
    for (const name of ["sumRate", "value", "upperBound", "gap"]) {
      assert.ok(Object.is(arrays[name].data[k], result[name] ?? NaN), name);
    }
    const lists = { ...result, ...result.allocation };
    assert.equal(rowOf(arrays.owner, k), lists.owner?.map((i) => i ?? -1) ?? [-1, -1, -1]);
    for (const name of ["pairPower", "cellularPower", "split", "pairRates", "harvests", "cellularRates"]) {
      assert.equal(rowOf(arrays[name], k), lists[name] ?? [NaN, NaN, NaN]);
    }
  });
});

test("cells of several sizes are padded to the largest, and no drops give empty arrays", async () => {
  const mixed = [drops[0], generate({ pairCount: 1, cellularCount: 5 }), drops[1]];
  const { cellularPower } = await one.solveToArrays(mixed, { admit: true });
  mixed.forEach((instance, k) => {
    const powers = direct.solve(instance, { admit: true }).allocation.cellularPower;
    assert.equal(rowOf(cellularPower, k), [...powers, NaN, NaN].slice(0, 5));
  });
  assert.equal((await one.solveToArrays([])).sumRate.shape, [0]);
});

test("a bad drop gets its own error, even the first, and the rest go on", async () => {
  const batch = stackDrops(structuredClone(drops), "first");
  batch.gains.pair[0][1] = -1;
  batch.gains.cellularToPair[7][2][0] = null;
  const list = drops.with(0, { ...drops[0], noise: () => 1 }).with(7, "{");
  for (const [instances, fields] of [
    [batch, [/^gains\.pair\[1\]/, /^gains\.cellularToPair\[2\]\[0\]/]],
    [list, [/^instance/, /^instance/]],
  ]) {
    const results = await resultsOf(three.solveBatch(instances));
    [0, 7].forEach((k, n) => {
      assert.instance(results[k], InputError);
      assert.match(results[k].field, fields[n]);
    });
    assert.equal(results.with(0, expected[0]).with(7, expected[7]), expected);
  }
  const { status, error } = await one.solveToArrays(batch);
  assert.equal([status.data[0], error.data[1]], ["error", ""]);
  assert.match(error.data[0], "gains.pair[1]: ");
});

test("a fault that all drops share refuses the batch, and names its field", async () => {
  const batch = stackDrops(drops, "first");
  const withGain = (gain) => ({ ...batch, gains: { ...batch.gains, ...gain } });
  const cases = [
    ["dropAxis", drops[0]],
    ["dropAxis", { ...batch, dropAxis: 0 }],
    ["instances", "cell.json"],
    ["noise", { ...batch, noise: "3 apples" }],
    ["gains.cellular", withGain({ cellular: batch.gains.cellular.slice(1) })],
    ["gains.pair[1]", withGain({ pair: batch.gains.pair.with(1, [1]) })],
    ["gains.pair.data", withGain({ pair: { shape: [40, 3], data: [1] } })],
    ["gains.pair", withGain({ pair: { ...flatStack(batch.gains.pair), imag: new Float64Array(120).fill(0.01) } })],
    ["gains.pair", withGain({ pair: { file: "pair.npy" } })],
    ["method", drops, { method: "best" }],
    ["options.counts", batch, { method: "dual", counts: [1, 1, 1] }],
    ["tolerance", drops, { tolerance: 0.1 }],
    ["signal", drops, { signal: 1 }],
    ["owners", drops, { owners: [[0], [0]] }],
    ["starts.pairPower", drops, { starts: { owner: [] } }],
  ];
  for (const [field, instances, options] of cases) {
    for (const running of [one.solveToArrays(instances, options), collect(three.solveBatch(instances, options))].map(
      failureOf,
    )) {
      assert.instance(await running, InputError);
      assert.is((await running).field, field);
    }
  }
  assert.is((await failureOf(loadAsyncSolver({ workers: 0 }))).field, "workers");
});

test("complex coefficients mean |h|^2", async () => {
  const batch = stackDrops(drops, "first", flatStack);
  const { shape, data } = batch.gains.cellular;
  const [re, im] = [0.6, -0.8].map((share) => data.map((gain) => share * Math.sqrt(gain)));
  const withCellular = (cellular) => resultsOf(one.solveBatch({ ...batch, gains: { ...batch.gains, cellular } }));
  assert.equal(
    await withCellular({ values: { shape, data: re, imag: im }, unit: "amplitude" }),
    await withCellular({ shape, data: re.map((x, k) => x * x + im[k] * im[k]) }),
  );
});

test("allocations are evaluated from a list or from a batch's own arrays", async () => {
  for (const admit of [false, true]) {
    const allocations = drops.map((drop) => direct.solve(drop, { admit }).allocation);
    const wanted = allocations.map((allocation, index) => ({
      index,
      evaluation: allocation && direct.evaluate(drops[index], allocation),
    }));
    const arrays = await three.solveToArrays(drops, { admit });
    for (const given of [allocations, arrays]) assert.equal(await collect(three.evaluateBatch(drops, given)), wanted);
    const scores = await one.evaluateToArrays(stackDrops(drops, "last"), arrays);
    assert.equal([...scores.feasible.data], allocations.map(Boolean).map(Number));
    assert.equal([...scores.sumRate.data], [...arrays.sumRate.data]);
  }
});

test("each drop can have its own owner, start, seed and admit", async () => {
  const arrays = await one.solveToArrays(drops, { method: "pbsa" });
  const starts = drops.map((drop) => direct.solve(drop, { method: "pbsa" }).allocation);
  const owners = drops.map((_, k) => [k % 3, null, (k + 1) % 3]);
  const cases = [
    [{ owners }, (k) => ({ owner: owners[k] })],
    [{ owners: flatStack(owners.map((row) => row.map((i) => i ?? -1))) }, (k) => ({ owner: owners[k] })],
    [
      { owners: flatStack(owners.map((row) => [0, 1, 2].map((i) => row.map((each) => +(each === i))))) },
      (k) => ({ owner: owners[k] }),
    ],
    [{ owners: [[0, 1, 2]] }, () => ({ owner: [0, 1, 2] })],
    [{ starts }, (k) => ({ start: starts[k] })],
    [{ starts: arrays }, (k) => ({ start: starts[k] })],
    [{ method: "random", seeds: drops.map((_, k) => k) }, (seed) => ({ method: "random", seed })],
    [{ admits: Uint8Array.from(drops, (_, k) => k % 2) }, (k) => ({ admit: k % 2 === 1 })],
  ];
  for (const [options, optionsOf] of cases) {
    const wanted = drops.map((drop, k) => direct.solve(drop, optionsOf(k)));
    assert.equal(await resultsOf(three.solveBatch(stackDrops(drops, "last"), options)), wanted);
  }
});

test("a number in starts counts the runs, and startCount does so beside allocations", async () => {
  const links = [1, 2].map((seed) => generate({ preset: "adhoc", pairCount: 30, side: 300, seed }));
  const starts = links.map((drop) => direct.solve(drop, { method: "itlinq" }).allocation);
  for (const [options, optionsOf] of [
    [{ starts: 9 }, () => ({ starts: 9 })],
    [{ starts, startCount: 9 }, (k) => ({ start: starts[k], starts: 9 })],
  ]) {
    const wanted = links.map((drop, k) => direct.solve(drop, { method: "fp", ...optionsOf(k) }));
    assert.equal(await resultsOf(one.solveBatch(links, { method: "fp", ...options })), wanted);
  }
});

test("a score says by how much the worst constraint is broken", async () => {
  const k = expected.findIndex(({ allocation }) => allocation);
  const { allocation } = expected[k];
  const drop = { ...drops[k], pairs: { ...drops[k].pairs, minRate: [0, 4 * expected[k].pairRates[1], 0] } };
  const { feasible, violation, broken } = await one.evaluateToArrays([drop], [allocation]);
  assert.equal(
    [feasible.data[0], violation.data[0].toFixed(12), broken.data[0]],
    [0, "0.750000000000", "pair 1 minRate"],
  );
});

test("progress counts up to the total, and each kind of warning comes once", async () => {
  const [reports, warnings] = [[], []];
  const loud = drops.map((drop) => ({ ...drop, cellular: { ...drop.cellular, maxPower: 23 } }));
  await three.solveToArrays(loud.values(), { onProgress: (p) => reports.push(p), onWarning: (w) => warnings.push(w) });
  assert.equal(
    [reports[0], reports.at(-1)],
    [
      { done: 0, total: null },
      { done: 40, total: 40 },
    ],
  );
  assert.is(warnings.length, 1);
  assert.match(warnings[0], /^drop \d+: cellular\.maxPower/);
});

test("a stream reads only a little ahead of its reader, and closes its input when left", async () => {
  let [drawn, closed] = [0, false];
  const reused = structuredClone(drops[0]);
  function* forever() {
    try {
      for (;;) yield Object.assign(reused.gains, drops[drawn++ % 40].gains) && reused;
    } finally {
      closed = true;
    }
  }
  const { signal } = new AbortController();
  for await (const { index, result } of one.solveBatch(forever(), { signal })) {
    assert.equal(result, expected[index]);
    if (index === 0) await sleep(300);
    if (index === 0) assert.ok(drawn < 100, `${drawn} drawn`);
    if (index === 30) break;
  }
  await sleep(0);
  assert.ok(closed);
  assert.equal(getEventListeners(signal, "abort"), []);
});

test("an input that waits for each answer gets it", async () => {
  let answered;
  async function* dialogue() {
    for (const drop of drops.slice(0, 6)) {
      const answer = new Promise((resolve) => (answered = resolve));
      yield drop;
      await answer;
    }
  }
  let count = 0;
  for await (const { result } of one.solveBatch(dialogue())) {
    assert.equal(result, expected[count++]);
    answered();
  }
  assert.is(count, 6);
});

test("an input that throws ends the stream after the drops before it", async () => {
  function* broken() {
    yield* drops.slice(0, 9);
    throw new RangeError("the disk went away");
  }
  const error = await failureOf(three.solveToArrays(broken()));
  assert.instance(error, RangeError);
  assert.equal(
    error.finished.status.data,
    expected.slice(0, 9).map(({ status }) => status),
  );
});

test("aborting keeps the finished drops in their rows, and the solver stays usable", async () => {
  const controller = new AbortController();
  const onProgress = ({ done }) => (done === 2 ? controller.abort() : undefined);
  const options = { method: "exact", gap: 0, signal: controller.signal, onProgress };
  const tiny = generate({ pairCount: 1, cellularCount: 1 });
  const error = await failureOf(three.solveToArrays([tiny, endless, tiny], options));
  assert.is(error.name, "AbortError");
  const { status } = direct.solve(tiny, { method: "exact", gap: 0 });
  assert.equal(error.finished.status.data, [status, "unsolved", status]);
  assert.equal(await resultsOf(three.solveBatch(drops)), expected);
});

test("close ends a batch, even one that is waiting for its input", async () => {
  const stalled = (async function* () {
    yield drops[0];
    await new Promise(() => {});
  })();
  const stream = one.solveBatch(stalled);
  await stream.next();
  one.close();
  assert.is((await failureOf(stream.next())).name, "AbortError");
});

test.run();
