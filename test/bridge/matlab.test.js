import { test } from "uvu";
import * as assert from "uvu/assert";
import { countFromOne } from "../../bindings/bridge/matlab.js";

test("indices in messages count from 1", () => {
  const cases = {
    "gains.cellularToPair[0][9]": "gains.cellularToPair(1,10)",
    "pair 0 can harvest at most 3 mW": "pair 1 can harvest at most 3 mW",
    "minLinkRate of pair 4 on channel 29, cellular user 2.": "minLinkRate of pair 5 on channel 30, cellular user 3.",
    "the first is drop 9: owner[1]": "the first is drop 10: owner(2)",
    "expected the index of one of 2 pairs, got 2; indices start at 0":
      "expected the index of one of 2 pairs, got 3; indices start at 1",
    "pair 1 (room (b), user 7 [3]) is left out": "pair 2 (room (b), user 7 [3]) is left out",
  };
  for (const [message, expected] of Object.entries(cases)) assert.is(countFromOne(message), expected);
});

test("counts, quantities and users' text stay as they are", () => {
  for (const message of [
    'got "pair 3 [1]"',
    "has 3 pairs and 1 user",
    "a pair 2.5 m apart",
    "expected [x, y], got [1, 2]",
  ]) {
    assert.is(countFromOne(message), message);
  }
});

test.run();
