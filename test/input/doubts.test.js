// Input that is valid but quietly asks for something else, and slips that have only one meaning.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { parseAssignment } from "../../bindings/input/assignment.js";
import { readRows, rowOfDrop } from "../../bindings/input/batch-rows.js";
import { parseInstance, withGains } from "../../bindings/input/instance.js";
import { drawBatch } from "../../bindings/scenario/batch.js";
import { generate } from "../../bindings/scenario/generate.js";
import { parseScenario } from "../../bindings/scenario/settings.js";
import { checkStudy } from "../../bindings/study/plan/plan.js";
import { assertRefuses, assertWarns, smallInstance } from "../support/input.js";

const pairToPair = [
  [1.3, 0.4, 0.2],
  [0.6, 1.1, 0.4],
  [0.5, 0.3, 1.4],
];
const links = (pairs, others) => ({
  bandwidth: 1,
  noise: 0.1,
  pairs: { maxPower: 1, ...pairs },
  gains: { pairToPair },
  ...others,
});
const warns = (instance, ...patterns) => assertWarns((warn) => parseInstance(instance, warn), ...patterns);

test("the pairs that hold a fair objective at 0 are named", () => {
  const padded = {
    gains: {
      pairToPair: [
        [1, 0, 0],
        [0, 0, 0],
        [0, 0, 0],
      ],
    },
  };
  warns(links({}, padded));
  warns(links({}, { ...padded, objective: "max-min" }), /^gains.pairToPair: pair 1 and pair 2 have no direct gain/);
  const fair = { objective: "proportional-fair" };
  warns(links({ maxPower: [1, 0, 1] }, fair), /^pairs.maxPower: pair 1 has no power/);
  warns(links({ maxPower: [1, 1, 0.1], powerLevels: [0.5] }, fair), /^pairs.maxPower: pair 2 has no power/);
  warns(links({ maxChannels: [0, 1, 1] }, fair), /^pairs.maxChannels: pair 0 has no channel/);
  warns(
    links(
      {},
      {
        ...fair,
        channelCount: 2,
        gains: {
          pairToPair,
          pair: [
            [0, 1],
            [0, 0],
            [1, 0],
          ],
        },
      },
    ),
    /^gains.pair: pair 1 has/,
  );
  assertWarns((warn) => withGains(parseInstance(links({}, fair)), padded.gains, warn), /pair 1 and pair 2/);
});

test("a matrix of cross gains alone points to gains.pair", () => {
  const cross = [
    [0, 0.2],
    [0.1, 0],
  ];
  warns(links({}, { gains: { pairToPair: cross } }), /every direct gain.* is 0.*gains\.pair$/);
  warns(links({}, { gains: { pairToPair: cross, pair: [1, 1] } }));
});

test("levels that cannot be used, or that look like a count, are warned of", () => {
  warns(
    links({ maxPower: "23 dBm", powerLevels: [0.05, 0.1, 0.2] }),
    /200 mW is above the cap of 199.53 mW, so it is never used/,
  );
  warns(links({ maxPower: "38 dBm", powerLevels: 10 }), /no level is within the cap.*lists the powers/);
  warns(links({ maxPower: "40 dBm", powerLevels: 4 }), /4 is read as one level of 4 W/);
  warns(links({ maxPower: "23 dBm", powerLevels: "23 dBm" }));
  warns(links({ maxPower: [1, 0.5, 1], powerLevels: [0.5, 1] }));
  assertWarns((warn) => parseScenario({ pairs: { powerLevels: [0.1, 3] } }, warn), /never used/);
});

test("a floor on the SINR that silence would meet is warned of, until the instance settles it", () => {
  warns(links({ minSinr: 0.4 }), /silent is exempt; set pairs.minChannels to 1/);
  for (const settled of [{ minChannels: 1 }, { minChannels: 0 }, { minRate: 0.1 }])
    warns(links({ minSinr: 0.4, ...settled }));
});

test("a list of noises points to pairs.noise, and no limit is mended by its opposite", () => {
  assertRefuses(() => parseInstance(links({}, { noise: [0.1, 0.2, 0.3] })), /^noise: .*pairs\.noise/);
  assertRefuses(() => parseScenario({ noise: [0.1, 0.2] }), /^noise: .*pairs\.noise/);
  for (const key of ["minPower", "maxRate", "maxSinr", "maxHarvest", "minOutage"]) {
    assertRefuses(() => parseInstance(links({ [key]: 1 })), /unknown key; use one of/);
  }
  assertRefuses(() => parseInstance(links({ minRat: 1 })), /did you mean "minRate"/);
});

test("a count may be in quotes, and an optional key may be empty", () => {
  const typed = links(
    { weight: null },
    {
      pairsPerChannel: "2",
      channelCount: " 3",
      description: null,
      format: null,
      dropAxis: null,
      cellular: null,
      harvester: null,
    },
  );
  typed.gains = { pairToPair: { values: pairToPair, unit: null }, pair: null };
  const before = structuredClone(typed);
  assert.equal(parseInstance(typed), parseInstance(links({}, { pairsPerChannel: 2, channelCount: 3 })));
  assert.equal(typed, before);
  assert.equal(
    generate({ seed: "4", pairCount: "2", fading: null, pathLoss: { exponent: "3" } }),
    generate({ seed: 4, pairCount: 2, pathLoss: { exponent: 3 } }),
  );
  assert.equal(checkStudy({ drops: "20", title: null, scenario: { pairs: null } }), { drops: 20, scenario: {} });
  assert.is(generate({ preset: "freeway", pairs: { maxChannels: null } }).pairs.maxChannels, null);
  assertRefuses(
    () => parseInstance(links({}, { pairsPerChannel: "2.5" })),
    /^pairsPerChannel: expected a whole number/,
  );
  assertRefuses(() => parseInstance(links({ maxPower: null })), /^pairs.maxPower: is missing/);
  assertRefuses(() => parseInstance(links({}, { colour: null })), /^colour: unknown key/);
});

test("a drawn cell confirms the numbers that lost their units, but not one that is changed later", () => {
  const scenario = {
    pairs: { minHarvest: "150 mW", minRate: ["50 bit/s", 0, 0, 0, 0] },
    cellular: { maxPower: "40 W" },
  };
  const cell = generate(scenario);
  assert.is(cell.pairs.minHarvest, 0.15);
  warns(cell);
  assert.equal(drawBatch(parseScenario(scenario), 2, "drops").terms.confirmed, cell.confirmed);
  warns({ ...cell, pairs: { ...cell.pairs, minHarvest: 2 } }, /^pairs.minHarvest: a bare 2 /);
  warns(smallInstance({ "pairs.minHarvest": 0.15 }), /a bare 0.15/);
  assert.not("confirmed" in generate());
});

test("with one pair, a nested row of 0 and 1 is a matrix, and a flat one of zeros lists that pair", () => {
  const size = { pairCount: 1, channelCount: 2, cellularCount: 2, pairsPerChannel: 1 };
  const stacked = (shape, ...data) => rowOfDrop(readRows({ shape, data }, "owners"), 0);
  for (const [owner, expected] of [
    [[[0, 0]], [[], []]],
    [
      [[0], [0]],
      [[], []],
    ],
    [[[1, 1]], [[0], [0]]],
    [
      [1, 0],
      [[0], []],
    ],
    [
      [0, 0],
      [[0], [0]],
    ],
    [[[0, -1]], [[0], []]],
    [stacked([1, 1, 2], 0, 0), [[], []]],
    [stacked([1, 2], 0, 0), [[0], [0]]],
  ]) {
    assert.equal(parseAssignment(size, owner, "owner"), expected, JSON.stringify(owner));
  }
});

test.run();
