// What a solver's thread is asked, and what it answers.
import type { GainStacks } from "../input/batch-gains.js";
import type { PerDrop } from "../input/batch-rows.js";
import type { Problem } from "../problem/problem.js";
import type { Progress, Result } from "../problem/result.js";
import type { Columns } from "./columns.js";
import type { Refusal } from "./messages.js";
import type { Job, Outcome, Tally } from "./outcome.js";
import type { Pool } from "./pool.js";

/** The forms in which a chunk's outcomes can travel. The thread makes them, so the caller's has little to do. */
export interface Forms {
  outcomes: Outcome[];
  columns: Columns;
  /** JSON Lines. */
  lines: string;
}
export type Form = keyof Forms;

export type Extras = Partial<Record<"owners" | "starts" | "seeds" | "admits" | "allocations", PerDrop>>;

/** An instance, its JSON text, or why it could not be had. */
export type ListedDrop = { instance: unknown } | { text: string } | Refusal;

interface StackedDrops {
  shared: Problem;
  gains: GainStacks;
  /** Where more than the gains differ: those values, and the rest of the instance. Then `shared` gives only the size. */
  own?: { values: GainStacks; instance: object };
}

/** Consecutive drops of a batch. */
export interface Chunk {
  job: Job;
  form: Form;
  first: number;
  count: number;
  drops: ListedDrop[] | StackedDrops;
  extras: Extras;
  wantsWarnings: boolean;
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
