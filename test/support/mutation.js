import * as assert from "uvu/assert";
import { InputError } from "../../bindings/problem/errors.js";
import { Stream } from "../../bindings/scenario/random.js";

const ROUNDS = Number(process.env.MUTATION_ROUNDS ?? 400);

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

export function mutateBytes(original, roll) {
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

export function mutateValue(value, roll, depth = 0) {
  if (typeof value !== "object" || (depth > 0 && roll(4) === 0)) return VALUES[roll(VALUES.length)];
  const keys = Object.keys(value ?? {});
  const key = keys[roll(keys.length)];
  if (key === undefined) return VALUES[roll(VALUES.length)];
  return Object.assign(Array.isArray(value) ? [...value] : { ...value }, {
    [key]: mutateValue(value[key], roll, depth + 1),
  });
}

/** Adds a test: whatever the dice, an attempt succeeds or throws an InputError. */
export function survives(test, name, attempt) {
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
