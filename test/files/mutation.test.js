// Whatever is done to a valid input, the outcome is a sound value or an InputError.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { stringify } from "yaml";
import { loadInstance } from "../../bindings/files/instance.js";
import { InputError } from "../../bindings/problem/errors.js";
import { evaluate } from "../../bindings/problem/evaluate.js";
import { parseInstance } from "../../bindings/problem/parse.js";
import { generate } from "../../bindings/scenario/generate.js";
import { Stream } from "../../bindings/scenario/random.js";
import { npyFile, scratchFolder, smallAllocation, smallInstance } from "../support/input.js";

const ROUNDS = Number(process.env.MUTATION_ROUNDS ?? 400);
const scratch = scratchFolder();

const SNIPPETS = [
  ..."\"',;:[]{}#&*!|-.e09 \t\n\r\0\xff\\",
  "NaN",
  "-Infinity",
  "1e999",
  "null",
  "&a ",
  "*a",
  "<<: ",
  "---\n",
];
const VALUES = [
  ...[null, undefined, true, NaN, Infinity, -1, 0, 0.5, 3, 1e-320, 1e300, 1n, Symbol("s"), () => 1],
  ...["", "1 mW", "constructor", [], [[]], [null], [0.1, 0.2], [[0.1], 0.2], new Float32Array(2)],
  ...[{}, Object.create(null), { values: 1 }, { model: "table", points: [] }],
];

/** A function that gives whole numbers below its argument. */
function dice(seed) {
  const stream = Stream.fromSeed(seed);
  let draw = 0;
  return (sides) => Math.floor(sides * stream.uniform(draw++));
}

function mutateBytes(original, roll) {
  let text = Buffer.from(original).toString("latin1");
  for (let edits = 1 + roll(3); edits > 0; edits--) {
    const [at, from] = [roll(text.length), roll(text.length)];
    const inserts = [
      "",
      String.fromCharCode(roll(256)),
      SNIPPETS[roll(SNIPPETS.length)],
      text.slice(from, from + roll(20)),
    ];
    text = text.slice(0, at) + inserts[roll(inserts.length)] + text.slice(at + [0, 1, 1, 8, text.length][roll(5)]);
  }
  return Buffer.from(text, "latin1");
}

function mutateValue(value, roll, depth = 0) {
  if (typeof value !== "object" || (depth > 0 && roll(4) === 0)) return VALUES[roll(VALUES.length)];
  const keys = Object.keys(value ?? {});
  const key = keys[roll(keys.length)];
  if (key === undefined) return VALUES[roll(VALUES.length)];
  return Object.assign(Array.isArray(value) ? [...value] : { ...value }, {
    [key]: mutateValue(value[key], roll, depth + 1),
  });
}

function assertSound({ pairCount, cellularCount, noise, gains, pairs }) {
  assert.ok(noise > 0);
  assert.is(gains.cellularToPair.length, pairCount * cellularCount);
  assert.ok(pairs.minInput.every((input) => input >= 0));
  for (const values of Object.values(gains)) assert.ok(values.every((gain) => gain >= 0 && gain < Infinity));
}

function survives(name, attempt) {
  test(`mutated ${name}`, async () => {
    let refused = 0;
    for (let seed = 0; seed < ROUNDS; seed++) {
      try {
        await attempt(dice(seed));
      } catch (error) {
        if (!(error instanceof InputError)) throw new Error(`seed ${seed}: ${error.stack}`, { cause: error });
        refused++;
      }
    }
    assert.ok(refused > 0 && refused < ROUNDS, `${refused} of ${ROUNDS} were refused; both outcomes should occur`);
  });
}

const rich = smallInstance({
  noise: "-174 dBm/Hz",
  harvester: [
    { model: "logistic", saturation: "24 mW", steepness: 150, midpoint: "14 mW" },
    {
      model: "table",
      points: [
        ["1 mW", "0.2 mW"],
        ["2 mW", "1 mW"],
      ],
    },
  ],
  "pairs.labels": ["客厅", "roof"],
  "gains.pair": { unit: "dB", values: [-20, "-Inf"] },
});

for (const [file, content] of Object.entries({
  "cell.json": JSON.stringify(rich, null, 1),
  "wide.json": Buffer.from(`\ufeff${JSON.stringify(rich)}`, "utf16le"),
  "cell.yaml": stringify(rich),
  "commas.csv": ",0,1\n0,0.125,0.25\n1,0.375,0.5\n2,0.625,0.75\n",
  "semicolons.csv": 'Gains\r\n"user";a;b\r\nu0;0,125;0,25\r\nu1;0,375;0,5\r\nu2;0,625;0,75\r\n',
  "gains.npy": npyFile("<f8", "3, 2", Float64Array.of(0.1, 0.2, 0.3, 0.4, 0.5, 0.6)),
})) {
  const holder = /json|yaml/.test(file)
    ? undefined
    : scratch.write(`${file}.json`, smallInstance({ "gains.cellularToPair": { file } }));
  survives(file, async (roll) => {
    const path = scratch.write(file, mutateBytes(content, roll));
    assertSound((await loadInstance(holder ?? path, () => {})).problem);
  });
}

survives("instance object", (roll) => assertSound(parseInstance(mutateValue(rich, roll), () => {})));

survives("allocation", (roll) => {
  const { sumRate, harvests } = evaluate(parseInstance(rich), mutateValue(smallAllocation({ unserved: [] }), roll));
  assert.ok([sumRate, ...harvests].every(Number.isFinite));
});

survives("scenario", (roll) => {
  const scenario = {
    pairCount: 2,
    radius: 100,
    pathLoss: { exponent: 3, referenceLoss: 30 },
    shadowing: 4,
    fading: { kFactor: 2, perChannel: true },
    harvester: { efficiency: 0.5 },
    pairs: { minRate: [1e5, 2e5] },
    positions: { transmitters: [[1, 2]] },
  };
  const instance = generate(mutateValue(scenario, roll));
  assert.not.throws(() => assertSound(parseInstance(instance)));
});

test.run();
