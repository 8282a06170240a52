import { readFileSync } from "node:fs";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { generate, InputError } from "../../bindings/index.js";
import { times } from "../support/random-cells.js";
import { afterCalls, assertClose, solveChecked, solver } from "../support/solving.js";

const CASES = readFileSync("test/fixtures/shared.jsonl", "utf8").trim().split("\n").map(JSON.parse);
const caseNamed = (wanted) => CASES.find(({ name }) => name === wanted).instance;

/** Two links that drown each other, and a third that hears neither. */
const clash = (pairs = {}, rest = {}) => ({
  bandwidth: 1,
  noise: 1,
  pairs: { maxPower: 1, ...pairs },
  gains: {
    pairToPair: [
      [15, 100, 0],
      [100, 7, 0],
      [0, 0, 3],
    ],
  },
  ...rest,
});
const used = ({ allocation }) => allocation.power.map((row) => row.map((power) => Number(power > 0)));

test("on the reference cases, dual comes near the best known value, and exact proves it", () => {
  for (const { name, instance, bestKnown } of CASES) {
    assert.ok(solveChecked(instance, {}, name).value >= 0.995 * bestKnown, name);
    const { status, value, upperBound } = solveChecked(instance, { method: "exact" }, name);
    assert.is(status, "optimal", name);
    assert.ok(value >= 0.999 * bestKnown && upperBound >= bestKnown * (1 - 1e-6), name);
  }
});

test("networks without users have the optima that hand calculation gives", () => {
  const best = (...given) => solveChecked(clash(...given), { method: "exact", gap: 1e-6 }).value;
  assertClose(best(), 4 + 2, 1e-6);
  assertClose(best({}, { pairsPerChannel: 1 }), 4, 1e-6);
  assertClose(best({ powerLevels: [0.2, 1 / 3] }), Math.log2(6) + 1, 1e-6);
  assertClose(best({ maxChannels: 1 }, { channelCount: 2 }), 4 + 3 + 2, 1e-6);
  assertClose(best({}, { channelCount: 2 }), 4 + 3 + 2 * Math.log2(2.5), 1e-6);
  assertClose(best({ maxChannels: 1 }, { channelCount: 2, objective: "max-min" }), 2, 1e-6);
  assertClose(best({ maxChannels: 1 }, { channelCount: 2, objective: "proportional-fair" }), Math.cbrt(24), 1e-6);
  // With link 1 at its cap, equal SINRs need 15 p / 101 = 7 / (1 + 100 p).
  const p = (Math.sqrt(15 ** 2 + 4 * 1500 * 707) - 15) / 3000;
  assertClose(best({}, { objective: "max-min" }), Math.log2(1 + (15 * p) / 101), 1e-6);
});

test("owner keeps every sub-link in use, and release lets those go that do harm", () => {
  const owner = [[1], [1], [0]];
  assert.equal(used(solveChecked(clash(), { owner })), owner);
  const released = solveChecked(clash({ minSinr: 0.01 }), { method: "exact", owner, release: true });
  const kept = solveChecked(clash({ minSinr: 0.01 }), { method: "exact", owner });
  assert.equal([used(released), used(kept)], [[[1], [0], [0]], owner]);
  assertClose(released.value, 4, 1e-9);
  assert.ok(kept.upperBound < 2);
});

test("minChannels holds in the form power, where a sub-link needs a power above 0", () => {
  const result = solveChecked(clash({ minChannels: 2 }, { channelCount: 2 }), { method: "exact" });
  assert.equal(
    used(result),
    times(3, () => [1, 1]),
  );
  assertClose(result.value, 4 + 3 + 2 * Math.log2(2.5), 1e-3);
});

test("a start is never lost, even when the search stops at once", () => {
  const cell = caseNamed("shared-small-03");
  const { allocation: start, value } = solveChecked(cell);
  assert.ok(solveChecked(cell, { start, onProgress: afterCalls(1) }).value >= value);
});

test("infeasible names the pairs that cannot be served together, and admit serves the most", () => {
  for (const channels of [
    {},
    {
      channelCount: 2,
      gains: {
        pair: [
          [15, 0],
          [7, 0],
          [3, 3],
        ],
        pairToPair: [
          [0, 100, 0],
          [100, 0, 0],
          [0, 0, 0],
        ],
      },
    },
  ]) {
    const cell = clash({ minRate: [1, 1, 0] }, channels);
    const { status, reasons } = solveChecked(cell);
    assert.is(status, "infeasible");
    assert.ok(reasons.every(({ index, demand }) => index < 2 && demand === "minRate"));
    assert.equal(solveChecked(cell, { method: "exact", admit: true }).allocation.unserved, [1]);
  }
  const [alone] = solveChecked(clash({ minRate: [0, 0, 3] }, { channelCount: 2 })).reasons;
  assert.is(alone.index, 2);
  assertClose(alone.attainable, 2 * Math.log2(2.5), 1e-6);
  const crowded = solveChecked(clash({ minRate: 0.01 }, { pairsPerChannel: 2 }));
  assert.match(crowded.reasons[0].message, "the pairs need 3 in all");
});

test("gcra and the article's baselines keep to one pair a channel, and bound the instance as it is posed", () => {
  const cell = caseNamed("shared-small-04");
  const optimum = solveChecked(cell).value;
  for (const method of ["gcra", "one-to-one", "equal-split", "pbsa", "random"]) {
    const alone = solveChecked({ ...cell, pairsPerChannel: 1 }, { method });
    const result = solveChecked(cell, { method, bound: true });
    assert.is(result.value, alone.value, method);
    assert.ok(result.allocation.power && result.upperBound >= optimum, method);
    assert.is(solveChecked(cell, { method }).upperBound, null, method);
    assert.is(solveChecked(clash({ minRate: 0.01 }), { method }).status, "not-found", method);
    assert.is(solveChecked(clash({ minRate: 5 }), { method }).status, "infeasible", method);
    assert.throws(
      () => solver.solve(clash({ powerLevels: [1] }), { method }),
      (error) => error.field === "pairs.powerLevels" && error.message.includes(method),
    );
  }
});

test("a network past the limits of branch-and-price is refused, with the limit", () => {
  const pairToPair = times(501, (i) => times(501, (k) => Number(i === k)));
  assert.throws(
    () => solver.solve(clash({}, { channelCount: 2, gains: { pairToPair } })),
    (error) => error instanceof InputError && /501 pairs are more than the limit of 500/.test(error.message),
  );
  assertClose(solver.solve(clash({}, { gains: { pairToPair } })).value, 501, 1e-9);
});

test("a large shared cell stops at the report that asks for it, in every phase", () => {
  const drop = generate({ preset: "paper", pairCount: 14, cellularCount: 30, seed: 1 });
  const cell = { ...drop, pairsPerChannel: "any" };
  let total = 0;
  solver.solve(cell, { onProgress: () => void total++ });
  for (const last of times(6, (k) => Math.ceil((total * (k + 0.5)) / 6))) {
    let calls = 0;
    const { stopReason } = solver.solve(cell, { onProgress: () => ++calls < last });
    assert.equal([stopReason, calls], ["stopped", last]);
  }
});

test("a shared solve that is stopped at its first report has at least full-power's value", () => {
  for (const [pairCount, channelCount, objective] of [
    [100, 10, "sum-rate"],
    [300, 1, "sum-rate"],
    [10, 3, "sum-rate"],
    [30, 4, "max-min"],
    [30, 2, "proportional-fair"],
  ]) {
    const cell = { ...generate({ preset: "adhoc", pairCount, channelCount, seed: 1 }), objective };
    const least = (1 - 1e-6) * solver.solve(cell, { method: "full-power" }).value;
    for (const method of ["local", "dual", "exact"]) {
      const what = `${method}, ${pairCount} links on ${channelCount}`;
      let reported;
      const onProgress = ({ value }) => {
        reported = value;
        return false;
      };
      const { stopReason, value } = solveChecked(cell, { method, onProgress }, what);
      assert.is(stopReason, "stopped", what);
      assert.ok(value >= least && reported >= least, `${what}: ${value} and ${reported} against ${least}`);
    }
  }
});

test.run();
