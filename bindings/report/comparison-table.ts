import { formatRate } from "../problem/format.js";
import type { Method, Result, Status } from "../problem/result.js";
import { EARLY_ENDS } from "./result-table.js";
import { formatSeconds, orDash, table, terminalSafe } from "./text.js";

/** One method's run: its result, or why it refused the instance. */
export type Attempt = { method: Method; seconds: number } & ({ result: Result } | { refusal: string });

export interface Comparison {
  /** The lowest bound that any method proved, in bit/s. */
  upperBound: number | null;
  methods: {
    method: Method;
    status: Status | "refused";
    sumRate: number | null;
    /** Against the comparison's bound. */
    gap: number | null;
    seconds: number;
    note: string;
  }[];
  /** Why there is no allocation, if no method has one. */
  reasons: string[];
}

/** Every row is judged by the same bound, so an allocation within `wantedGap` of it is optimal, whoever proved it. */
export function compareAttempts(attempts: Attempt[], wantedGap: number): Comparison {
  const results = attempts.flatMap((attempt) => ("result" in attempt ? [attempt.result] : []));
  const bounds = results.flatMap(({ upperBound }) => upperBound ?? []);
  const upperBound = bounds.length > 0 ? Math.min(...bounds) : null;
  const methods = attempts.map(({ method, seconds, ...attempt }): Comparison["methods"][number] => {
    if ("refusal" in attempt)
      return { method, status: "refused", sumRate: null, gap: null, seconds, note: attempt.refusal };
    const { status, sumRate, stopReason } = attempt.result;
    const gap = sumRate === null || upperBound === null ? null : sumRate >= upperBound ? 0 : 1 - sumRate / upperBound;
    return {
      method,
      status: gap !== null && gap <= wantedGap ? "optimal" : status,
      sumRate,
      gap,
      seconds,
      note: EARLY_ENDS[stopReason],
    };
  });
  const verdict = results.find(({ status }) => status === "infeasible") ?? results[0];
  const reasons = results.some(({ allocation }) => allocation) ? [] : (verdict?.reasons ?? []);
  return { upperBound, methods, reasons: reasons.map(({ message }) => message) };
}

/** Rounded up, so that a gap just too wide to be optimal does not read like one just within. */
const formatGap = (gap: number): string => `${(Math.ceil(gap * 1e5) / 1e3).toFixed(3)}%`;

export function comparisonLines({ upperBound, methods, reasons }: Comparison): string[] {
  const rows = methods.map(({ method, status, sumRate, gap, seconds, note }) => [
    method,
    status,
    orDash(sumRate, (rate) => formatRate(rate, 5)),
    orDash(gap, formatGap),
    status === "refused" ? "-" : formatSeconds(seconds),
    note,
  ]);
  const notes = reasons.map((reason) => `- ${terminalSafe(reason)}`);
  if (upperBound !== null)
    notes.unshift(`No allocation exceeds ${formatRate(upperBound, 5)}; each status and gap is by this proved bound.`);
  const noteHeading = methods.some(({ note }) => note) ? "note" : "";
  return [
    ...table(["method", "status", ">sum rate", ">gap", ">time", noteHeading], rows),
    ...(notes.length > 0 ? ["", ...notes] : []),
  ];
}
