// Studies of shared channels, of links without users, of power levels and of both receivers.
import { join, resolve } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { loadSolver } from "../../dist/index.js";
import { instanceOfDrop, runStudy } from "../../dist/study.js";
import { octave, python, withOctave, withPython } from "../support/clients.js";
import { assertNear, assertRejects, scratchFolder } from "../support/input.js";
import { assertSameTables, recordsOf } from "../support/study.js";
import { readSvg } from "../support/svg.js";

const solver = await loadSolver();
const scratch = scratchFolder();
const folder = (name) => join(scratch.path, name);
const run = (name, study, options) => runStudy(study, { out: folder(name), workers: 1, plots: false, ...options });
const sum = (values) => values.reduce((total, value) => total + value, 0);

const CELL = { pairCount: 3, cellularCount: 3, pairs: { minHarvest: 0, minRate: 0 } };
const LINKS = { preset: "adhoc", pairCount: 3, side: 100 };
const SHARING = { parameter: "pairsPerChannel", values: [1, 2, "any"] };

function batchOf(name, study, omitted = []) {
  const instances = Array.from({ length: study.drops }, (_, drop) => instanceOfDrop(study, drop));
  const names = Object.keys(instances[0].gains).filter((gain) => !omitted.includes(gain));
  const gains = Object.fromEntries(names.map((gain) => [gain, instances.map((each) => each.gains[gain])]));
  return scratch.write(`${name}.json`, { ...instances[0], positions: undefined, dropAxis: "first", gains });
}

test("an axis varies the pairs of a channel, and the metrics are those of the recorded powers", async () => {
  const study = { scenario: CELL, axes: [SHARING], methods: ["dual"], drops: 3, allocations: true };
  const { summary } = await run("sharing", { ...study, figures: [{ y: "sum_rate" }] }, { plots: true });
  assert.ok(summary[2].sumRate > summary[0].sumRate);
  for (const { drop, results } of recordsOf(folder("sharing"))) {
    assert.ok(results[0].allocation.owner);
    const { allocation, channels, pairPower, sumRate } = results[4];
    const powers = allocation.power.flat().filter((watts) => watts > 0);
    assertNear(channels, powers.length / 3);
    assertNear(pairPower, sum(powers) / 3);
    assertNear(sumRate, solver.evaluate(instanceOfDrop(study, drop, 2), allocation).sumRate);
  }
  const { texts } = readSvg(folder("sharing"), "sum-rate.svg");
  assert.ok(texts.includes("Most pairs per channel") && texts.includes("any"));
});

test("without users their columns are empty, and an axis varies the power levels", async () => {
  const axes = [{ parameter: "pairs.powerLevels", values: [["1 W"], ["1 mW", "1 W"]] }];
  const { summary } = await run("levels", { scenario: LINKS, axes, drops: 3, allocations: true, bound: false });
  for (const row of summary) assert.equal([row.solved, row.cellularRate, row.cellularPower], [3, null, null]);
  for (const { results } of recordsOf(folder("levels"))) {
    assert.ok(results[0].allocation.power.flat().every((watts) => watts === 0 || watts === 1));
  }
});

test("axes vary the receiver and the harvester, and a figure names them", async () => {
  const harvesters = [
    { model: "linear", efficiency: 0.8 },
    { model: "saturating", efficiency: 0.8, sensitivity: 0, saturation: 1 },
  ];
  const study = {
    scenario: { ...CELL, pairs: { minRate: 0, minLinkRate: 0, minHarvest: "10 uW" } },
    axes: [
      { parameter: "pairs.receiver", values: ["power-splitting", "time-switching"] },
      { parameter: "harvester", values: harvesters },
    ],
    drops: 2,
    figures: [{ y: "split", curves: "harvester", names: { [JSON.stringify(harvesters[0])]: "ideal" } }],
  };
  const { summary } = await run("receivers", { ...study, bound: false }, { plots: true });
  assert.ok(summary[0].sumRate > summary[1].sumRate && summary[1].sumRate > 0);
  const { texts } = readSvg(folder("receivers"), "split.svg");
  for (const text of ["Receiver", "time-switching", "Decoder's share", "ideal", "saturating"]) {
    assert.ok(texts.includes(text), text);
  }
});

test("a batch gives its scenario's tables and gains, with shared channels and without users", async () => {
  const byChannel = { ...LINKS, channelCount: 2, fading: { perChannel: true } };
  for (const [name, scenario] of Object.entries({ cell: CELL, links: LINKS, byChannel })) {
    const study = { axes: [SHARING], drops: 2 };
    const batch = batchOf(name, { ...study, scenario }, scenario === CELL ? [] : ["pair"]);
    const own = scratch.write(
      "own.mjs",
      `export default ({ gains }) => ({ power: gains.pair.map((own, i) => [gains.pairToPair[i][i]].flat()) });`,
    );
    const options = { allocators: scenario === CELL ? {} : { own } };
    await run(`${name}-drawn`, { ...study, scenario }, options);
    await run(`${name}-given`, { ...study, batch }, options);
    assertSameTables(folder(`${name}-given`), folder(`${name}-drawn`));
  }
});

test("itlinq takes its order and eta from a study", async () => {
  const options = { method: "itlinq", order: "snr", eta: 0.5 };
  const study = { scenario: { preset: "adhoc" }, methods: [options], bound: false, drops: 1 };
  const { summary } = await run("itlinq", study);
  const rateWith = (given) => solver.solve(instanceOfDrop(study, 0), given).sumRate;
  assertNear(summary[0].sumRate, rateWith(options));
  assert.ok(summary[0].sumRate > rateWith({ method: "itlinq" }));
});

test("random-sharing and starts draw from each drop's seed", async () => {
  const methods = [{ method: "random-sharing" }, { method: "fp", starts: 9 }];
  const scenario = { preset: "adhoc", pairCount: 20, side: 200, channelCount: 2 };
  const study = { scenario, methods, bound: false, drops: 2 };
  await run("seeded", study);
  for (const { drop, seed, results } of recordsOf(folder("seeded"))) {
    const rateWith = (options) => solver.solve(instanceOfDrop(study, drop), { ...options, seed }).sumRate;
    methods.forEach((options, s) => assertNear(results[s].sumRate, rateWith(options)));
  }
});

test("what no drop could give is refused before any is solved", async () => {
  const batch = batchOf("apart", { scenario: CELL, drops: 1 }, ["pairToPair"]);
  await assertRejects(run("never", { batch, axes: [SHARING] }), /^batch: has no gains.pairToPair/);
  const wide = { pairCount: 501, cellularCount: 2, pairsPerChannel: 2 };
  await assertRejects(run("never", { scenario: wide, methods: ["random"] }), /^bound: can be proved on no drop: /);
  const axes = [{ parameter: "noise", values: "1:100 mW" }];
  const scenario = { pairCount: 50, cellularCount: 1000, pairsPerChannel: "any" };
  await assertRejects(run("never", { scenario, axes, allocations: true }), /^allocations: would keep 10000000 powers/);
});

/** The allocator answers drop 0 with powers, and drop 1 with the 0/1 matrix of the pairs that send. */
async function assertScored(name, allocator) {
  const study = { scenario: LINKS, axes: [{ parameter: "channelCount", values: [1, 2] }], drops: 2, bound: false };
  await run(name, study, { allocators: { mine: allocator }, allocatorTimeLimit: 120 });
  for (const { drop, results } of recordsOf(folder(name))) {
    for (const { point, sumRate, message } of results.filter(({ method }) => method === "mine")) {
      const instance = instanceOfDrop(study, drop, point);
      const matrix = [1, 0, 1].map((entry) => Array(point + 1).fill(entry));
      const expected =
        drop === 0 ? solver.evaluate(instance, { power: matrix }) : solver.solve(instance, { owner: matrix });
      assert.is(message, undefined);
      assertNear(sumRate, expected.sumRate);
    }
  }
}

test("a module may answer with powers, or with who sends", () => {
  const source = `export default ({ channelCount = 1 }, { seed }) =>
    ({ [seed % 2 ? "owner" : "power"]: [1, 0, 1].map((entry) => Array(channelCount).fill(entry)) });`;
  return assertScored("module", scratch.write("mine.mjs", source));
});

withPython(test)("so may a function in Python", () => {
  const source = `import sys; sys.dont_write_bytecode = True; sys.path.insert(0, sys.argv[1])
import numpy as np, swipt_d2d
def allocate(instance, seed):
    matrix = np.outer([1, 0, 1], np.ones(instance.get("channelCount", 1)))
    return matrix if seed % 2 else {"power": matrix}
swipt_d2d.serve(allocate)`;
  return assertScored("python", [python, scratch.write("mine.py", source), resolve("bindings/python")]);
});

withOctave(test)("and one in Octave", () => {
  scratch.write(
    "senders.m",
    `function answer = senders(instance, seed)
      answer = repmat([1; 0; 1], 1, 1 + isfield(instance, 'channelCount'));
      if mod(seed, 2) == 0, answer = struct('power', answer); end
    end`,
  );
  const script = scratch.write("mine.m", "addpath(argv(){:}); swipt_d2d.serve(@senders);");
  return assertScored("octave", [octave, "--norc", "--no-history", script, resolve("bindings/matlab"), scratch.path]);
});

test.run();
