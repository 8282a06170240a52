// The best known values come from SciPy: SLSQP on every assignment, or the Hungarian method where a pair has one channel.
import { readFileSync } from "node:fs";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { generate, METHODS } from "../../bindings/index.js";
import { randomVariant, times } from "../support/random-cells.js";
import { afterCalls, assertClose, solveChecked } from "../support/solving.js";

const cases = readFileSync("test/fixtures/family.jsonl", "utf8").trim().split("\n").map(JSON.parse);
const inGroup = (name) => cases.filter(({ group }) => group === name);
const mean = (values) => values.reduce((sum, value) => sum + value) / values.length;
const exactly = (cell, what) => solveChecked(cell, { method: "exact", gap: 1e-4, onProgress: afterCalls(40) }, what);

test("exact proves the enumerated optimum of each variant, and dual is within 3%, and 0.5% on average", () => {
  const shares = inGroup("family").map(({ name, instance, bestKnown }) => {
    const proved = solveChecked(instance, { method: "exact", gap: 1e-4 }, name);
    assert.ok(proved.status === "optimal" && proved.upperBound >= bestKnown * (1 - 1e-6), name);
    return solveChecked(instance, {}, name).value / bestKnown;
  });
  assert.ok(Math.min(...shares) >= 0.97 && mean(shares) >= 0.995);
});

test("with one channel a pair and no harvest, dual proves the Hungarian method's optimum", () => {
  for (const { name, instance, bestKnown } of inGroup("matching")) {
    const { status, value } = solveChecked(instance, {}, name);
    assert.is(status, "optimal", name);
    assertClose(value, bestKnown, 1e-6, name);
  }
});

test("on 5 x 30 variants dual's mean gap is within 3%, and exact proves 1%", () => {
  const gaps = inGroup("family-paper").flatMap(({ name, instance }) => {
    assert.match(solveChecked(instance, { method: "exact", gap: 0.01 }, name).status, /optimal|infeasible/, name);
    return solveChecked(instance, {}, name).gap ?? [];
  });
  assert.ok(gaps.length >= 12 && mean(gaps) <= 0.03);
});

test("on 20 x 200 drops, dual proves max-min within 2% on average", () => {
  const gaps = times(6, (seed) => {
    const cell = generate({ seed, pairCount: 20, cellularCount: 200, objective: "max-min" });
    return solveChecked(cell, { admit: true }).gap;
  });
  assert.ok(mean(gaps) <= 0.02, String(gaps));
});

test("scaling all weights scales the value, as the objective's formula says", () => {
  const power = { "sum-rate": 1, "energy-efficiency": 1, "max-min": -1, "proportional-fair": 0 };
  for (let seed = 0; seed < 200; seed++) {
    const cell = randomVariant(seed);
    const { pairs, cellular } = cell;
    const scaled = {
      ...cell,
      pairs: { ...pairs, weight: pairs.weight?.map((w) => 64 * w) ?? 64 },
      cellular: { ...cellular, weight: cellular.weight?.map((w) => 64 * w) },
    };
    const [first, second] = [cell, scaled].map((each) => solveChecked(each, {}, seed));
    assert.is(second.status, first.status, `seed ${seed}`);
    if (first.allocation) assertClose(second.value, first.value * 64 ** power[cell.objective], 1e-9, `seed ${seed}`);
  }
});

test("a looser limit never lowers the optimum", () => {
  const limits = {
    pairs: ["minChannels", "maxChannels", "split", "antennaNoise", "minSinr", "minHarvest", "minLinkRate"],
    cellular: ["minPower", "minSinr"],
  };
  let raised = 0;
  for (let seed = 0; seed < 150; seed++) {
    const cell = randomVariant(seed);
    const { value } = exactly(cell, seed);
    for (const [group, keys] of Object.entries(value === null ? {} : limits)) {
      for (const key of keys.filter((each) => cell[group][each])) {
        const looser = exactly({ ...cell, [group]: { ...cell[group], [key]: undefined } }, seed);
        assert.ok(looser.upperBound >= value * (1 - 1e-7), `seed ${seed}, ${group}.${key}`);
        if (looser.value > 1.001 * value) raised++;
      }
    }
  }
  assert.ok(raised >= 40, `${raised} limits mattered`);
});

test("one pair alone follows the closed-form rate-energy curve, with antenna noise and under each rate objective", () => {
  const [bandwidth, noise, antennaNoise, gain, maxPower, efficiency] = [1e5, 1e-7, 3e-7, 1e-3, 0.2, 0.6];
  const lone = (objective, minHarvest) => ({
    objective,
    bandwidth,
    noise,
    harvester: { model: "linear", efficiency },
    pairs: { maxPower, minRate: 0, minHarvest, antennaNoise },
    cellular: { maxPower: 1, minRate: 0 },
    gains: { pair: [gain], cellular: [1e-6], pairToBase: [0], cellularToPair: [[0]] },
  });
  for (const harvested of [0, 1e-3, 0.1, 0.5, 0.9, 0.999]) {
    const rate = bandwidth * Math.log2(1 + (gain * maxPower) / (antennaNoise + noise / (1 - harvested)));
    for (const objective of ["sum-rate", "max-min", "proportional-fair"]) {
      const { value, upperBound } = exactly(lone(objective, harvested * efficiency * gain * maxPower));
      assertClose(value, rate, 1e-4, `${objective} ${harvested}`);
      assert.ok(upperBound >= rate);
    }
  }
});

test("one link's energy efficiency is the best on a fine grid of powers", () => {
  const pairs = { maxPower: 1, minRate: 0, circuitPower: 0.01, amplifierEfficiency: 0.4 };
  const gains = { pair: [1e-4], cellular: [1], pairToBase: [0], cellularToPair: [[0]] };
  const cell = { objective: "energy-efficiency", bandwidth: 1, noise: 1e-8, pairs, gains };
  const best = Math.max(...times(1e4, (k) => Math.log2(1 + 1e4 * 1e-6 * k) / ((1e-6 * k) / 0.4 + 0.01)));
  assertClose(exactly({ ...cell, cellular: { maxPower: 1, minRate: 0 } }).value, best, 1e-6);
});

test("with more pairs than channels and no floors, a fair objective is proved to be 0", () => {
  for (const objective of ["max-min", "proportional-fair"]) {
    const cell = generate({ objective, pairCount: 3, cellularCount: 2, pairs: { minRate: 0, minHarvest: 0 } });
    const { status, value, upperBound } = solveChecked(cell);
    assert.equal([status, value, upperBound], ["optimal", 0, 0]);
  }
});

test("every method keeps every limit or refuses it by name, with admit too", () => {
  const solved = Object.fromEntries(METHODS.map((method) => [method, 0]));
  for (let seed = 0; seed < 300; seed++) {
    const cell = randomVariant(seed);
    for (const method of METHODS) {
      try {
        if (solveChecked(cell, { method, admit: seed % 2 === 0, onProgress: afterCalls(30) }, seed).allocation)
          solved[method]++;
      } catch (error) {
        if (error.name !== "InputError") throw error;
        assert.not.match(method, /dual|exact|pbsa|random/);
        assert.match(error.message, /objective|cellular\.weight|pairs\.(split|m..Channels)/);
      }
    }
  }
  assert.ok(Math.min(...Object.values(solved)) >= 20, JSON.stringify(solved));
});

test("reasons name the new limits, with what can be reached", () => {
  const cell = generate({ seed: 1, pairCount: 2, cellularCount: 4, pairs: { minRate: 1e5, minHarvest: 1e-5 } });
  const reasonWith = (group, change) => solveChecked({ ...cell, [group]: { ...cell[group], ...change } }).reasons[0];
  for (const [group, change, demand, message] of [
    ["pairs", { minSinr: 1e9 }, "minSinr", /at most an SINR of [\d.]+ dB of the 90 dB asked on any one link/],
    ["cellular", { minSinr: 1e9 }, "minSinr", /of the 90 dB asked, even alone/],
    ["pairs", { minChannels: 5 }, "minChannels", /can use at most \d of the 5 channels asked/],
    ["pairs", { minChannels: 3, minLinkRate: 0 }, "minChannels", /the pairs need 6 in all, and the cell has 4/],
    ["pairs", { maxChannels: 1, minRate: 9e6 }, "minRate", /asked on 1 channel/],
    ["pairs", { split: 1 }, "minHarvest", /can harvest at most 0 W/],
  ]) {
    const reason = reasonWith(group, change);
    assert.is(reason.demand, demand);
    assert.match(reason.message, message);
  }
});

test.run();
