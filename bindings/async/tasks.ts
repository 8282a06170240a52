// What a solver's thread is asked, and what it answers.
import type { GainStacks } from "../input/batch-gains.js";
import type { PerDrop } from "../input/batch-rows.js";
import type { Evaluation } from "../problem/evaluate.js";
import type { Problem } from "../problem/problem.js";
import type { Progress, Result } from "../problem/result.js";
import type { Columns } from "./columns.js";
import type { Refusal } from "./messages.js";
import type { Pool } from "./pool.js";

/** What became of one drop. An evaluation is null where the drop was given no allocation. */
export interface Outcome {
  size?: Pick<Problem, "pairCount" | "cellularCount">;
  result?: Result;
  evaluation?: Evaluation | null;
  refusal?: Refusal;
}

/** The forms in which a chunk's outcomes can travel. The thread makes them, so the caller's has little to do. */
export interface Forms {
  outcomes: Outcome[];
  columns: Columns;
  /** JSON Lines. */
  lines: string;
}
export type Form = keyof Forms;

/** What is done to each drop: it is solved, its allocation is evaluated, or both. The options are as given. */
export interface Job {
  solve?: object;
  evaluate?: object;
}

export type Extras = Partial<Record<"owners" | "starts" | "seeds" | "admits" | "allocations", PerDrop>>;

/** An instance, its JSON text, or why it could not be had. */
export type ListedDrop = { instance: unknown } | { text: string } | Refusal;

/** Consecutive drops of a batch. */
export interface Chunk {
  job: Job;
  form: Form;
  first: number;
  count: number;
  drops: ListedDrop[] | { shared: Problem; gains: GainStacks };
  extras: Extras;
  wantsWarnings: boolean;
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

export interface ChunkAnswer<F extends Form = Form> {
  packed: Forms[F];
  tally: Tally;
  warnings: { index: number; message: string }[];
  seconds: number;
}

export type SolverTask =
  | { kind: "solve"; instance: unknown; options: object; watched: boolean }
  | { kind: "evaluate"; instance: unknown; allocation: unknown; options?: object }
  /** Validates what all of a batch's drops share. */
  | { kind: "prepare"; job: Job; instance?: unknown }
  | { kind: "chunk"; chunk: Chunk };

export interface Prepared {
  shared?: Problem;
  warnings: string[];
}

/** A report on a running solve, with its result so far. */
export interface SolveNote {
  progress: Omit<Progress, "best">;
  best: Result;
}

export type SolverPool = Pool<SolverTask, unknown, SolveNote>;

/** A warning's field without its indices: a batch warns once of each. */
export const kindOfWarning = (message: string): string => /^[^:[]*/.exec(message)?.[0] ?? "";
