// Outage that changes along a curve looks like a trend in the rate, so a study's report says where it does.
import { formatsOf } from "../../problem/format.js";
import { formatShare } from "../../report/text.js";
import { BOUND, nameOfPoint, type Plan } from "../plan/plan.js";
import type { SummaryRow } from "./summary.js";

/** As a share of the drops. */
const NOTABLE_CHANGE = 0.05;

/** The rows of each method along each axis, with the other axes fixed. */
function curvesOf({ axes, points }: Plan, summary: SummaryRow[]): SummaryRow[][] {
  const curves = new Map<string, SummaryRow[]>();
  for (const row of summary.filter(({ method }) => method !== BOUND)) {
    for (const a of axes.keys()) {
      const key = JSON.stringify([row.method, points[row.point].indices.with(a, -1)]);
      const curve = curves.get(key) ?? [];
      curves.set(key, curve);
      curve.push(row);
    }
  }
  return [...curves.values()];
}

/** One note, of the curve along which outage changes most, or none. */
export function notesOnOutage(plan: Plan, summary: SummaryRow[]): string[] {
  const changes = curvesOf(plan, summary).map((rows) => {
    const sorted = rows.toSorted((a, b) => b.solved - a.solved);
    const [best, worst] = [sorted[0], sorted[sorted.length - 1]];
    return { best, worst, change: (best.solved - worst.solved) / best.drops };
  });
  const [greatest] = changes.sort((a, b) => b.change - a.change);
  if (!greatest || greatest.change < NOTABLE_CHANGE) return [];
  const { best, worst } = greatest;
  const [from, to] = [best, worst].map(
    ({ outage, point }) => `${formatShare(outage ?? 0)} at ${nameOfPoint(plan, point)}`,
  );
  const format = formatsOf(plan.points[best.point].settings.demands);
  const course = (key: "rate" | "solvedRate"): string =>
    [best[key], worst[key]].map((rate) => (rate === null ? "none" : format.rate(rate))).join(" to ");
  return [
    `outage moves the curves: for ${best.method} it rises from ${from} to ${to}. The rate per pair goes from ${course("rate")} with an outage counted as zero, and from ${course("solvedRate")} over the solved drops alone`,
  ];
}
