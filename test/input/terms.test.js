import { test } from "uvu";
import * as assert from "uvu/assert";
import { evaluateGiven } from "../../bindings/input/allocation.js";
import { parseInstance, withGains } from "../../bindings/input/instance.js";
import { generate } from "../../bindings/scenario/generate.js";
import { assertNear, assertRefuses, smallAllocation, smallInstance } from "../support/input.js";

const parse = (changes) => parseInstance(smallInstance(changes));
const judge = (changes, allocation) => evaluateGiven(parse(changes), smallAllocation(allocation));

test("plain underlay needs no harvester, link floor or gains between pairs", () => {
  const plain = { harvester: undefined, pairs: { maxPower: 0.2, minRate: 0 }, "gains.pairToPair": undefined };
  const { pairCount, gains, pairs } = parse(plain);
  assert.equal(
    [pairCount, [...gains.pairToPair], [...pairs.minInput], [...pairs.sinrFloor]],
    [2, [0, 0, 0, 0], [0, 0], [0, 0]],
  );
  assert.equal(judge(plain).harvests, [0, 0]);
  const onePair = { pair: [0.1, 0.2, 0.3], cellular: [1e-5, 1e-5, 1e-5], pairToBase: 1e-7, cellularToPair: [0, 0, 0] };
  assert.is(parse({ gains: onePair }).pairCount, 1);
});

test("the SINR floor is the stricter one, with the margin for its outage", () => {
  const { pairs, cellular } = parse({
    "pairs.minLinkRate": "2 bit/s/Hz",
    "pairs.minSinr": ["10 dB", 1],
    "cellular.minRate": "1 Mbit/s",
    "cellular.maxOutage": ["10%", null, NaN],
  });
  [10, 3].forEach((floor, i) => assertNear(pairs.sinrFloor[i], floor));
  [1 / Math.log(1 / 0.9), 1, 1].forEach((floor, j) => assertNear(cellular.sinrFloor[j], floor));
});

test("each objective's value follows its formula, over the served pairs", () => {
  const {
    pairRates: [first, second],
    cellularRates,
  } = judge();
  const keys = { "pairs.weight": [3, 1], "pairs.circuitPower": "10 mW", "pairs.amplifierEfficiency": ["50%", 1] };
  const valueOf = (objective, allocation) => judge({ objective, ...keys }, allocation).value;
  assertNear(judge({ ...keys, "cellular.weight": [0, 2, 0] }).value, 3 * first + second + 2 * cellularRates[1]);
  assertNear(valueOf("max-min"), Math.min(first / 3, second));
  assertNear(valueOf("proportional-fair"), first ** 0.75 * second ** 0.25);
  assertNear(valueOf("energy-efficiency"), (3 * first + second) / (0.21 + 0.21));
  const alone = { owner: [0, null, null], pairPower: [0.1, 0, 0] };
  assert.is(valueOf("proportional-fair", alone), 0);
  assertNear(valueOf("max-min", { ...alone, unserved: [1] }), first / 3);
  assertNear(valueOf("energy-efficiency", { ...alone, unserved: [1] }), (3 * first) / 0.21);
  assert.is(valueOf("max-min", { owner: [], pairPower: [0, 0, 0], unserved: [0, 1] }), 0);
});

test("antenna noise comes before the split and is not harvested; the base station has its own noise", () => {
  const { pairRates, cellularRates, harvests } = judge({ "pairs.antennaNoise": 1e-6, "cellular.noise": 1e-8 });
  assertNear(pairRates[0], 1e6 * Math.log2(1 + (0.1 * 0.01) / (0.5 * 1.1e-6 + 1e-6 + 1e-9 / 0.5)));
  assertNear(cellularRates[1], 1e6 * Math.log2(1 + 2.5e-5 / 1e-8));
  assert.equal(harvests, judge().harvests);
});

test("each limit is judged", () => {
  for (const [key, met, broken, constraint] of [
    ["pairs.minChannels", 1, [1, 2], "pair 1 minChannels"],
    ["pairs.maxChannels", [1, null], [0, "Inf"], "pair 0 maxChannels"],
    ["pairs.split", ["50%", null], 0.5, "pair 1 split"],
    ["pairs.minSinr", "30 dB", ["33 dB", 0], "pair 0 minSinr"],
    ["pairs.maxOutage", 0.001, [1e-5, null], "pair 0 minSinr"],
    ["cellular.minSinr", 200, 300, "cellular 2 minSinr"],
    ["cellular.minPower", 0.25, 0.3, "cellular 2 minPower"],
  ]) {
    assert.ok(judge({ [key]: met }).feasible, key);
    const faults = judge({ [key]: broken }).constraints.filter((each) => !each.met);
    assert.equal(
      faults.map(({ device, index, kind }) => `${device} ${index} ${kind}`),
      [constraint],
    );
  }
});

test("keys that contradict each other are refused, in instances and scenarios", () => {
  for (const [changes, pattern] of [
    [{ harvester: undefined }, /^harvester: is missing, but pairs.minHarvest/],
    [{ objective: "maxmin" }, /^objective: .*"max-min"/],
    [{ "pairs.minChannels": [0, 3], "pairs.maxChannels": 2 }, /^pairs.minChannels\[1\]: 3 is above maxChannels, 2/],
    [{ "pairs.maxChannels": 1.5 }, /^pairs.maxChannels: expected a whole number/],
    [{ "cellular.minPower": 2 }, /^cellular.minPower: 2 W is above maxPower, 1 W/],
    [{ objective: "max-min", "cellular.weight": 1 }, /^cellular.weight: counts only in sum-rate/],
    [{ objective: "proportional-fair", "pairs.weight": [1, 0] }, /^pairs.weight\[1\]: must be above 0/],
    [{ objective: "energy-efficiency" }, /^pairs.circuitPower: must be above 0/],
    [{ "pairs.split": 0 }, /^pairs.split: expected a fraction above 0/],
    [{ "pairs.split": 50 }, /write 0.5/],
    [{ "pairs.maxOutage": 1 }, /^pairs.maxOutage: /],
    [{ "pairs.minSinr": -3 }, /"-3 dB"/],
    [{ "cellular.noise": [1e-9, 0, 1e-9] }, /^cellular.noise\[1\]: must be positive/],
  ]) {
    assertRefuses(() => parse(changes), pattern);
  }
  assertRefuses(() => generate({ objective: "energy-efficiency" }), /^pairs.circuitPower: /);
});

test("a scenario passes the keys on, in plain JSON", () => {
  const instance = generate({
    objective: "max-min",
    pairCount: 2,
    pairs: { split: ["50%", null], maxChannels: Infinity, minSinr: "10 dB" },
  });
  assert.equal(JSON.parse(JSON.stringify(instance)), instance);
  const { objective, pairs } = parseInstance(instance);
  assert.equal(
    [objective, ...pairs.split, pairs.maxChannels[0], pairs.minSinr[0]],
    ["max-min", 0.5, NaN, Infinity, 10],
  );
});

test("another drop of a cell keeps its limits, and must have its size", () => {
  const [first, second] = [1, 2].map((seed) => generate({ seed }));
  assert.equal(withGains(parseInstance(first), second.gains), parseInstance(second));
  assertRefuses(
    () => withGains(parse(), second.gains),
    /^gains: are for 5 pairs and 30 users, but the cell has 2 pairs/,
  );
});

test.run();
