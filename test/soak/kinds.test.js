import { spawnSync } from "node:child_process";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { powerMatrix, toLinks } from "../../bindings/problem/allocation.js";
import { soakCell } from "../../bindings/soak/cross-check.js";
import { KINDS } from "../../bindings/soak/kinds.js";
import { PAPER_SIZES } from "../../bindings/soak/paper-sizes.js";
import { plantedCell } from "../../bindings/soak/planted-cell.js";
import { relaxedPair } from "../../bindings/soak/relaxed-pair.js";
import { times } from "../support/random-cells.js";
import { assertClose, solver } from "../support/solving.js";

const soak = (...flags) => spawnSync(process.execPath, ["dist/cli.cjs", "soak", ...flags], { encoding: "utf8" });
/** Seeds whose cells have one pair a channel, and are solved at once. */
const [QUICK_PLANTED, QUICK_RELAXED] = [
  3,
  times(100, (seed) => seed).find((seed) => {
    const { relaxed, planted } = relaxedPair(seed);
    return relaxed.pairsPerChannel === 1 && !relaxed.pairs.powerLevels && planted.scenario.pairCount === 5;
  }),
];

/** The solver, with `spoil`'s changes to each result. */
const spoilt = (spoil) => ({
  ...solver,
  solve(cell, options) {
    const result = solver.solve(cell, options);
    return { ...result, ...spoil(result, cell) };
  },
});
const NOTHING = { status: "not-found", allocation: null, value: null, upperBound: null, reasons: [{}] };

test("a planted allocation is feasible, at floors of 70% or 90%, in every size and variant", () => {
  const seen = new Set();
  for (let seed = 0; seed < 200; seed++) {
    const { cell, allocation, value, size } = plantedCell(seed);
    const reached = solver.evaluate(cell, allocation);
    assert.ok(reached.feasible && value > 0, `seed ${seed}`);
    assertClose(reached.value, value, 1e-12);
    const share = (cell.pairs.minRate[0] / reached.pairRates[0]).toFixed(6);
    const keys = ["pairs", "cellular"].flatMap((part) => Object.keys(cell[part] ?? {}).map((key) => `${part}.${key}`));
    for (const trait of [size.name, share, cell.objective, cell.harvester?.[0].model, ...keys]) seen.add(trait);
  }
  const expected =
    `0.700000 0.900000 sum-rate max-min proportional-fair energy-efficiency linear saturating logistic table
    pairs.minChannels pairs.maxChannels pairs.powerLevels pairs.receiver pairs.split pairs.minSinr pairs.weight
    cellular.minSinr cellular.minPower cellular.weight`.split(/\s+/);
  for (const trait of [...expected, ...PAPER_SIZES.map(({ name }) => name)]) assert.ok(seen.has(trait), trait);
});

test("what is planted in the tighter cell is feasible in the relaxed one, and worth no less", () => {
  const seen = new Set();
  for (let seed = 0; seed < 150; seed++) {
    const { tight, relaxed, relaxation, planted } = relaxedPair(seed);
    const { subLinks, cellularPower, split } = toLinks(planted.allocation);
    const userCount = relaxed.gains.cellular?.length ?? 0;
    const widened = {
      power: powerMatrix({ pairCount: split.length, channelCount: relaxed.channelCount ?? userCount }, subLinks),
      cellularPower: times(userCount, (j) => cellularPower[j] ?? relaxed.cellular.maxPower),
      split,
    };
    const { feasible, value } = solver.evaluate(relaxed, widened);
    assert.ok(feasible && value >= planted.value * (1 - 1e-12), `seed ${seed}`);
    assert.not.equal({ ...relaxed, description: "" }, { ...tight, description: "" });
    seen.add(relaxation);
  }
  assert.is(seen.size, 3);
});

test("a proof against the planted allocation fails, and finding nothing is only counted", () => {
  const { value } = plantedCell(QUICK_PLANTED);
  const kind = KINDS.planted();
  const faultsWith = (changes) =>
    kind
      .check(
        spoilt(() => changes),
        QUICK_PLANTED,
      )
      .join();
  assert.is(faultsWith({}), "");
  assert.is(faultsWith(NOTHING), "");
  assert.match(faultsWith({ ...NOTHING, status: "infeasible" }), "dual calls a feasible cell infeasible");
  assert.match(faultsWith({ ...NOTHING, upperBound: 0.99 * value }), "dual gives the bound");
  assert.equal(kind.report(), [
    "dual found nothing on 3 of 4 (75.0%)",
    "  5 x 30, 1 a channel: 3 of 4, at seeds 3, 3, 3",
  ]);
});

test("a bound under the tighter cell's value fails, and a lower value is only counted", () => {
  const { tight } = relaxedPair(QUICK_RELAXED);
  const kind = KINDS.relaxed();
  const faultsWith = (changes) =>
    kind
      .check(
        spoilt((_, { description }) => (description === tight.description ? {} : changes)),
        QUICK_RELAXED,
      )
      .join();
  assert.is(faultsWith({}), "");
  assert.is(faultsWith(NOTHING), "");
  assert.match(kind.report().join(), `on 1 of 2 (50.0%),  more channels: 1 of 2, at seed ${QUICK_RELAXED}`);
  const upperBound = 0.99 * solver.solve(tight).value;
  assert.match(faultsWith({ ...NOTHING, upperBound }), "with more channels, dual gives the bound");
});

test("the command prints and runs each kind", () => {
  const { tight, relaxed } = relaxedPair(3);
  for (const [flags, drawn] of [
    [[], soakCell(3)],
    [["--kind", "planted"], plantedCell(3).cell],
    [
      ["--kind", "relaxed"],
      [tight, relaxed],
    ],
  ]) {
    assert.equal(JSON.parse(soak(...flags, "--seed", "3", "--print").stdout), JSON.parse(JSON.stringify(drawn)));
  }
  assert.match(soak("--cells", "2").stdout, /^2 cells from seed 1: 0 failed a check\n.*cut short on \d\n$/);
  const { stdout } = soak("--kind", "planted", "--seed", `${QUICK_PLANTED}`, "--cells", "2");
  assert.is(stdout, "2 planted cells from seed 3: 0 failed a check\ndual found nothing on 0 of 2 (0.0%)\n");
  assert.match(soak("--kind", "plant").stderr, /no kind "plant".*planted/);
});

test.run();
