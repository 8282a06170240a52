import type { Plan } from "./plan.js";
import type { DropRecord } from "./record.js";
import { countRecord, emptyTally, type Tally } from "./tally.js";

/** Solved drops, ready to be stored and counted with no further work for each. */
export interface Batch {
  /** Their records, as JSON Lines. */
  lines: string;
  tally: Tally;
  /** How long they took to solve. */
  seconds: number;
}

/** Somewhere to solve one study's drops. */
export interface Executor {
  /** How many batches to keep under way. */
  readonly lanes: number;
  /** How long a batch should take: long enough to hide the cost of handing it over, and short enough to lose. */
  readonly batchSeconds: number;
  solve(drops: number[]): Promise<Batch>;
  /** Abandons whatever is under way. */
  close(): Promise<void>;
}

export function emptyBatch(plan: Plan): Batch {
  return { lines: "", tally: emptyTally(plan), seconds: 0 };
}

export function addRecord(batch: Batch, record: DropRecord): void {
  batch.lines += `${JSON.stringify(record)}\n`;
  countRecord(batch.tally, record);
}
