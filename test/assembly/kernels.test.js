import { test } from "uvu";
import * as assert from "uvu/assert";
import { generate } from "../../bindings/index.js";
import { assignments } from "../support/plain.js";
import { loadProbe, withInstance } from "../support/probe.js";
import { stream, times } from "../support/random-cells.js";
import { assertClose } from "../support/solving.js";

const core = await loadProbe();
const { kernel } = core;
const ULP = Number.EPSILON;

test("the vector logarithms and exponential are good to a few ulp", () => {
  const random = stream(1);
  for (let n = 0; n < 50_000; n++) {
    const bottom = 2 ** random.whole(-100, 100);
    const ratio = n % 2 ? random.decades(-40, 40) : 0.5 + 2 * random();
    assertClose(kernel.elementary(0, ratio * bottom, bottom), Math.log(ratio), 4 * ULP, `log ${ratio}`);
    assertClose(kernel.elementary(1, ratio * bottom, bottom), Math.log1p(ratio), 4 * ULP, `log1p ${ratio}`);
    assertClose(kernel.elementary(2, ratio * bottom, bottom) + 1, Math.log1p(ratio) + 1, 2e-8, `rough ${ratio}`);
    const x = (n % 4 < 2 ? 1 : -1) * random.decades(-20, 2.8);
    assertClose(kernel.elementary(3, x, 0), Math.expm1(x), 4 * ULP, `expm1 ${x}`);
  }
});

test("a link's rate is Shannon's, and its derivatives are those of finite differences", () => {
  const random = stream(2);
  for (let n = 0; n < 500; n++) {
    const [a, h, p, q, s] = [
      random.decades(0, 5),
      random.decades(-1, 4),
      random(),
      random(),
      1 + random.decades(-2, 2),
    ];
    const of = (which, dp = 0, ds = 0) => kernel.linkRate(which, a, h, p + dp, q, s + ds);
    const [dp, ds] = [1e-5 * p, 1e-5 * (h * q + s)];
    const byPower = (which) => (of(which, dp) - of(which, -dp)) / (2 * dp);
    const byNoise = (which) => (of(which, 0, ds) - of(which, 0, -ds)) / (2 * ds);
    assertClose(of(0), Math.log1p((a * p) / (h * q + s)), 1e-14, "rate");
    [byPower(0), byNoise(0), -byPower(1), -byPower(2), -byNoise(2)].forEach((expected, k) => {
      assertClose(of(k + 1), expected, 1e-4, `derivative ${k + 1}`);
    });
  }
});

/** A link's terms, with a grid's best value over its polygon. */
function randomLink(random, n, weighted) {
  const maybe = (value) => (random() < 0.2 ? 0 : value);
  const [a, h, b, c] = [
    random.decades(0, 3),
    maybe(random.decades(-1, 3)),
    maybe(random.decades(-1, 2)),
    random.decades(0, 4),
  ];
  const v = maybe(0.3 * random() ** 3);
  const [gamma, s, w] = [maybe(random.decades(-1, 1)), 1 + random.decades(-2, 1), 1e-40 + maybe(3 * random())];
  const [k, d] = [maybe(random.decades(-1, 2)) - random(), maybe(random.decades(-2, 1))];
  const omega = weighted ? random.decades(-1, 0.5) : 0;
  const sFloor = n % 5 ? 1 + (s - 1) * random() ** 3 : s;
  const qHigh = n % 2 ? 1 : v + (1 - v) * random();
  const qLow = n % 3 ? qHigh * (n % 7 ? random() : 1) : 0;
  const u = b * v;
  const pMax = Math.min(1, u > 0 ? (qHigh - v) / u : 1);
  const userRate = (p, q) => Math.log1p((c * q) / (b * p + 1));
  const worth = (p, q) =>
    w * Math.log1p((a * p) / (h * q + s)) - k * p + d * (q - qHigh) + omega * (userRate(p, q) - userRate(0, qHigh));
  let best = -Infinity;
  for (let p = 0, row = 0; row <= 40; p = pMax * (++row / 40) ** 3) {
    const least = Math.max(qLow, u * p + v);
    for (let column = 0; column <= 20; column++) {
      const q = least + (qHigh - least) * (column / 20) ** 2;
      if (a * p >= gamma * (h * q + sFloor)) best = Math.max(best, worth(p, q));
    }
  }
  // The link's floor is an edge of the polygon, which the grid's points miss.
  for (let q = 0, column = 0; column <= 400; q = qHigh * (++column / 400) ** 2) {
    const p = (gamma * (h * q + sFloor)) / a;
    if (p <= pMax && q >= Math.max(qLow, u * p + v)) best = Math.max(best, worth(p, q));
  }
  const margin = (p, q) => Math.min(p, pMax - p, qHigh - q, q - qLow, q - u * p - v, a * p - gamma * (h * q + sFloor));
  return { terms: [a, h, b, c, v, omega, qLow, qHigh, gamma, s, sFloor, w, k, d], worth, margin, best };
}

const CEILING_TOLERANCE = 1e-4;

/** Calls `visit` with each usable link, and how it was priced. Returns their number. */
function priceRandomLinks(count, weighted, visit) {
  const random = stream(3);
  let usable = 0;
  withInstance(core, generate({ pairCount: 1, cellularCount: 1, cellular: { weight: 1 } }), () => {
    const address = kernel.reserve(15);
    for (let n = 0; n < count; n++) {
      const link = randomLink(random, n, weighted);
      new Float64Array(kernel.memory.buffer, address).set([...link.terms, CEILING_TOLERANCE]);
      kernel.priceLink(address);
      const [value, p, q, ceiling] = new Float64Array(kernel.memory.buffer, address, 4);
      assert.ok(ceiling >= link.best - 1e-11, `case ${n}: ${ceiling} < ${link.best}`);
      if (value === -Infinity) continue;
      usable++;
      assert.ok(link.margin(p, q) >= -1e-9, `case ${n} leaves its polygon`);
      assert.ok(Math.abs(value - link.worth(p, q)) < 1e-11, `case ${n} is misvalued`);
      visit(value, ceiling, `case ${n}`);
    }
  });
  return usable;
}

test("a priced link's point is in its polygon, has the value given, and beats a grid", () => {
  const usable = priceRandomLinks(20_000, false, (value, ceiling, what) => assert.is(value, ceiling, what));
  assert.ok(usable > 10_000 && usable < 20_000);
});

test("where the user's rate counts, a link's ceiling is above a grid, and nearly always tight on the search's point", () => {
  let loose = 0;
  const usable = priceRandomLinks(20_000, true, (value, ceiling, what) => {
    assert.ok(ceiling >= value - 1e-11, what);
    if (ceiling > value + 1e-3) loose++;
  });
  assert.ok(usable > 10_000 && loose < 0.01 * usable, `${loose} of ${usable} are loose`);
});

const ROWS = times(4 * 6, (row) => row).filter((row) => row % 6 < 5);

/** Runs `work` on a 5 x 31 cell, at prices near its root's. */
function nearRoot(seed, work) {
  withInstance(core, generate({ seed, cellularCount: 31, pairs: { minRate: 3e5, minHarvest: 5e-4 } }), () => {
    assert.ok(kernel.presolve());
    kernel.boundRoot(0);
    for (const row of ROWS) kernel.setPrice(row, 1.05 * kernel.price(row) + 0.01);
    work();
  });
}

test("the relaxation's slacks, harvests included, are its gradient in the prices", () => {
  for (const seed of [1, 2, 3]) {
    nearRoot(seed, () => {
      for (const row of ROWS) {
        const [price, step] = [kernel.price(row), 1e-3 * kernel.price(row)];
        const [above, below] = [step, -step, 0].map(
          (change) => (kernel.setPrice(row, price + change), kernel.relax(1)),
        );
        const slope = (above - below) / (2 * step);
        assert.ok(Math.abs(kernel.slack(row) - slope) < 5e-3 * (1 + Math.abs(slope)), `seed ${seed}, row ${row}`);
      }
    });
  }
});

test("conjugate gradients and the dense factorisation solve the same system", () => {
  nearRoot(4, () => {
    kernel.relax(0.5);
    for (const row of ROWS) assertClose(kernel.solveNewton(1, 0.5, row), kernel.solveNewton(0, 0.5, row), 1e-6, row);
  });
});

test("shortest augmenting paths find the assignment that enumeration does, from any prices", () => {
  const random = stream(5);
  let solvable = 0;
  for (let n = 0; n < 1500; n++) {
    const [pairs, channels] = [random.whole(1, 3), random.whole(1, 5)];
    const draw = () => (random() < 0.15 ? -Infinity : n % 2 ? 2 * random() - 1 : random.whole(-1, 1));
    const values = times(channels, () => times(pairs + 1, draw));
    const limits = times(pairs, () => random.whole(0, 2)).map((least) => [least, least + random.whole(0, 2)]);
    const total = (owner) => {
      const counts = times(pairs, (i) => owner.filter((each) => each === i).length);
      if (counts.some((count, i) => count < limits[i][0] || count > limits[i][1])) return -Infinity;
      return owner.reduce((sum, i, j) => sum + values[j][i ?? pairs], 0);
    };
    const best = Math.max(...[...assignments(pairs, channels)].map(total));
    const data = [...values.flat(), ...limits.flatMap((both) => [...both, n % 3 ? 4 * random() - 2 : 0])];
    const address = kernel.reserve(data.length);
    new Float64Array(kernel.memory.buffer, address).set(data);
    assert.is(kernel.transport(address, pairs, channels), Number(best > -Infinity), `case ${n}`);
    if (best === -Infinity) continue;
    solvable++;
    const found = total([...new Float64Array(kernel.memory.buffer, address, channels)]);
    assert.ok(Math.abs(found - best) < 1e-12, `case ${n}: ${found} against ${best}`);
  }
  assert.ok(solvable > 700);
});

test.run();
