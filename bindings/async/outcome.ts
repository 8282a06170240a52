// What is reported of one drop: its score, its line of JSON, and its place in the counts.
import type { Constraint } from "../problem/audit.js";
import type { Evaluation } from "../problem/evaluate.js";
import type { Size } from "../problem/allocation.js";
import type { Result } from "../problem/result.js";
import { terminalSafe } from "../problem/terminal-safe.js";
import type { Refusal } from "./messages.js";

/** What became of one drop. An evaluation is null where the drop was given no allocation. */
export interface Outcome {
  size?: Size;
  result?: Result;
  evaluation?: Evaluation | null;
  refusal?: Refusal;
}

/** What is done to each drop: it is solved, its allocation is evaluated, or both. The options are as given. */
export interface Job {
  solve?: object;
  evaluate?: object;
}

/** The counts that a summary needs, whatever the form. */
export interface Tally {
  /** Drops by status. */
  statuses: Record<string, number>;
  /** For each evaluated drop that has a share of the optimum, that share; 0 if it breaks a constraint. */
  shares: number[];
  feasible: number;
  refusals: (Refusal & { index: number })[];
}

/** The status of a drop whose input was refused, and of one that a stopped batch left out. */
export const [ERROR, UNSOLVED] = ["error", "unsolved"];

export const errorOf = ({ refusal }: Outcome): string => (refusal ? `${refusal.field}: ${refusal.detail}` : "");

/** How far a constraint is missed, as a share of its limit; where that is 0, in the limit's own unit. */
const shortfall = ({ slack, limit }: Constraint): number => Math.max(0, -slack) / (Math.abs(limit) || 1);

function nameOf({ device, index, kind, channel }: Constraint): string {
  return `${device} ${index} ${kind}${channel === undefined ? "" : ` on channel ${channel}`}`;
}

/** Someone's allocation in a few numbers, beside the solver's own if the drop was solved too. */
export interface Score {
  feasible: boolean;
  /** The largest shortfall of any constraint. */
  violation: number | null;
  /** The constraint with that shortfall, if it is broken. */
  broken: string;
  sumRate: number | null;
  value: number | null;
  pairRates: number[] | null;
  harvests: number[] | null;
  cellularRates: number[] | null;
  /** The solver's status, value and bound. */
  status?: string;
  optimum?: number | null;
  upperBound?: number | null;
  /** value / optimum */
  share?: number | null;
}

export function scoreOf({ evaluation, result }: Outcome): Score {
  let worst: Constraint | undefined;
  for (const each of evaluation?.constraints ?? []) if (!worst || shortfall(each) > shortfall(worst)) worst = each;
  const value = evaluation?.value ?? null;
  const score: Score = {
    feasible: evaluation?.feasible ?? false,
    violation: worst ? shortfall(worst) : evaluation ? 0 : null,
    broken: worst && !evaluation?.feasible ? nameOf(worst) : "",
    sumRate: evaluation?.sumRate ?? null,
    value,
    pairRates: evaluation?.pairRates ?? null,
    harvests: evaluation?.harvests ?? null,
    cellularRates: evaluation?.cellularRates ?? null,
  };
  if (!result) return score;
  const { status, value: optimum, upperBound } = result;
  const share = value !== null && optimum ? value / optimum : null;
  return Object.assign(score, { status, optimum, upperBound, share });
}

export function outcomeLines(outcomes: Outcome[], job: Job, first: number): string {
  const lines = outcomes.map((outcome, k) => {
    const { refusal, result } = outcome;
    const refused = refusal && { status: ERROR, error: errorOf(outcome), field: refusal.field };
    const line = JSON.stringify({ index: first + k, ...(refused ?? (job.evaluate ? scoreOf(outcome) : result)) });
    return `${terminalSafe(line)}\n`;
  });
  return lines.join("");
}

export function tallyOf(outcomes: Outcome[], first: number): Tally {
  const tally: Tally = { statuses: {}, shares: [], feasible: 0, refusals: [] };
  outcomes.forEach((outcome, k) => {
    const { result, evaluation, refusal } = outcome;
    if (refusal) tally.refusals.push({ index: first + k, ...refusal });
    if (result) tally.statuses[result.status] = (tally.statuses[result.status] ?? 0) + 1;
    if (evaluation?.feasible) tally.feasible++;
    if (evaluation !== undefined && result?.value)
      tally.shares.push(evaluation?.feasible ? (scoreOf(outcome).share ?? 0) : 0);
  });
  return tally;
}
