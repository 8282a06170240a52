import { test } from "uvu";
import * as assert from "uvu/assert";
import { compareAttempts, comparisonLines } from "../../bindings/report/comparison-table.js";

const attempt = (method, status, sumRate, upperBound) => ({
  method,
  seconds: 0,
  result: { status, sumRate, upperBound, stopReason: "converged", allocation: {} },
});

test("status and gap are both by the best bound, and a gap too wide never reads as within", () => {
  const attempts = [
    attempt("dual", "feasible", 999_050, 1_010_000),
    attempt("exact", "optimal", 999_050, 1_000_000),
    attempt("gcra", "feasible", 998_999, null),
  ];
  const [, dual, exact, gcra] = comparisonLines(compareAttempts(attempts, 0.001));
  for (const line of [dual, exact]) assert.match(line, /optimal .* 0\.09\d%/);
  assert.match(gcra, /feasible .* 0\.101%/);
});

test.run();
