import { test } from "uvu";
import * as assert from "uvu/assert";
import { generate, InputError, LINK_METHODS } from "../../bindings/index.js";
import { stream, times } from "../support/random-cells.js";
import { afterCalls, assertClose, solveChecked, solver } from "../support/solving.js";

const sum = (values) => values.reduce((a, b) => a + b, 0);

/** Unlike caps, weights and noises; g[k][i][j] is transmitter k's gain to receiver i on channel j. */
function drawNetwork(seed, channels) {
  const random = stream(seed);
  const count = random.whole(1, 12);
  const gain = (k, i) => (k === i ? random.decades(1, 6) : random() < 0.1 ? 0 : random.decades(-1, 5.5));
  const g = times(count, (k) => times(count, (i) => times(channels, () => gain(k, i))));
  const [cap, weight, antennaNoise] = times(3, () => times(count, () => random.decades(-1, 0.5)));
  if (count > 3) weight[2] = 0;
  const pairToPair = channels > 1 ? g : g.map((row) => row.map(([only]) => only));
  const pairs = { maxPower: cap, weight, antennaNoise };
  const instance = { bandwidth: 1, noise: 0.5, channelCount: channels, pairs, gains: { pairToPair } };
  return { count, channels, g, cap, weight, noise: antennaNoise.map((extra) => 0.5 + extra), instance };
}

/** The amplitudes above / (below + mu), with a bisection for the least mu that keeps them within the cap. */
function withinCap(above, below, cap) {
  const at = (mu) => above.map((top, j) => top / (below[j] + mu));
  const fits = (mu) => sum(at(mu).map((amplitude) => amplitude ** 2)) <= cap;
  if (fits(0)) return at(0);
  let [low, high] = [1e-30, 1e30];
  for (let step = 0; step < 60; step++) {
    const middle = Math.sqrt(low * high);
    [low, high] = fits(middle) ? [low, middle] : [middle, high];
  }
  return at(high);
}

/** The receiver u, the weight W and the amplitude v in turn. */
function wmmse({ count, channels, g, cap, weight, noise }, { start }) {
  const table = (entry) => times(count, (i) => times(channels, (j) => entry(i, j)));
  let v = table((i, j) => Math.sqrt(start?.power[i][j] ?? cap[i] / channels));
  for (let iteration = 0; iteration < 100; iteration++) {
    const heard = table((i, j) => noise[i] + sum(times(count, (k) => g[k][i][j] * v[k][j] ** 2)));
    const u = table((i, j) => (Math.sqrt(g[i][i][j]) * v[i][j]) / heard[i][j]);
    const W = table((i, j) => weight[i] / (1 - u[i][j] * Math.sqrt(g[i][i][j]) * v[i][j]));
    const below = table((k, j) => 1e-300 + sum(times(count, (i) => W[i][j] * u[i][j] ** 2 * g[k][i][j])));
    v = times(count, (k) =>
      withinCap(
        times(channels, (j) => W[k][j] * u[k][j] * Math.sqrt(g[k][k][j])),
        below[k],
        cap[k],
      ),
    );
  }
  return table((i, j) => v[i][j] ** 2);
}

/** Shen and Yu's gamma, y and p in turn. */
function fp({ count, channels, g, cap, weight, noise }, { start }) {
  const table = (entry) => times(count, (i) => times(channels, (j) => entry(i, j)));
  let p = table((i, j) => start?.power[i][j] ?? cap[i] / channels);
  const signal = (i, j) => g[i][i][j] * p[i][j];
  const rest = (i, j) => noise[i] + sum(times(count, (k) => (k === i ? 0 : g[k][i][j] * p[k][j])));
  for (let iteration = 0; iteration < 100; iteration++) {
    const gamma = table((i, j) => signal(i, j) / rest(i, j));
    const y = table((i, j) => Math.sqrt(weight[i] * (1 + gamma[i][j]) * signal(i, j)) / (signal(i, j) + rest(i, j)));
    const above = table((i, j) => y[i][j] * Math.sqrt(weight[i] * (1 + gamma[i][j]) * g[i][i][j]));
    const below = table((k, j) => 1e-300 + sum(times(count, (i) => y[i][j] ** 2 * g[k][i][j])));
    p = times(count, (k) => withinCap(above[k], below[k], cap[k]).map((amplitude) => amplitude ** 2));
  }
  return p;
}

function fplinq({ count, g, cap, weight, noise }) {
  const full = (k, i) => g[k][i][0] * cap[k];
  let [x, on] = [times(count, () => 1), []];
  for (let iteration = 0; iteration < 100; iteration++) {
    const rest = times(count, (i) => noise[i] + sum(times(count, (k) => (k === i ? 0 : full(k, i) * x[k]))));
    const worth = times(count, (i) => weight[i] * (1 + (full(i, i) * x[i]) / rest[i]) * full(i, i));
    const y = times(count, (i) => Math.sqrt(worth[i] * x[i]) / (rest[i] + full(i, i) * x[i]));
    const cost = times(count, (k) => 1e-300 + sum(times(count, (i) => y[i] ** 2 * full(k, i))));
    x = times(count, (k) => Math.min(1, ((y[k] * Math.sqrt(worth[k])) / cost[k]) ** 2));
    on = times(count, (k) => 2 * y[k] * Math.sqrt(worth[k]) - cost[k] > 0);
  }
  return times(count, (k) => [on[k] ? cap[k] : 0]);
}

function itlinq({ count, g, cap, noise }, { order, eta = 0.7 }) {
  const decibels = (k, i) => 10 * Math.log10((g[k][i][0] * cap[k]) / noise[i]);
  const on = [];
  const turns = times(count, (k) => k);
  if (order === "snr") turns.sort((a, b) => decibels(b, b) - decibels(a, a));
  for (const k of turns) {
    if (on.every((i) => Math.max(decibels(i, k), decibels(k, i)) <= 25 + eta * decibels(k, k))) on.push(k);
  }
  return times(count, (k) => [on.includes(k) ? cap[k] : 0]);
}

const fullPower = ({ cap, channels }) => cap.map((most) => times(channels, () => most / channels));

for (const [method, plain, mostChannels, options = {}] of [
  ["wmmse", wmmse, 3],
  ["fp", fp, 3],
  ["fplinq", fplinq, 1],
  ["itlinq", itlinq, 1],
  ["itlinq", itlinq, 1, { order: "snr", eta: 0.5 }],
  ["itlinq", itlinq, 1, { order: "snr" }],
  ["itlinq", itlinq, 1, { order: "index", eta: 0 }],
  ["full-power", fullPower, 3],
]) {
  test(`${method} with ${JSON.stringify(options)} gives the powers of its plain version`, () => {
    let [on, off] = [0, 0];
    for (let seed = 0; seed < 24; seed++) {
      const network = drawNetwork(seed, 1 + (seed % mostChannels));
      const { power } = solveChecked(network.instance, { method, ...options }, `seed ${seed}`).allocation;
      plain(network, options).forEach((row, i) =>
        row.forEach((expected, j) => {
          const close = Math.abs(power[i][j] - expected) <= 1e-5 * expected + 1e-30;
          assert.ok(close, `seed ${seed}, pair ${i}: ${power[i][j]} is not ${expected}`);
          if (expected > 1e-30) on++;
          else off++;
        }),
      );
    }
    assert.ok(on > 20 && (off > 5 || method === "full-power"), `${on} on, ${off} off`);
  });
}

for (const [method, plain] of Object.entries({ wmmse, fp })) {
  test(`${method} iterates from a start as it is given`, () => {
    for (let seed = 0; seed < 12; seed++) {
      const network = drawNetwork(seed, 1 + (seed % 3));
      const random = stream(100 + seed);
      const start = { power: fullPower(network).map((row) => row.map((p) => (random() < 0.2 ? 0 : p * random()))) };
      const expected = solver.evaluate(network.instance, { power: plain(network, { start }) }).value;
      assertClose(solveChecked(network.instance, { method, start }).value, expected, 1e-6, `seed ${seed}`);
    }
  });

  test(`${method} keeps the best of its starts, which the seed chooses`, () => {
    const instance = generate({ preset: "adhoc", pairCount: 30, side: 300 });
    const valueOf = (options) => solveChecked(instance, { method, ...options }).value;
    const values = [1, 2, 5, 20].map((starts) => valueOf({ starts }));
    assert.is(values[0], valueOf({ seed: 7 }));
    assert.ok(values.every((value, k) => k === 0 || value >= values[k - 1]) && values[3] > values[0], `${values}`);
    assert.is(valueOf({ starts: 20, seed: 1 }), values[3]);
    assert.is.not(valueOf({ starts: 20, seed: 2 }), values[3]);
    assert.is(solveChecked(instance, { method, starts: 1e6, onProgress: afterCalls(5) }).stopReason, "stopped");
    for (const starts of [0, 1.5, "3"])
      assert.throws(() => valueOf({ starts }), /starts: expected a whole number from 1/);
  });
}

test("a bound on request holds for the optimum, and leaves the baseline's powers alone", () => {
  for (let seed = 0; seed < 6; seed++) {
    const { instance } = drawNetwork(seed, 1);
    const best = solveChecked(instance);
    for (const method of LINK_METHODS) {
      const bounded = solveChecked(instance, { method, bound: true });
      assert.equal(bounded.allocation, solver.solve(instance, { method }).allocation);
      assert.ok(bounded.upperBound >= best.value && bounded.value <= best.upperBound * (1 + 1e-9), `seed ${seed}`);
    }
  }
});

test("each refuses by name what it cannot take", () => {
  const base = {
    bandwidth: 1,
    noise: 0.01,
    gains: { pairToPair: times(2, (k) => times(2, (i) => (k === i ? 1 : 0.1))) },
  };
  const withPairs = (pairs, rest) => ({ ...base, pairs: { maxPower: 1, ...pairs }, ...rest });
  const cases = [
    ["cellular", generate({ seed: 1 }), LINK_METHODS],
    ["channelCount", withPairs({}, { channelCount: 2 }), ["fplinq", "itlinq"]],
    ["pairsPerChannel", withPairs({}, { pairsPerChannel: 1 }), LINK_METHODS],
    ["objective", withPairs({}, { objective: "max-min" }), ["wmmse", "fp", "fplinq", "itlinq"]],
    ["pairs.minRate", withPairs({ minRate: [0, 0.1] }), LINK_METHODS],
    ["pairs.minLinkRate", withPairs({ minLinkRate: 0.1 }), LINK_METHODS],
    ["pairs.minSinr", withPairs({ minSinr: 1 }), LINK_METHODS],
    ["pairs.powerLevels", withPairs({ powerLevels: [1] }), LINK_METHODS],
    ["pairs.minChannels", withPairs({ minChannels: 1 }), LINK_METHODS],
    ["pairs.maxChannels", withPairs({ maxChannels: 1 }, { channelCount: 2 }), ["wmmse", "fp", "full-power"]],
    ["options.start", withPairs({}), ["fplinq", "itlinq", "full-power"], { start: { power: [1, 1] } }],
    ["options.starts", withPairs({}), ["fplinq", "itlinq", "full-power", "dual", "greedy"], { starts: 2 }],
  ];
  for (const [field, instance, methods, options] of cases) {
    for (const method of methods) {
      const refuses = (error) => error instanceof InputError && error.field === field && error.message.includes(method);
      assert.throws(() => solver.solve(instance, { method, ...options }), refuses, `${method}, ${field}`);
    }
  }
  const fair = solveChecked(withPairs({}, { objective: "max-min" }), { method: "full-power" });
  assertClose(fair.value, Math.log2(1 + 1 / 0.11), 1e-12);
});

test("wmmse and fp never end below full power, where they start", () => {
  for (let seed = 1; seed <= 20; seed++) {
    const instance = generate({ preset: "adhoc", pairCount: 10, seed });
    const first = solveChecked(instance, { method: "full-power" }).value;
    for (const method of ["wmmse", "fp"])
      assert.ok(solveChecked(instance, { method }).value >= first * (1 - 1e-9), `${method}, ${seed}`);
  }
});

test("dual beats every link baseline on the preset adhoc, under a bound from clusters", () => {
  for (let seed = 1; seed <= 5; seed++) {
    const instance = generate({ preset: "adhoc", seed });
    const { value, gap } = solveChecked(instance);
    for (const method of LINK_METHODS)
      assert.ok(solveChecked(instance, { method }).value < value, `${method}, ${seed}`);
    assert.ok(gap > 0 && gap < 0.7, `seed ${seed}: a gap of ${gap}`);
  }
});

test("wmmse gives the published mean of 200.2 bit/s/Hz on the preset adhoc, within 2%", () => {
  const rates = times(
    1000,
    (k) => solver.solve(generate({ preset: "adhoc", seed: k + 1 }), { method: "wmmse" }).sumRate,
  );
  assertClose(sum(rates) / rates.length / 5e6, 200.2, 0.02);
});

test("itlinq gains 15% on the preset adhoc in descending SNR with an eta of 0.5, and refuses other settings", () => {
  const drops = times(100, (k) => generate({ preset: "adhoc", seed: k + 1 }));
  const total = (options) => sum(drops.map((drop) => solver.solve(drop, { method: "itlinq", ...options }).sumRate));
  assertClose(total({ order: "snr", eta: 0.5 }) / total({}), 187 / 162, 0.02);
  assert.throws(() => total({ order: "random" }), /order: .*index, snr/);
  assert.throws(() => total({ eta: 1.5 }), /eta: expected a number from 0 to 1/);
});

test("while its bound is proved, a baseline reports no allocation but its own", () => {
  let reports = 0;
  const values = [];
  const onProgress = ({ value, best }) => void (reports++, values.push(value, best().value));
  const { value } = solver.solve(generate({ preset: "adhoc" }), { method: "full-power", bound: true, onProgress });
  assert.ok(reports > 0);
  assert.equal([...new Set(values.filter((each) => each !== null))], [value]);
});

test.run();
