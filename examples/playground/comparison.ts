import { type AsyncSolver, InputError } from "swipt-d2d/async";
import { methodsToCompare } from "../../bindings/methods/link-baselines.js";
import { formatsOf } from "../../bindings/problem/format.js";
import type { Problem } from "../../bindings/problem/problem.js";
import { type Attempt, compareAttempts } from "../../bindings/report/tables/comparison-table.js";
import { formatPercent, formatSeconds, orDash } from "../../bindings/report/text.js";
import type { Cell } from "./cell.js";
import { byId, html, meter, row, setText } from "./dom.js";
import { methodLine } from "./explanations.js";
import { SOLVE_OPTIONS } from "./verdict.js";

/** Drawing the last row must not count towards the next method's time. */
const painted = (): Promise<void> => new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));

/** Returns the lowest proved bound, as text. */
function showAttempts(attempts: Attempt[], problem: Problem): string | null {
  const { upperBound, valueName, methods } = compareAttempts(attempts, SOLVE_OPTIONS.gap, problem);
  const format = formatsOf(problem).value;
  const rows = methods.map(({ method, status, value, gap, seconds, note }) =>
    row(
      [method],
      [orDash(value, format), meter(1 - (gap ?? 1))],
      orDash(gap, formatPercent),
      status === "refused" ? "-" : formatSeconds(seconds),
      [html("b", {}, status), note && `; ${note}`],
      methodLine(method, problem),
    ),
  );
  setText("compared-value", valueName);
  byId("methods", HTMLElement).replaceChildren(...rows);
  byId("comparison-table", HTMLElement).hidden = false;
  return upperBound === null ? null : format(upperBound);
}

export function clearComparison(): void {
  byId("methods", HTMLElement).replaceChildren();
  byId("comparison-table", HTMLElement).hidden = true;
  setText("comparison-note", `Run every method with all pairs served, for up to ${SOLVE_OPTIONS.timeLimit} s each.`);
}

/** Runs the methods in turn. All pairs must be served, as bounds for different sets of pairs do not compare. */
export async function compare(solver: AsyncSolver, { instance, problem }: Cell, signal: AbortSignal): Promise<void> {
  const attempts: Attempt[] = [];
  let bound: string | null = null;
  const options = { ...SOLVE_OPTIONS, signal };
  // Untimed: it waits for the worker to be free, and warms it.
  await solver.solve(instance, options);
  for (const method of methodsToCompare(problem)) {
    signal.throwIfAborted();
    setText("comparison-note", `Running ${method}…`);
    await painted();
    const start = performance.now();
    const outcome = await solver.solve(instance, { ...options, method }).then(
      (result) => ({ result }),
      (error: unknown) => {
        if (error instanceof InputError)
          return { refusal: error.field === "options.method" ? error.detail : error.message };
        throw error;
      },
    );
    signal.throwIfAborted();
    attempts.push({ method, seconds: (performance.now() - start) / 1000, ...outcome });
    bound = showAttempts(attempts, problem);
  }
  setText(
    "comparison-note",
    bound === null
      ? "No method gave a bound."
      : `Gaps are to the lowest proved bound, ${bound}. Times include a bound.`,
  );
}
