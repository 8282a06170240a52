import { type Instance, METHODS } from "swipt-d2d";
import { type AsyncSolver, InputError } from "swipt-d2d/async";
import { formatRate } from "../../bindings/problem/format.js";
import { type Attempt, compareAttempts } from "../../bindings/report/comparison-table.js";
import { formatPercent, formatSeconds, orDash } from "../../bindings/report/text.js";
import { bar, byId, row, setText } from "./dom.js";
import { OPTIMAL_GAP } from "./verdict.js";

const SECONDS_FOR_EACH = 2;

/** Drawing the last row must not count towards the next method's time. */
const painted = (): Promise<void> => new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));

function showAttempts(attempts: Attempt[]): number | null {
  const { upperBound, methods } = compareAttempts(attempts, OPTIMAL_GAP);
  const rows = methods.map(({ method, status, sumRate, gap, seconds, note }) =>
    row(
      [method],
      [orDash(sumRate, formatRate), bar("meter", 1 - (gap ?? 1))],
      orDash(gap, formatPercent),
      formatSeconds(seconds),
      note ? `${status}; ${note}` : status,
    ),
  );
  byId("methods", HTMLElement).replaceChildren(...rows);
  byId("comparison-table", HTMLElement).hidden = rows.length === 0;
  return upperBound;
}

export function clearComparison(): void {
  showAttempts([]);
  setText("comparison-note", `Run every method with all pairs served, for up to ${SECONDS_FOR_EACH} s each.`);
}

/** Runs the methods in turn. All pairs must be served, as bounds for different sets of pairs do not compare. */
export async function compare(solver: AsyncSolver, instance: Instance, signal: AbortSignal): Promise<void> {
  const attempts: Attempt[] = [];
  let bound: number | null = null;
  const options = { gap: OPTIMAL_GAP, timeLimit: SECONDS_FOR_EACH, signal };
  // Untimed: it waits for the worker to be free, and warms it.
  await solver.solve(instance, options);
  for (const method of METHODS) {
    signal.throwIfAborted();
    setText("comparison-note", `Running ${method}…`);
    await painted();
    const start = performance.now();
    const outcome = await solver.solve(instance, { ...options, method }).then(
      (result) => ({ result }),
      (error: unknown) => {
        if (error instanceof InputError) return { refusal: error.message };
        throw error;
      },
    );
    attempts.push({ method, seconds: (performance.now() - start) / 1000, ...outcome });
    bound = showAttempts(attempts);
  }
  setText(
    "comparison-note",
    bound === null ? "No method gave a bound." : `Gaps are to the lowest proved bound, ${formatRate(bound)}.`,
  );
}
