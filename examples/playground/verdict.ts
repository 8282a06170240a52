import type { Progress, Result, Status } from "swipt-d2d";
import { counted } from "../../bindings/problem/errors.js";
import { formatsOf, valueName } from "../../bindings/problem/format.js";
import type { Problem } from "../../bindings/problem/problem.js";
import { formatPercent, orDash } from "../../bindings/report/text.js";
import { byId, html, setText } from "./dom.js";

/** For the live solve and the comparison alike, so that one answer has one verdict. */
export const SOLVE_OPTIONS = { gap: 0.001, bound: true, timeLimit: 3 };

const MEANINGS: Record<Status, string> = {
  optimal: `Every floor is met, and the value is proved within ${100 * SOLVE_OPTIONS.gap}% of the best.`,
  feasible: "Every floor is met, and no allocation can exceed the bound.",
  infeasible:
    "It is proved that no allocation meets every floor. Lower a floor, move a marked device, or serve fewer pairs.",
  "not-found": "This method found no allocation, which does not prove that there is none. Try exact.",
};

type Figures = Pick<Progress, "value" | "upperBound" | "gap">;

function showHeadline(problem: Problem | undefined, { value, upperBound, gap }: Figures, status: string): void {
  const format = formatsOf(problem ?? {}).value;
  if (problem) setText("value-name", valueName(problem));
  setText("value", orDash(value, format));
  setText("bound", orDash(upperBound, format));
  setText("gap", orDash(gap, formatPercent));
  setText("status", status);
  byId("status", HTMLElement).className = status;
}

/** Quicker solves show no progress, which would only flicker. */
const SECONDS_BEFORE_PROGRESS = 0.1;

export function showProgress(problem: Problem, progress: Progress): void {
  if (progress.seconds >= SECONDS_BEFORE_PROGRESS) showHeadline(problem, progress, "solving");
}

export function showFailure(message: string, problem?: Problem): void {
  showHeadline(problem, { value: null, upperBound: null, gap: null }, "not solved");
  setText("explanation", message);
  setText("reasons", "");
}

export function showVerdict(problem: Problem, result: Result): void {
  const unserved = result.allocation?.unserved?.length;
  const meaning = unserved
    ? `Leaving out ${counted(unserved, "pair")} lets the rest meet their floors.`
    : MEANINGS[result.status];
  showHeadline(problem, result, result.status);
  setText("explanation", result.stopReason === "time-limit" ? `${meaning} The time limit ended the search.` : meaning);
  byId("reasons", HTMLElement).replaceChildren(...result.reasons.map(({ message }) => html("li", {}, message)));
}
