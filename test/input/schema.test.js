import Ajv from "ajv";
import { readFileSync } from "node:fs";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { generate } from "../../bindings/scenario/generate.js";
import { jsonSchemaOf, VALIDATORS } from "../../scripts/schemas.js";
import { smallInstance } from "../support/input.js";

const published = (name) => JSON.parse(readFileSync(`schemas/${name}.schema.json`, "utf8"));

test("the published JSON Schemas are current", () => {
  for (const name of Object.keys(VALIDATORS)) {
    assert.equal(published(name), JSON.parse(JSON.stringify(jsonSchemaOf(name))), "run `npm run schemas`");
  }
});

test("an independent validator accepts instances by the schema, and refuses slips", () => {
  const accepts = new Ajv().compile(published("instance"));
  assert.ok(accepts(generate({ fading: { perChannel: true } })));
  assert.ok(accepts(smallInstance({ noise: "-35 dBm", "gains.pair": { file: "pair.csv", unit: "dB" } })));
  assert.ok(accepts(smallInstance({ harvester: { model: "table", points: [["1 mW", "0.5 mW"]] } })));
  for (const slip of [{ noise: undefined }, { "pairs.maxPowr": 1 }, { "gains.pair": [true] }, { "gains.pair": {} }]) {
    assert.not.ok(accepts(smallInstance(slip)));
  }
});

test.run();
