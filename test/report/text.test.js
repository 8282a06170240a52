import { test } from "uvu";
import * as assert from "uvu/assert";
import { compareAttempts } from "../../bindings/report/tables/comparison-table.js";
import { jsonPieces } from "../../bindings/report/json.js";
import { terminalSafe } from "../../bindings/problem/terminal-safe.js";
import { table } from "../../bindings/report/text.js";

test("a terminal shows users' text and does not obey it", () => {
  assert.is(terminalSafe("\x1b[2J\x9b\n\u202e客厅 µ"), "\\u001b[2J\\u009b\\u000a\\u202e客厅 µ");
});

test("columns align, with wide characters too", () => {
  assert.equal(
    table(
      ["name", ">n"],
      [
        ["客厅厅", "1"],
        ["a", "10"],
      ],
    ),
    ["name     n", "客厅厅   1", "a       10"],
  );
});

test("streamed JSON reads back as it was, one row to a line", () => {
  const value = {
    rows: [
      [1, 2],
      [3, 1e-300],
    ],
    none: null,
    empty: [],
    nested: [{ text: "\x9b\u202e" }],
  };
  const text = [...jsonPieces({ ...value, absent: undefined })].join("");
  assert.equal(JSON.parse(text), value);
  assert.match(text, "\n    [1,2],\n");
  assert.not.match(text, /[\x9b\u202e]/);
});

test("a comparison measures each gap against the lowest bound", () => {
  const ran = (method, sumRate, upperBound) => ({
    method,
    seconds: 1,
    result: {
      status: "feasible",
      stopReason: "converged",
      value: sumRate,
      sumRate,
      upperBound,
      allocation: {},
      reasons: [],
    },
  });
  const refused = { method: "gcra", seconds: 0, refusal: "too large" };
  const { upperBound, methods } = compareAttempts([
    ran("dual", 6, 10),
    ran("exact", 8, 8),
    ran("pbsa", 4, null),
    refused,
  ]);
  assert.is(upperBound, 8);
  assert.equal(
    methods.map(({ gap }) => gap),
    [0.25, 0, 0.5, null],
  );
  assert.equal([methods[3].status, methods[3].note], ["refused", "too large"]);
});

test.run();
