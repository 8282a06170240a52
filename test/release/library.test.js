import { test } from "uvu";
import * as assert from "uvu/assert";
import { generate } from "swipt-d2d";
import { changedValues, digestOf, filesOf, lostNames, releasesFrom } from "../support/release.js";
import { command } from "../support/study.js";

const listed = JSON.parse((await command(0, "library", "--json")).stdout);
const named = (name) => listed.find((each) => each.name === name);

for (const version of releasesFrom("0.3.0")) {
  const instances = filesOf(version).linesOfReleased("library.jsonl");

  test(`${version}: each name in the library keeps its fields, and means the cell that it meant`, () => {
    assert.ok(instances.length >= 60);
    for (const { digest, ...entry } of instances) {
      assert.equal(lostNames(entry, named(entry.name)), [], entry.name);
      assert.equal(changedValues(digest, digestOf(generate(named(entry.name).scenario))), [], entry.name);
    }
  });

  test(`${version}: the library's values and bounds agree with the released ones`, () => {
    const isWithin = ({ bestKnown }, { upperBound }) =>
      bestKnown === null || (upperBound !== null && bestKnown <= upperBound * (1 + 1e-6));
    for (const old of instances) assert.ok(isWithin(old, named(old.name)) && isWithin(named(old.name), old), old.name);
  });
}

test.run();
