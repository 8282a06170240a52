// Cuts a batch into chunks, keeps a pool's threads busy with them, and puts the answers back in order.
import { checkDropCount, sliceDrops } from "../input/batch-rows.js";
import type { Instances } from "../input/batch-types.js";
import { explainCopy } from "./arguments.js";
import type { BatchListeners } from "./batch.js";
import { abortError } from "./pool.js";
import { openSource, type Source } from "./source.js";
import { type Chunk, type ChunkAnswer, type Extras, type Form, type Job, kindOfWarning } from "./tasks.js";
import type { Prepared, SolverPool, SolverTask } from "./tasks.js";

/** Long enough to hide the trip between threads, and short enough for smooth progress and an even finish. */
const CHUNK_SECONDS = 0.04;
const MOST_DROPS_A_CHUNK = 256;
/** Chunks for each thread: one running, and one ready for it. */
const UNFINISHED = 2;
/** Chunks for each thread that may wait to be read, while the reader is what holds them up... */
const AHEAD_OF_READER = 4;
/** ...and while one slow drop is, so that it does not idle the other threads. */
const AHEAD_OF_SLOW_DROP = 256;

export interface Batch extends BatchListeners {
  instances: Instances;
  job: Job;
  extras: Extras;
}

export interface FinishedChunk<F extends Form> extends ChunkAnswer<F> {
  first: number;
  count: number;
}

class Schedule<F extends Form> {
  /** The chunks that are sent and not yet read, in order. */
  readonly slots: { chunk?: FinishedChunk<F> }[] = [];
  /** Every chunk is sent. */
  exhausted = false;
  failure?: { error: unknown };
  private readonly running = new Set<AbortController>();
  private readonly warned = new Set<string>();
  private sleepers: (() => void)[] = [];
  private chunkSize = 1;
  private done = 0;
  private total: number | null = null;

  constructor(
    private readonly pool: SolverPool,
    private readonly batch: Batch,
    private readonly form: F,
  ) {}

  changed(): Promise<void> {
    return new Promise((resolve) => this.sleepers.push(resolve));
  }

  wake(): void {
    for (const wake of this.sleepers.splice(0)) wake();
  }

  /** Ends the work. The first cause is the one that counts. */
  stop(error: unknown): void {
    this.failure ??= { error };
    // Last first, so that a waiting chunk is not handed to a thread in the meantime.
    for (const controller of [...this.running].reverse()) controller.abort();
    this.wake();
  }

  /** Sends chunks for as long as there are drops, at the pace of the threads and the reader. */
  async feed(): Promise<void> {
    const { instances, job, extras } = this.batch;
    const source = await openSource(instances, async (instance) => {
      const prepared = await this.run<Prepared>({ kind: "prepare", job, instance });
      for (const message of prepared.warnings) this.batch.onWarning?.(message);
      return prepared.shared;
    });
    try {
      if (source.total !== null) checkDropCount(extras, source.total, true);
      this.report(source.total);
      let sent = 0;
      for (let count; (count = await this.sendNext(source, sent)) > 0;) sent += count;
      if (this.failure) return;
      checkDropCount(extras, sent, true);
      if (this.total === null) this.report(sent);
    } finally {
      source.close();
    }
  }

  private get isFull(): boolean {
    const ahead = this.slots[0]?.chunk ? AHEAD_OF_READER : AHEAD_OF_SLOW_DROP;
    return this.running.size >= UNFINISHED * this.pool.size || this.slots.length >= ahead * this.pool.size;
  }

  /** Returns how many drops it sent. */
  private async sendNext(source: Source, first: number): Promise<number> {
    while (this.isFull && !this.failure) await this.changed();
    if (this.failure) return 0;
    const { job, extras, onWarning } = this.batch;
    const { count, drops, transfer } = await source.take(this.chunkSize);
    if (count === 0 || this.failure) return 0;
    checkDropCount(extras, first + count, false);
    const sliced = Object.entries(extras).map(([name, rows]) => [name, sliceDrops(rows, first, count)]);
    const wantsWarnings = onWarning !== undefined;
    const chunk: Chunk = {
      job,
      form: this.form,
      first,
      count,
      drops,
      extras: Object.fromEntries(sliced),
      wantsWarnings,
    };
    const slot: (typeof this.slots)[number] = {};
    this.slots.push(slot);
    this.run<ChunkAnswer<F>>({ kind: "chunk", chunk }, transfer)
      .then((answer) => this.finish((slot.chunk = Object.assign(answer, { first, count }))))
      .catch((error: unknown) => this.stop(error));
    return count;
  }

  private async run<Answer>(task: SolverTask, transfer?: ArrayBuffer[]): Promise<Answer> {
    const controller = new AbortController();
    this.running.add(controller);
    try {
      return (await this.pool.run(task, { signal: controller.signal, transfer })) as Answer;
    } catch (error) {
      throw explainCopy(error, "arguments");
    } finally {
      this.running.delete(controller);
    }
  }

  private finish({ count, seconds, warnings }: FinishedChunk<F>): void {
    const fitting = Math.floor((CHUNK_SECONDS * count) / seconds);
    this.chunkSize = Math.max(1, Math.min(fitting, 2 * this.chunkSize, MOST_DROPS_A_CHUNK));
    this.done += count;
    this.wake();
    for (const { index, message } of warnings) {
      const kind = kindOfWarning(message);
      if (!this.warned.has(kind)) this.batch.onWarning?.(`drop ${index}: ${message}`);
      this.warned.add(kind);
    }
    this.report(this.total);
  }

  private report(total: number | null): void {
    this.total = total;
    if (this.failure || this.batch.onProgress?.({ done: this.done, total }) !== false) return;
    this.stop(abortError("onProgress stopped the batch"));
  }
}

/**
 * Yields a batch's chunks in order. If it is stopped, or a thread fails, it first yields every chunk that had finished,
 * with gaps where others had not, and then throws. If the input fails, the drops before the fault are finished first.
 */
export async function* runBatch<F extends Form>(
  pool: SolverPool,
  batch: Batch,
  form: F,
): AsyncGenerator<FinishedChunk<F>> {
  const { signal } = batch;
  signal?.throwIfAborted();
  const schedule = new Schedule(pool, batch, form);
  const { slots } = schedule;
  const abort = (): void => schedule.stop(signal?.reason);
  const closed = (reason: unknown): void => schedule.stop(reason);
  signal?.addEventListener("abort", abort);
  pool.onClose.add(closed);
  const feeding = schedule.feed();
  const exhaust = (): void => {
    schedule.exhausted = true;
    schedule.wake();
  };
  feeding.then(exhaust, exhaust);
  try {
    while (slots.length > 0 || !(schedule.exhausted || schedule.failure)) {
      if (!slots[0]?.chunk && !schedule.failure) {
        await schedule.changed();
        continue;
      }
      const [{ chunk }] = slots.splice(0, 1);
      schedule.wake();
      if (chunk) yield chunk;
    }
    if (schedule.failure) throw schedule.failure.error;
    await feeding;
  } finally {
    signal?.removeEventListener("abort", abort);
    pool.onClose.delete(closed);
    schedule.stop(undefined);
  }
}
