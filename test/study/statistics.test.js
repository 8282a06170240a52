import { test } from "uvu";
import * as assert from "uvu/assert";
import { Stream } from "../../bindings/scenario/random.js";
import { addExactly, rounded } from "../../bindings/study/statistics/exact-sum.js";
import { Histogram } from "../../bindings/study/statistics/histogram.js";
import { meanInterval, shareInterval } from "../../bindings/study/statistics/intervals.js";
import { assertNear } from "../support/input.js";

function sumOf(terms) {
  const sum = [];
  for (const term of terms) addExactly(sum, term);
  return sum;
}

test("a sum is the nearest double to the true one, in any order and grouping", () => {
  for (let seed = 0; seed < 200; seed++) {
    const random = Stream.fromSeed(seed);
    const terms = Array.from({ length: 50 }, (_, k) => Math.floor(2 ** (120 * random.uniform(k))));
    const truth = Number(terms.reduce((total, term) => total + BigInt(term), 0n));
    assert.is(rounded(sumOf(terms)), truth);
    assert.is(rounded(sumOf([...sumOf(terms.slice(20).reverse()), ...sumOf(terms.slice(0, 20))])), truth);
  }
  assert.is(rounded(sumOf([2 ** 53, 1, 2 ** -60])), 2 ** 53 + 2);
  assert.is(rounded(sumOf([2 ** 53, 1, -(2 ** -60)])), 2 ** 53);
});

test("a mean's interval holds 95% of Student's distribution", () => {
  /** With t = sqrt(n) tan(a), the density of a is proportional to cos(a)^(n - 1). */
  const mass = (freedom, angle) => {
    let total = 0;
    for (let k = 0; k < 1e5; k++) total += Math.cos(((k + 0.5) / 1e5) * angle) ** (freedom - 1);
    return total * angle;
  };
  for (const freedom of [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 30, 99, 1000]) {
    const count = freedom + 1;
    // A sample with mean 100 and a standard error of 1.
    const { mean, low, high } = meanInterval(count, 100 * count, 1e4 * count + count * freedom);
    assertNear(low + high, 2 * mean);
    assertNear(mass(freedom, Math.atan((high - 100) / Math.sqrt(freedom))) / mass(freedom, Math.PI / 2), 0.95, 1e-5);
  }
  assert.equal(meanInterval(1, 5, 25), { mean: 5, low: null, high: null });
  assert.equal(meanInterval(0, 0, 0), { mean: null, low: null, high: null });
});

test("a share's limits are 1.96 of their own standard errors away, even when nothing failed", () => {
  const score = (k, n, p) => Math.abs(k / n - p) / Math.sqrt((p * (1 - p)) / n);
  const { low, high } = shareInterval(7, 40);
  for (const z of [score(7, 40, low), score(7, 40, high), score(0, 40, shareInterval(0, 40).high)]) {
    assertNear(z, 1.959964, 1e-6);
  }
  assert.equal([shareInterval(0, 40).low, shareInterval(40, 40).high], [0, 1]);
});

test("a distribution is exact at its steps, bounded in size, and the same in any order", () => {
  const samples = Array.from({ length: 20_000 }, (_, k) => (k % 10 === 0 ? 0 : Math.exp(10 + 3 * Math.sin(k))));
  const cdfOf = (values) => {
    const histogram = new Histogram();
    for (const value of values) histogram.add(value);
    return histogram.cdf();
  };
  const { values, shares } = cdfOf(samples);
  assert.ok(values.length > 500 && values.length <= 1024);
  assert.equal([values[0], shares[0], shares.at(-1)], [0, 0.1, 1]);
  for (let k = 0; k < values.length; k += 37) {
    assert.is(shares[k], samples.filter((value) => value <= values[k]).length / samples.length);
  }
  assert.equal(cdfOf(samples.toSorted((a, b) => a - b)), { values, shares });
  assert.is(cdfOf([]), null);
});

test.run();
