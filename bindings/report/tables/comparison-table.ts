import { formatsOf, valueName } from "../../problem/format.js";
import type { Objective } from "../../problem/instance.js";
import type { Problem } from "../../problem/problem.js";
import { gapOf, type Method, type Result, type Status } from "../../problem/result.js";
import { EARLY_ENDS } from "./result-table.js";
import { terminalSafe } from "../../problem/terminal-safe.js";
import { formatSeconds, orDash, table } from "../text.js";

/** One method's run: its result, or why it refused the instance. */
export type Attempt = { method: Method; seconds: number } & ({ result: Result } | { refusal: string });

export interface Comparison {
  objective: Objective;
  /** What the objective's value is called. */
  valueName: string;
  /** The lowest bound on the value that any method proved. */
  upperBound: number | null;
  methods: {
    method: Method;
    /** The method's own, as `solve` gives it. */
    status: Status | "refused";
    sumRate: number | null;
    value: number | null;
    /** Against the comparison's bound. */
    gap: number | null;
    seconds: number;
    note: string;
  }[];
  /** Why there is no allocation, if no method has one. */
  reasons: string[];
}

/**
 * Each row keeps the status that its method proved. Its gap is by the best bound of all, and a note says where that
 * puts it within `wantedGap`. Without `problem`, the objective is taken for the plain sum rate.
 */
export function compareAttempts(attempts: Attempt[], wantedGap: number, problem?: Problem): Comparison {
  const results = attempts.flatMap((attempt) => ("result" in attempt ? [attempt.result] : []));
  const bounds = results.flatMap(({ upperBound }) => upperBound ?? []);
  const upperBound = bounds.length > 0 ? Math.min(...bounds) : null;
  const prover = attempts.find((attempt) => "result" in attempt && attempt.result.upperBound === upperBound)?.method;
  const methods = attempts.map(({ method, seconds, ...attempt }): Comparison["methods"][number] => {
    if ("refusal" in attempt) {
      return { method, status: "refused", sumRate: null, value: null, gap: null, seconds, note: attempt.refusal };
    }
    const { status, sumRate, value, stopReason } = attempt.result;
    const gap = gapOf(value, upperBound);
    const isClose = status === "feasible" && gap !== null && gap <= wantedGap;
    const closeness = isClose ? `within ${Number((100 * wantedGap).toPrecision(6))}% of ${prover}'s bound` : "";
    const note = [EARLY_ENDS[stopReason], closeness].filter(Boolean).join("; ");
    return { method, status, sumRate, value, gap, seconds, note };
  });
  const verdict = results.find(({ status }) => status === "infeasible") ?? results[0];
  const reasons = results.some(({ allocation }) => allocation) ? [] : (verdict?.reasons ?? []);
  return {
    objective: problem?.objective ?? "sum-rate",
    valueName: problem ? valueName(problem) : "sum rate",
    upperBound,
    methods,
    reasons: reasons.map(({ message }) => message),
  };
}

/** Rounded up, so that a gap just too wide to be optimal does not read like one just within. */
const formatGap = (gap: number): string => `${(Math.ceil(gap * 1e5) / 1e3).toFixed(3)}%`;

export function comparisonLines(comparison: Comparison, bandwidth?: number): string[] {
  const { objective, upperBound, methods, reasons } = comparison;
  const format = (value: number): string => formatsOf({ objective, bandwidth }).value(value, 5);
  const rows = methods.map(({ method, status, value, gap, seconds, note }) => [
    method,
    status,
    orDash(value, format),
    orDash(gap, formatGap),
    status === "refused" ? "-" : formatSeconds(seconds),
    note,
  ]);
  const notes = reasons.map((reason) => `- ${terminalSafe(reason)}`);
  if (upperBound !== null)
    notes.unshift(
      `No allocation exceeds ${format(upperBound)}. Each gap is by this proved bound; a status is what the method proves alone.`,
    );
  const noteHeading = methods.some(({ note }) => note) ? "note" : "";
  return [
    ...table(["method", "status", `>${comparison.valueName}`, ">gap", ">time", noteHeading], rows),
    ...(notes.length > 0 ? ["", ...notes] : []),
  ];
}
