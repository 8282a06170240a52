import type { Progress, Result, Status } from "swipt-d2d";
import { counted } from "../../bindings/problem/errors.js";
import { formatRate } from "../../bindings/problem/format.js";
import { formatPercent, orDash } from "../../bindings/report/text.js";
import { byId, html, setText } from "./dom.js";

export const OPTIMAL_GAP = 0.001;

const MEANINGS: Record<Status, string> = {
  optimal: `Every demand is met, and the sum rate is proved within ${100 * OPTIMAL_GAP}% of the best.`,
  feasible: "Every demand is met, and no allocation can exceed the bound.",
  infeasible:
    "It is proved that no allocation meets every demand. Lower a demand, move a marked device, or serve fewer pairs.",
  "not-found": "This method found no allocation, which does not prove that there is none. Try exact.",
};

function showHeadline({ sumRate, upperBound, gap }: Omit<Progress, "seconds">, status: string): void {
  setText("sum-rate", orDash(sumRate, formatRate));
  setText("bound", orDash(upperBound, formatRate));
  setText("gap", orDash(gap, formatPercent));
  setText("status", status);
  byId("status", HTMLElement).className = status;
}

/** Quicker solves show no progress, which would only flicker. */
const SECONDS_BEFORE_PROGRESS = 0.1;

export function showProgress(progress: Progress): void {
  if (progress.seconds >= SECONDS_BEFORE_PROGRESS) showHeadline(progress, "solving");
}

export function showFailure(message: string): void {
  showHeadline({ sumRate: null, upperBound: null, gap: null }, "not solved");
  setText("explanation", message);
  setText("reasons", "");
}

export function showVerdict(result: Result): void {
  const unserved = result.allocation?.unserved?.length;
  const meaning = unserved
    ? `Leaving out ${counted(unserved, "pair")} lets the rest meet their demands.`
    : MEANINGS[result.status];
  showHeadline(result, result.status);
  setText("explanation", result.stopReason === "time-limit" ? `${meaning} The time limit ended the search.` : meaning);
  byId("reasons", HTMLElement).replaceChildren(...result.reasons.map(({ message }) => html("li", {}, message)));
}
