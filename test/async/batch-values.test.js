// Batches in which more than the gains differ from drop to drop.
import { loadSolver } from "swipt-d2d";
import { loadAsyncSolver } from "swipt-d2d/async";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { drawDrops, flatStack, stackDrops } from "../support/batches.js";

const [direct, pool] = await Promise.all([loadSolver(), loadAsyncSolver({ workers: 2 })]);
test.after(() => pool.close());

const transposed = (rows) => rows[0].map((_, c) => rows.map((row) => row[c]));
const valuesOf = async (batch, options) => Array.from((await pool.solveToArrays(batch, options)).value.data);
const failureOf = (batch) =>
  pool.solveToArrays(batch).then(
    () => "accepted",
    ({ message }) => message,
  );

/** Three pairs and three users, in drops that differ in a key of every kind. */
const varied = (count) =>
  drawDrops(count).map((drop, k) => ({
    ...drop,
    noise: `${-88 - k} dBm/Hz`,
    bandwidth: 1e5 * (k + 1),
    pairs: {
      ...drop.pairs,
      minHarvest: 0,
      weight: [1, 2 + k, 0.5],
      maxPower: 0.1 / (k + 1),
      maxChannels: [1, null, k + 1],
    },
    cellular: { ...drop.cellular, minRate: ["1 bit/s/Hz", 1e4 * k, 0] },
  }));

function batchOf(drops, dropAxis, wrap = (rows) => rows) {
  const rows = (valueOf) => (dropAxis === "first" ? drops.map(valueOf) : transposed(drops.map(valueOf)));
  return {
    ...stackDrops(drops, dropAxis),
    noise: drops.map(({ noise }) => noise),
    bandwidth: Float64Array.from(drops, ({ bandwidth }) => bandwidth),
    pairs: {
      ...drops[0].pairs,
      weight: wrap(rows(({ pairs }) => pairs.weight)),
      maxPower: wrap(rows(({ pairs }) => [pairs.maxPower])),
      maxChannels: rows(({ pairs }) => pairs.maxChannels),
    },
    cellular: { ...drops[0].cellular, minRate: rows(({ cellular }) => cellular.minRate) },
  };
}

test("each drop is solved and scored with its own values, also where there are as many drops as pairs", async () => {
  for (const drops of [varied(5), varied(3)]) {
    const expected = drops.map((drop) => direct.solve(drop).value);
    assert.ok(expected.every((value) => value > 0));
    for (const batch of ["first", "last"].flatMap((axis) => [batchOf(drops, axis), batchOf(drops, axis, flatStack)])) {
      const labels = await pool.solveToArrays(batch);
      assert.equal(Array.from(labels.value.data), expected);
      assert.equal((await pool.evaluateToArrays(batch, labels)).value.data, labels.value.data);
    }
  }
});

const drops = drawDrops(4, { pairCount: 3, cellularCount: 3, pairs: { minHarvest: 0, minRate: 0 } });
const withPairs = (pairs, batch = stackDrops(drops, "first")) => ({ ...batch, pairs: { ...batch.pairs, ...pairs } });

test("a row or a column that can only be the pairs' serves all drops, and gains may too", async () => {
  const expected = await valuesOf(withPairs({ weight: [1, 2, 3] }));
  for (const weight of [[[1, 2, 3]], [[1], [2], [3]]]) {
    for (const axis of ["first", "last"])
      assert.equal(await valuesOf(withPairs({ weight }, stackDrops(drops, axis))), expected);
  }
  const caps = [0.01, 0.1];
  assert.equal(
    await valuesOf(withPairs({ maxPower: caps.map((cap) => [cap]) }, stackDrops([drops[0]], "first"))),
    caps.map((maxPower) => direct.solve(withPairs({ maxPower }, drops[0])).value),
  );
});

test("a bad value costs its own drop, even the first, and a slip is warned of once", async () => {
  const warnings = [];
  const batch = withPairs({
    weight: [
      [1, -1, 1],
      [1, 1, 1],
      [1, 1, 1],
      [1, 1, 1],
    ],
    maxPower: [[23], [23], [23], [23]],
  });
  const { error, value } = await pool.solveToArrays(batch, { onWarning: (message) => warnings.push(message) });
  assert.match(error.data[0], /^pairs.weight\[1\]: expected a weight/);
  assert.ok(value.data.slice(1).every((each) => each > 0));
  assert.is(warnings.length, 1, warnings.join("\n"));
});

test("a wrong shape or key is refused for the whole batch, with the shape to give", async () => {
  const ones = (rows, columns) => Array(rows).fill(Array(columns).fill(1));
  for (const [batch, pattern] of [
    [withPairs({ weight: ones(3, 4) }), /^pairs.weight: is 3 x 4, but the cell has 3 pairs; .* 4 x 3, or 4 x 1/],
    [withPairs({ weight: [1, 1, 1, 1] }), /^pairs.weight: has 4 values, .* 4 x 1/],
    [withPairs({ weight: ones(5, 3) }), /^pairs.weight: has values for 5 drops, but the gains have 4/],
    [withPairs({ weights: ones(4, 3) }), /^pairs.weights: unknown key; did you mean "weight"/],
    [withPairs({ weight: { file: "w.npy" } }), /^pairs.weight: names a file/],
    [{ ...withPairs({}), noise: [1, 1, 1] }, /^noise: .*pairs\.noise/],
    [{ ...withPairs({}), noise: ones(4, 3) }, /^noise: is 4 x 3, .*pairs\.noise/],
  ]) {
    assert.match(await failureOf(batch), pattern);
  }
});

test.run();
