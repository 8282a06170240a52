import { test } from "uvu";
import * as assert from "uvu/assert";
import { generate } from "../../bindings/index.js";
import { assignments, searchPowers } from "../support/plain.js";
import { stream, times } from "../support/random-cells.js";
import { assertClose, solveChecked } from "../support/solving.js";

const smallCell = (seed) =>
  generate({ seed, pairCount: 2, cellularCount: 3, pairs: { minRate: 3e5, minHarvest: 2e-5 * 2 ** (seed % 4) } });
const isOneEach = (owner, pairCount) =>
  times(pairCount, (i) => owner.filter((each) => each === i).length).every((n) => n === 1);

/** A baseline must be as good as its restriction allows, or a comparison with it flatters the other side. */
function assertMatchesSearch(method, ownersOf, searchOptions) {
  let compared = 0;
  for (let seed = 0; seed < 40; seed++) {
    const cell = smallCell(seed);
    const result = solveChecked(cell, { method }, seed);
    const random = stream(seed);
    const reached = Math.max(...ownersOf(result).map((owner) => searchPowers(cell, owner, random, searchOptions)));
    if (reached === -Infinity) continue;
    assert.ok(result.sumRate >= 0.99 * reached, `seed ${seed}: ${result.sumRate} against ${reached}`);
    compared++;
  }
  assert.ok(compared >= 15);
}

test("one-to-one matches a search over all one-to-one assignments", () => {
  assertMatchesSearch("one-to-one", () => [...assignments(2, 3)].filter((owner) => isOneEach(owner, 2)));
});

test("equal-split matches a search over all assignments with one split", () => {
  assertMatchesSearch("equal-split", () => [...assignments(2, 3)], { sharedSplit: true });
});

test("pbsa matches a search over the powers of its own assignment", () => {
  assertMatchesSearch("pbsa", ({ allocation }) => (allocation ? [allocation.owner] : []));
});

test("each baseline keeps its restriction on full-size cells", () => {
  let solved = 0;
  for (let seed = 0; seed < 30; seed++) {
    const [one, equal] = ["one-to-one", "equal-split"].map(
      (method) => solveChecked(generate({ seed }), { method }).allocation,
    );
    if (one) assert.ok(isOneEach(one.owner, 5));
    if (equal) assert.is(new Set(equal.split).size, 1);
    if (one && equal) solved++;
  }
  assert.ok(solved >= 10);
});

test("one-to-one solves a large cell, and on full-size cells agrees with SCA-OA at one channel each", () => {
  const large = generate({ seed: 1, pairCount: 50, cellularCount: 500, pairs: { minRate: 2e5 } });
  assert.ok(isOneEach(solveChecked(large, { method: "one-to-one" }).allocation.owner, 50));
  for (let seed = 0; seed < 30; seed++) {
    const [ours, other] = [{ method: "one-to-one" }, { counts: [1, 1, 1, 1, 1] }].map((options) =>
      solveChecked(generate({ seed }), options),
    );
    assert.ok(ours.sumRate >= 0.98 * other.sumRate, `seed ${seed}`);
  }
});

/** The best sum rate with one channel a pair and no harvest, by dynamic programming over sets of pairs. */
function bestMatching({ bandwidth, noise, pairs, cellular, gains }) {
  const userSinr = 2 ** (cellular.minRate / bandwidth) - 1;
  const linkRate = (i, j) => {
    const p = Math.min(
      pairs.maxPower,
      ((cellular.maxPower * gains.cellular[j]) / userSinr - noise) / gains.pairToBase[i],
    );
    const q = (userSinr * (p * gains.pairToBase[i] + noise)) / gains.cellular[j];
    const rate = bandwidth * Math.log2(1 + (p * gains.pair[i]) / (q * gains.cellularToPair[j][i] + noise));
    return rate >= Math.max(pairs.minRate, pairs.minLinkRate) ? rate : -Infinity;
  };
  let best = times(2 ** gains.pair.length, (set) => (set === 0 ? 0 : -Infinity));
  gains.cellular.forEach((_, j) => {
    const rates = gains.pair.map((_, i) => linkRate(i, j));
    best = best.map((without, set) =>
      Math.max(without, ...rates.map((rate, i) => (set & (1 << i) ? best[set ^ (1 << i)] + rate : -Infinity))),
    );
  });
  return best.at(-1);
}

test("without harvesting, one-to-one solves the assignment problem exactly", () => {
  let compared = 0;
  for (let seed = 50; seed < 130; seed++) {
    const cell = generate({ seed, pairCount: 10, cellularCount: 20, pairs: { minHarvest: 0 } });
    const best = bestMatching(cell);
    assertClose(solveChecked(cell, { method: "one-to-one" }, seed).sumRate ?? -Infinity, best, 1e-6, `seed ${seed}`);
    if (best > 0) compared++;
  }
  assert.ok(compared >= 30);
});

test("random repeats itself for a seed, differs between seeds, and gets the best powers for its assignment", () => {
  const cell = generate({ seed: 1, pairs: { minRate: 1e5, minHarvest: 1e-4 } });
  const results = [1, 1, 2, 2 ** 40 + 1].map((seed) => solveChecked(cell, { method: "random", seed }));
  assert.equal(results[0], results[1]);
  assert.is(new Set(results.map(({ allocation }) => String(allocation.owner))).size, 3);
  for (const { allocation, value } of results) {
    assert.ok(value >= 0.99 * solveChecked(cell, { method: "exact", owner: allocation.owner }).upperBound);
    assert.ok(value < 0.95 * solveChecked(cell).value);
  }
});

test.run();
