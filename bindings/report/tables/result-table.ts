import { deviceName, formatsOf } from "../../problem/format.js";
import { maxHarvest } from "../../problem/harvester.js";
import type { Problem } from "../../problem/problem.js";
import { type LinkAllocation, linksByChannel, pairTotals, toLinks } from "../../problem/allocation.js";
import type { GreedyStep, Result } from "../../problem/result.js";
import { terminalSafe } from "../../problem/terminal-safe.js";
import { formatPercent, orDash, table } from "../text.js";
import { valueLines } from "./value-lines.js";

const VERDICTS = {
  optimal: "optimal",
  feasible: "feasible",
  infeasible: "infeasible (proved: no allocation meets every floor)",
  "not-found": "not-found (no allocation was found, and none is ruled out)",
};
export const EARLY_ENDS = { converged: "", "time-limit": "the time limit ran out", stopped: "interrupted" };

function summary(
  { method, status, stopReason, sumRate, value, upperBound, gap, allocation }: Result,
  problem: Problem,
): string[] {
  const unserved = allocation?.unserved?.length ?? 0;
  const lines = [
    `method       ${method}`,
    `status       ${[VERDICTS[status], EARLY_ENDS[stopReason]].filter(Boolean).join("; ")}`,
  ];
  if (unserved > 0) lines.push(`served       ${problem.pairCount - unserved} of ${problem.pairCount} pairs`);
  if (sumRate !== null && value !== null) {
    lines.push(...valueLines(problem, sumRate, value).map(([label, text]) => label.padEnd(13) + text));
  }
  if (upperBound !== null)
    lines.push(`upper bound  ${formatsOf(problem).value(upperBound, 5)}${unserved > 0 ? " for the served pairs" : ""}`);
  if (gap !== null) lines.push(`gap          ${formatPercent(gap)}`);
  return lines;
}

const withLabel = (index: number, labels?: readonly string[]): string => `${index} ${labels?.[index] ?? ""}`.trimEnd();

/** A table of the columns that have a heading. */
function tableOf(headings: (string | false)[], rows: string[][]): string[] {
  const shown = (row: (string | false)[]): string[] => row.filter((_, c) => headings[c] !== false) as string[];
  return table(shown(headings), rows.map(shown));
}

function pairTable(problem: Problem, result: Result, allocation: LinkAllocation): string[] {
  const { pairCount, cellularCount, pairs } = problem;
  const format = formatsOf(problem);
  const { channels, spent } = pairTotals(pairCount, allocation.subLinks);
  const unserved = new Set(allocation.unserved);
  const rows = allocation.split.map((split, i) => [
    withLabel(i, pairs.labels),
    unserved.has(i) ? "unserved" : `${channels[i]}`,
    format.power(spent[i]),
    pairs.receiver[i],
    unserved.has(i) ? "-" : `${Number(split.toPrecision(4))}`,
    orDash(result.pairRates?.[i], format.rate),
    format.rate(pairs.minRate[i]),
    orDash(result.harvests?.[i], format.power),
    format.power(pairs.minHarvest[i]),
  ]);
  const harvests =
    pairs.harvester.some((curve) => maxHarvest(curve) > 0) || pairs.minHarvest.some((floor) => floor > 0);
  const splits = harvests || cellularCount > 0 || pairs.split.some((split) => split > 0);
  const receiver = pairs.receiver.includes("time-switching") && "receiver";
  return tableOf(
    [
      "pair",
      ">channels",
      ">power",
      receiver,
      splits && ">split",
      ">rate",
      ">min rate",
      harvests && ">harvest",
      harvests && ">min harvest",
    ],
    rows,
  );
}

/** A row for each sub-link, and one for each channel that has none. A channel's first row has its user. */
function channelTable(problem: Problem, result: Result, allocation: LinkAllocation): string[] {
  const { channelCount, cellularCount, pairs, cellular } = problem;
  const format = formatsOf(problem);
  const rows = linksByChannel(channelCount, allocation.subLinks).flatMap((links, j) => {
    const reuses = links.map(({ pair, power }) => [withLabel(pair, pairs.labels), format.power(power)]);
    const [first = ["-", "-"], ...others] = reuses;
    const user = [orDash(allocation.cellularPower[j], format.power), orDash(result.cellularRates?.[j], format.rate)];
    return [[withLabel(j, cellular.labels), ...first, ...user], ...others.map((reuse) => ["", ...reuse, "", ""])];
  });
  const hasUsers = cellularCount > 0;
  return tableOf(["channel", "pair", ">pair power", hasUsers && ">user power", hasUsers && ">user rate"], rows);
}

function traceTable(problem: Problem, trace: GreedyStep[]): string[] {
  const rows = trace.map(({ pair, counts, sumRate, rounds }, step) => [
    `${step}`,
    pair === null ? "-" : deviceName(problem, "pair", pair),
    orDash(sumRate, (rate) => formatsOf(problem).rate(rate, 5)),
    `${rounds.length}`,
    `${rounds.reduce((total, round) => total + round.bounds.length, 0)}`,
    counts.join(" "),
  ]);
  return table([">step", "channel to", ">sum rate", ">SCA rounds", ">OA iterations", "counts"], rows);
}

/** A result for reading: the verdict, its reasons, the pairs, the channels and any trace. */
export function resultLines(problem: Problem, result: Result): string[] {
  const { reasons, trace } = result;
  const allocation = result.allocation && toLinks(result.allocation);
  const blocks = [
    summary(result, problem),
    reasons.map(({ message }) => `- ${terminalSafe(message)}`),
    allocation && problem.pairCount > 0 ? pairTable(problem, result, allocation) : [],
    allocation && (problem.cellularCount > 0 || problem.channelCount > 1)
      ? channelTable(problem, result, allocation)
      : [],
    trace?.length ? traceTable(problem, trace) : [],
  ];
  return blocks.flatMap((block, k) => (k > 0 && block.length > 0 ? ["", ...block] : block));
}
