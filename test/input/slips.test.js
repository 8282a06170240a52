// Ordinary slips and other tools' habits: each is read rightly, warned of, or refused with the right mend.
import { readFileSync } from "node:fs";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { parse as parseYaml } from "yaml";
import { evaluateGiven } from "../../bindings/input/allocation.js";
import { gainsOfDrop, readGainStacks, sliceGains } from "../../bindings/input/batch-gains.js";
import { allocationOfDrop, readAllocations } from "../../bindings/input/batch-rows.js";
import { parseInstance } from "../../bindings/input/instance.js";
import { parseOptions } from "../../bindings/input/options.js";
import { oncePerField } from "../../bindings/input/plausible.js";
import { readRange } from "../../bindings/input/range.js";
import { readQuantity } from "../../bindings/input/units.js";
import { harvestedPower } from "../../bindings/problem/harvester.js";
import { parseScenario } from "../../bindings/scenario/settings.js";
import { assertNear, assertRefuses, assertWarns, smallAllocation, smallInstance } from "../support/input.js";

const fixture = (name) => parseYaml(readFileSync(`test/fixtures/slips/${name}`, "utf8"));
const quietly = (name) => parseInstance(fixture(name), assert.unreachable);
const parse = (changes, warn) => parseInstance(smallInstance(changes), warn);
const table = (...points) => ({ harvester: { model: "table", points } });

test("an absurd number gets a warning with its likely mend", () => {
  const reading = (name) => (warn) => parseInstance(fixture(name), warn);
  assertWarns(reading("clean.yaml"));
  assertWarns(reading("noise-density.yaml"), /^noise: -174 dBm is 53 dB under the thermal .*"-174 dBm\/Hz"/);
  assertWarns(reading("linear-as-loss.yaml"), /^gains.cellular: .*under 1 dB.*"linear"/);
  assertWarns(
    reading("harvester-bare.yaml"),
    /^harvester.sensitivity: .*100 W.*"100 µW"/,
    /^harvester.saturation: .*"400 mW"/,
  );
  assertRefuses(reading("noise-bare.yaml"), /^noise: .*"-174 dBm\/Hz"/);
  const logistic = { model: "logistic", saturation: "24 mW", midpoint: "14 mW" };
  for (const [changes, pattern] of [
    [{ noise: 4e-21 }, /"4e-21 W\/Hz"/],
    [{ noise: 114 }, /"-114 dBm"/],
    [{ "cellular.noise": "-174 dBm" }, /^cellular.noise: .*"-174 dBm\/Hz"/],
    [{ "pairs.circuitPower": 50 }, /^pairs.circuitPower: .*"50 mW"/],
    [{ harvester: { ...logistic, steepness: 0.15 } }, /^harvester.steepness: .*"0.15 \/mW"/],
    [{ harvester: { ...logistic, steepness: 1500, midpoint: "2.2 mW" } }, /more power than it receives/],
    [table([10, 4], [20, 9]), /^harvester.points\[1\]\[1\]: .*"9 mW"/],
    [{ "gains.pair": [0, 0] }, /^gains.pair: every gain is 0/],
    [{ "gains.cellular": [1, 42, 43] }, /^gains.cellular\[1\]: a linear gain of 42 amplifies/],
    [{ "gains.pair": { unit: "dB", values: [-20, 0] } }, /^gains.pair\[1\]: 0 dB is a link with no loss/],
    [{ "gains.pairToBase": [0, 0] }, /^gains.pairToBase: every gain is 0/],
    [
      {
        "gains.cellularToPair": [
          [0, 0],
          [0, 0],
          [0, 0],
        ],
      },
      /^gains.cellularToPair: every gain is 0/,
    ],
    [
      {
        "gains.pairToPair": [
          [1, 0],
          [0, 1],
        ],
      },
      /^gains.pairToPair: every gain is 0/,
    ],
    [{ "pairs.maxPower": 10 ** 2.3 }, /^pairs.maxPower: .*"199.526 mW"/],
    [{ "pairs.minRate": Math.log2(11) }, /^pairs.minRate: .*"3.45943 bit\/s\/Hz"/],
    [
      { "pairs.maxOutage": 0.01, "pairs.minLinkRate": [1e5, 0] },
      /^pairs.maxOutage: guards only minSinr and minLinkRate.* pair 1/,
    ],
    [{ "cellular.maxOutage": 0.01, "cellular.minRate": 0 }, /^cellular.maxOutage: guards only/],
    [{ "gains.pairToBase": [1e-28, 1e-30] }, /^gains.pairToBase: .*250 dB/],
  ]) {
    assertWarns((warn) => parse(changes, warn), pattern);
  }
  assertWarns((warn) => parse({ bandwidth: 1, noise: "-174 dBm", "cellular.maxPower": 10 ** 1.6 }, warn));
});

test("a sweep of bare dBm is warned of once", () => {
  assertWarns((warn) => {
    const once = oncePerField(warn);
    for (const maxPower of [0, 3, 6, 9]) parseScenario({ pairs: { maxPower } }, once);
  }, /^pairs.maxPower: a bare 6 is read as 6 W; write "6 dBm"/);
});

test("a measured curve may dip, start below zero, or give efficiencies", () => {
  const curveOf = (problem) => problem.pairs.harvester[0];
  const dipped = assertWarns(
    (warn) => parseInstance(fixture("curve-dip.yaml"), warn),
    /dips at 1 point.*2 nW becomes 2.1 nW/,
  );
  assert.equal(
    curveOf(dipped).points.map(([, output]) => output),
    [2.1e-9, 2.1e-9, 1e-6, 4e-5, 6e-4],
  );
  assertNear(harvestedPower(curveOf(quietly("curve-efficiency.yaml")), 1e-4), 35e-6);
  for (const offset of ["-2 nW", -2e-9, "-0.2%"]) {
    const problem = assertWarns((warn) => parse(table([1e-6, offset], [1e-3, "50%"]), warn), /-2 nW becomes 0 W/);
    assert.equal(curveOf(problem).points, [
      [1e-6, 0],
      [1e-3, 5e-4],
    ]);
  }
  assertRefuses(() => parse(table(["-10 dBm", -20], ["0 dBm", -3])), /points\[0\]\[1\]: .*"-20 dBm"/);
  assertRefuses(() => parse(table(["-10 dBm", 0.35])), /"35%"/);
});

test("numbers are read as papers, MATLAB and input methods write them", () => {
  assert.is(quietly("steepness.yaml").pairs.harvester[0].steepness, 150);
  assert.equal([...quietly("power-of-ten.yaml").pairs.minHarvest], [1e-5, 1e-5]);
  for (const text of ["2*10^-5", "2 × 10⁻⁵ W", "2x10^(-2) mW", "2*10**-5", "20·10^{-6}", "０。０２ ｍＷ"]) {
    assert.is(readQuantity(text, "power", "x"), 2e-5, text);
  }
  assertNear(readQuantity("10^(-3.5)", "power", "x"), Math.sqrt(1e-7));
  assert.is(readQuantity("72 km/h", "speed", "x"), 20);
  for (const text of ["0.15 1/mW", "0.15 mW^-1", "0.15 mW⁻¹", "150/W"])
    assert.is(readQuantity(text, "steepness", "x"), 150);
  for (const text of ["10^", "10^-5^2", "2^3", "10^(-5", "10^1234"])
    assertRefuses(() => readQuantity(text, "power", "x"), /cannot read/);
});

test("a range holds what MATLAB's does", () => {
  assert.equal(
    readRange("0.5:0.5:4 mW", "x"),
    [0.5, 1, 1.5, 2, 2.5, 3, 3.5, 4].map((value) => `${value} mW`),
  );
  assert.equal(readRange("-0.3:0.1:0.3", "x"), [-0.3, -0.2, -0.1, 0, 0.1, 0.2, 0.3]);
  assert.equal(readRange("［１０：－５：－１］ dBm", "x"), ["10 dBm", "5 dBm", "0 dBm"]);
  assert.equal(readRange("2:4", "x"), [2, 3, 4]);
  for (const text of ["4", "1 mW:2 W", "a:b", "1:2:3:4"]) assertRefuses(() => readRange(text, "x"), /expected a list/);
  for (const text of ["1:0:4", "4:1"]) assertRefuses(() => readRange(text, "x"), /holds no value/);
  assertRefuses(() => readRange("0:1e-9:1", "x"), /more than/);
});

test("an error blames the field at fault, and its advice is right", () => {
  assertRefuses(() => quietly("file-name.yaml"), /^gains.cellular\[0\]: .*\{ "file": "gains.csv" \}/);
  assertRefuses(() => quietly("space-list.yaml"), /^gains.cellular\[0\]: .*by commas/);
  assertRefuses(() => quietly("dbm-gain.yaml"), /^gains.cellular.unit: dBm is a received power/);
  const { cellularToPair } = smallInstance().gains;
  for (const [changes, pattern] of [
    [{ "gains.pairToPair": ["0 1e-6; 1e-6 0"] }, /^gains.pairToPair\[0\]: .*list of rows/],
    [{ "gains.pairToPair": [[0]] }, /^gains.pairToPair: expected a square matrix, 2 x 2/],
    [{ "gains.pair": ["-60 dBm", "-50 dBm"] }, /^gains.pair\[0\]: .*received power/],
    [{ "gains.pair": [0.1, -0.1] }, /^gains.pair\[1\]: .*"amplitude"/],
    [{ "gains.pair": { unit: "dB", values: [1e-3, 1e-3] } }, /"linear"/],
    [{ "pairs.minHarvest": ["1e-6 2e-6"] }, /^pairs.minHarvest: .*by commas/],
    [
      { "gains.cellularToPair": [cellularToPair, cellularToPair] },
      /^gains.cellularToPair: has 3 axes \(2 x 3 x 2\).*"dropAxis"/,
    ],
    [{ dropAxis: "first" }, /^dropAxis: .*batch/],
  ]) {
    assertRefuses(() => parse(changes), pattern);
  }
});

test("an amplitude is squared, real or complex", () => {
  for (const values of [
    [0.05, -0.13],
    ["0.03+0.04j", "(-5e-2 - 1.2e-1i)"],
    ["0.05j", { re: 0.05, im: -0.12 }],
    { re: [0.03, 0.05], im: [0.04, 0.12] },
  ]) {
    const [first, second] = parse({ "gains.pair": { unit: "amplitude", values } }).gains.pair;
    assertNear(first, 0.0025);
    assertNear(second, 0.0169);
  }
  assertRefuses(() => parse({ "gains.pair": ["1+2j", "1j"] }), /"amplitude"/);
  assertRefuses(() => parse({ "gains.pair": { unit: "amplitude", values: ["1..2j", 0] } }), /as a complex number/);
  assertRefuses(() => parse({ "gains.pair": { unit: "amplitude", values: { re: [1, 1], im: [1] } } }), /one shape/);
});

test("axes of length 1 are dropped", () => {
  const { pair, cellularToPair } = smallInstance().gains;
  for (const changes of [
    { "gains.cellularToPair": [cellularToPair] },
    { "gains.cellularToPair": cellularToPair.map((row) => [row]) },
    { "gains.cellularToPair": cellularToPair.map((row) => row.map((gain) => [gain])) },
    { "gains.pair": [[pair]], "pairs.maxPower": [[0.2], [0.2]], "cellular.maxPower": [[1, 1, 1]] },
  ]) {
    assert.equal(parse(changes), parse());
  }
});

test("a solver's residues are met within the tolerance, and no further", () => {
  const easy = quietly("no-demands.yaml");
  assert.ok(evaluateGiven(easy, fixture("split-residue.json")).feasible);
  assert.not.ok(evaluateGiven(easy, fixture("split-residue.json"), { tolerance: 1e-12 }).feasible);
  const exact = { ...fixture("split-residue.json"), split: [1, 1] };
  for (const changesOf of [
    (residue) => ({ pairPower: [0.05, 0.1, residue] }),
    (residue) => ({ pairPower: [-residue, 0.1, 0] }),
    (residue) => ({ split: [-residue, 1] }),
    (residue) => ({ cellularPower: [1, 1, 10 ** 0.6 + residue] }),
  ]) {
    assert.ok(evaluateGiven(easy, { ...exact, ...changesOf(1e-9) }).feasible);
    assert.not.ok(evaluateGiven(easy, { ...exact, ...changesOf(1e-4) }).feasible);
    assert.ok(evaluateGiven(easy, { ...exact, ...changesOf(1e-4) }, { tolerance: 1e-3 }).feasible);
  }
  assertRefuses(() => evaluateGiven(easy, exact, { tolerance: -1 }), /^tolerance: /);
});

test("owners may be a reuse matrix, and owners numbered from 1 are noticed", () => {
  const easy = quietly("no-demands.yaml");
  const judge = (allocation) => (warn) => evaluateGiven(easy, allocation, { warn });
  const matrix = fixture("reuse-matrix.json");
  const expected = assertWarns(judge({ ...matrix, owner: [1, 0, null] }));
  for (const changes of [
    {},
    {
      owner: [
        [1e-9, 0.9999999],
        [true, false],
        [0, 0],
      ],
    },
    {
      pairPower: [
        [0, 0.1, 0],
        [0.05, 0, 0],
      ],
      split: [[1], [1]],
    },
  ]) {
    assert.equal(assertWarns(judge({ ...matrix, ...changes })), expected);
  }
  assertRefuses(
    judge({
      ...matrix,
      owner: [
        [1, 1, 0],
        [1, 0, 0],
      ],
    }),
    /pairs 0 and 1 both reuse channel 0/,
  );
  assertRefuses(
    judge({
      ...matrix,
      owner: [
        [0.5, 1, 0],
        [0.5, 0, 0],
      ],
    }),
    /holds 0 or 1/,
  );
  assertWarns(judge(fixture("one-based.json")), /^owner: looks numbered from 1/);
  assertWarns((warn) => evaluateGiven(parse(), smallAllocation(), { warn }));
});

test("a lone pair has no neighbour to warn of, and a floor gives maxOutage its use", () => {
  const gains = { pair: 0.01, cellular: 1e-5, pairToBase: 1e-7, cellularToPair: 1e-6, pairToPair: 0 };
  assertWarns((warn) => parse({ gains, "pairs.maxOutage": 0.01, "cellular.maxOutage": 0.01 }, warn));
});

test("a reference loss that is one at a kilometre, or a linear gain, is warned of", () => {
  const reading = (scenario) => (warn) => parseScenario(scenario, warn);
  for (const key of ["pathLoss", "basePathLoss"]) {
    assertWarns(reading({ [key]: { referenceLoss: 128.1 } }), new RegExp(`^${key}.referenceLoss: .*referenceDistance`));
    assertWarns(reading({ [key]: { referenceLoss: 1e-3 } }), /write "30 dB"/);
  }
  assertWarns(reading({ pathLoss: { referenceLoss: 128.1, referenceDistance: "1 km" } }));
  for (const referenceLoss of [0, "0.5 dB", 30, 72]) assertWarns(reading({ pathLoss: { referenceLoss } }));
});

test("a name is read in any case", () => {
  const spelt = (model, objective, unit) =>
    parse({ harvester: { model, efficiency: 0.5 }, objective, "gains.pair": { unit, values: [-20, -17] } });
  assert.equal(spelt("Linear", "Max-Min", "DB"), spelt("linear", "max-min", "dB"));
  assert.is(parseOptions({ method: "GCRA" }).method, "gcra");
  assert.equal(
    parseScenario({ preset: "Urban", basePathLoss: { model: "UMa", los: "Never" } }),
    parseScenario({ preset: "urban", basePathLoss: { model: "uma", los: "never" } }),
  );
  const { stacks } = readGainStacks({ pair: { unit: "DB", values: [[-20], [-30]] } }, "Last");
  assertNear(parse({ "gains.pair": gainsOfDrop(sliceGains(stacks, 0, 1).gains, 0).pair }).gains.pair[1], 1e-3);
  assertRefuses(() => spelt("Lineal"), /^harvester.model: .*did you mean "linear"/);
});

test("a batch's gains may be complex in type only", () => {
  const stacked = (imag) => readGainStacks({ pair: { shape: [1, 2], data: [0.01, 0.02], imag } }, "first").stacks;
  assert.equal([...gainsOfDrop(stacked([1e-19, 0]), 0).pair.values], [0.01, 0.02]);
  assertRefuses(() => stacked([1e-3, 0]), /"amplitude"/);
});

test("an allocation needs no split where the cell leaves no choice", () => {
  const { split, ...bare } = smallAllocation();
  const plain = parse({ harvester: undefined, "pairs.minHarvest": 0 });
  assert.equal(evaluateGiven(plain, bare), evaluateGiven(plain, { ...bare, split: [1, 1] }));
  assert.equal(
    evaluateGiven(parse({ "pairs.split": split }), bare).pairRates,
    evaluateGiven(parse(), { ...bare, split }).pairRates,
  );
  assertRefuses(() => evaluateGiven(parse(), bare), /^split: is missing; a cell with a harvester/);
  const rows = readAllocations(Object.fromEntries(Object.entries(bare).map(([key, row]) => [key, [row]])), "rows");
  assert.equal(evaluateGiven(plain, allocationOfDrop(rows, 0)), evaluateGiven(plain, bare));
});

test("an allocation's powers may carry units, and bare ones that look like another unit are warned of", () => {
  const judge = (changes) => (warn) => evaluateGiven(parse(), smallAllocation(changes), { warn });
  const typed = {
    pairPower: ["20 dBm", "-Inf dBm", "200 mW"],
    cellularPower: ["0.5", "0 dBW", "250mW"],
    split: ["50%", 0.8],
  };
  assertNear(assertWarns(judge(typed)).sumRate, assertWarns(judge()).sumRate);
  assertWarns(judge({ pairPower: [20, 0, 23] }), /^pairPower: a bare 20 is read as 20 W; write "20 dBm"/);
  assertWarns(judge({ pairPower: [-10, 0, -3] }), /write "-10 dBm" if/);
  assertWarns(judge({ cellularPower: [500, 1000, 250] }), /^cellularPower: .*write "500 mW" if/);
  assertWarns(judge({ pairPower: [0.3, 0, 0.2] }));
  assertRefuses(judge({ pairPower: ["20 dB", 0, 0] }), /^pairPower\[0\]: .*"dBm"/);
});

test.run();
