// Cuts a batch into chunks for a pool's threads, and puts the answers back in order.
import { checkDropCount, sliceDrops } from "../input/batch-rows.js";
import type { Instances } from "../input/batch-types.js";
import type { Warn } from "../problem/errors.js";
import { explainCopy } from "./arguments.js";
import type { Job } from "./outcome.js";
import { abortError } from "./pool.js";
import { Scheduler } from "./scheduler.js";
import { openSource, type Source } from "./source.js";
import { type Chunk, type ChunkAnswer, type Extras, type Form, kindOfWarning } from "./tasks.js";
import type { Prepared, SolverPool, SolverTask } from "./tasks.js";

/** Long enough to hide the trip between threads, and short enough for smooth progress and an even finish. */
const CHUNK_SECONDS = 0.04;
const MOST_DROPS_A_CHUNK = 256;
/** Chunks for each thread that may wait to be read, while the reader is what holds them up... */
const AHEAD_OF_READER = 4;
/** ...and while one slow drop is, so that it does not idle the other threads. */
const AHEAD_OF_SLOW_DROP = 256;

/** How far a batch has come. */
export interface BatchProgress {
  /** How many drops are finished, in any order. */
  done: number;
  /** How many drops the batch has. For an iterable without a length, it is null until the last drop is read. */
  total: number | null;
}

/** Options for watching and stopping a batch. */
export interface BatchListeners {
  /** Aborting ends the batch with the signal's reason. */
  signal?: AbortSignal;
  /** Called as drops finish. Returning `false` ends the batch with an AbortError. */
  onProgress?: (progress: BatchProgress) => unknown;
  /** Called, once for each field, about input that is valid but looks like a mistake. */
  onWarning?: Warn;
}

export interface Batch extends BatchListeners {
  instances: Instances;
  job: Job;
  extras: Extras;
}

export interface FinishedChunk<F extends Form> extends ChunkAnswer<F> {
  first: number;
  count: number;
}

interface Piece {
  chunk: Chunk;
  transfer?: ArrayBuffer[];
}

class BatchRun<F extends Form> {
  // Last first, so that a waiting chunk is not handed to a thread in the meantime.
  readonly scheduler = new Scheduler(() => [...this.calls].reverse().forEach((call) => call.abort()));
  /** The chunks that are finished and not yet read, by their first drop. */
  readonly finished = new Map<number, FinishedChunk<F>>();
  /** The first drop that is not yet read. */
  next = 0;
  private readonly calls = new Set<AbortController>();
  private readonly warned = new Set<string>();
  private readonly progress: BatchProgress = { done: 0, total: null };
  private sent = 0;

  constructor(
    private readonly pool: SolverPool,
    private readonly batch: Batch,
    private readonly form: F,
  ) {}

  /** If the input fails, the drops before the fault are finished first. */
  async solveAll(): Promise<void> {
    const { instances, job, extras, onWarning } = this.batch;
    const source = await openSource(instances, async (instance, hasStandIns) => {
      const prepared = await this.call<Prepared>({ kind: "prepare", job, instance });
      for (const message of hasStandIns ? [] : prepared.warnings) onWarning?.(message);
      return prepared.shared;
    });
    const faults: unknown[] = [];
    const keep = (fault: unknown): undefined => void faults.push(fault);
    try {
      if (source.total !== null) checkDropCount(extras, source.total, true);
      this.report({ total: source.total });
      await this.scheduler.run({
        lanes: this.pool.tasksToKeepBusy,
        seconds: CHUNK_SECONDS,
        take: (size) => (faults.length > 0 ? undefined : this.take(source, size).catch(keep)),
        solve: ({ chunk, transfer }) => this.call<ChunkAnswer<F>>({ kind: "chunk", chunk }, transfer),
        store: ({ chunk }, answer) => this.store(chunk, answer),
      });
    } finally {
      source.close();
    }
    if (faults.length > 0) throw faults[0];
  }

  private get isFull(): boolean {
    const ahead = this.finished.has(this.next) ? AHEAD_OF_READER : AHEAD_OF_SLOW_DROP;
    return this.finished.size + this.calls.size >= ahead * this.pool.size;
  }

  private async take(source: Source, size: number): Promise<Piece | undefined> {
    while (this.isFull && !this.scheduler.stopped) await this.scheduler.changed();
    if (this.scheduler.stopped) return undefined;
    const { job, extras, onWarning } = this.batch;
    const { count, drops, transfer } = await source.take(Math.min(size, MOST_DROPS_A_CHUNK));
    const first = this.sent;
    this.sent += count;
    checkDropCount(extras, this.sent, count === 0);
    if (count === 0) return void (this.progress.total ?? this.report({ total: first }));
    const own = Object.fromEntries(Object.entries(extras).map(([key, rows]) => [key, sliceDrops(rows, first, count)]));
    return { chunk: { job, form: this.form, first, count, drops, extras: own, wantsWarnings: !!onWarning }, transfer };
  }

  private async call<Answer>(task: SolverTask, transfer?: ArrayBuffer[]): Promise<Answer> {
    const controller = new AbortController();
    this.calls.add(controller);
    try {
      return (await this.pool.run(task, { signal: controller.signal, transfer })) as Answer;
    } catch (error) {
      throw explainCopy(error, "arguments");
    } finally {
      this.calls.delete(controller);
    }
  }

  private store({ first, count }: Chunk, answer: ChunkAnswer<F>): number {
    this.finished.set(first, Object.assign(answer, { first, count }));
    for (const { index, message } of answer.warnings) {
      const kind = kindOfWarning(message);
      if (!this.warned.has(kind)) this.batch.onWarning?.(`drop ${index}: ${message}`);
      this.warned.add(kind);
    }
    this.report({ done: this.progress.done + count });
    return count;
  }

  private report(change: Partial<BatchProgress>): void {
    Object.assign(this.progress, change);
    if (this.scheduler.stopped || this.batch.onProgress?.({ ...this.progress }) !== false) return;
    this.scheduler.stop(abortError("onProgress stopped the batch"));
  }
}

/**
 * Yields a batch's chunks in order. If it is stopped, or a thread fails, it first yields every chunk that had finished,
 * with gaps where others had not, and then throws.
 */
export async function* runBatch<F extends Form>(
  pool: SolverPool,
  batch: Batch,
  form: F,
): AsyncGenerator<FinishedChunk<F>> {
  const { signal } = batch;
  signal?.throwIfAborted();
  const run = new BatchRun(pool, batch, form);
  const { scheduler, finished } = run;
  const abort = (): void => scheduler.stop(signal?.reason);
  signal?.addEventListener("abort", abort);
  pool.onClose.add(scheduler.stop);
  let isSolved = false;
  run.solveAll().then(() => {
    isSolved = true;
    scheduler.wake();
  }, scheduler.stop);
  try {
    while (!scheduler.stopped && !(isSolved && finished.size === 0)) {
      const chunk = finished.get(run.next);
      if (chunk) {
        finished.delete(run.next);
        run.next += chunk.count;
        scheduler.wake();
        yield chunk;
      } else await scheduler.changed();
    }
    yield* [...finished.values()].sort((a, b) => a.first - b.first);
    if (scheduler.stopped) throw scheduler.stopped.reason;
  } finally {
    signal?.removeEventListener("abort", abort);
    pool.onClose.delete(scheduler.stop);
    scheduler.stop(undefined);
  }
}
