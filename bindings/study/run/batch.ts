import type { Plan } from "../plan/plan.js";
import type { DropRecord } from "../store/record.js";
import { countRecord, emptyTally, type Tally } from "../statistics/tally.js";

/** Solved drops, ready to be stored and counted with no further work for each. */
export interface Batch {
  /**
   * Their records as JSON Lines, in the first `length` bytes. Shared memory crosses threads without a copy and can be
   * used again, whereas strings would swell each thread's heap over a long run.
   */
  space: SharedArrayBuffer;
  length: number;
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
  /** The batch is good only until `use` returns. */
  solve(drops: number[], use: (batch: Batch) => void): Promise<void>;
  /** Abandons whatever is under way. */
  close(): Promise<void>;
}

export function emptyBatch(plan: Plan, space = new SharedArrayBuffer(0)): Batch {
  return { space, length: 0, tally: emptyTally(plan), seconds: 0 };
}

export function linesOf({ space, length }: Batch): Buffer {
  return Buffer.from(space, 0, length);
}

export function addLines(batch: Batch, lines: string): void {
  // A UTF-16 unit takes at most three bytes.
  const most = batch.length + 3 * lines.length;
  if (most > batch.space.byteLength) {
    const larger = new SharedArrayBuffer(2 * most);
    linesOf(batch).copy(Buffer.from(larger));
    batch.space = larger;
  }
  batch.length += Buffer.from(batch.space).write(lines, batch.length);
}

export function addRecord(batch: Batch, record: DropRecord): void {
  addLines(batch, `${JSON.stringify(record)}\n`);
  countRecord(batch.tally, record);
}
