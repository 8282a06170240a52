import type { Batch, Executor } from "./batch.js";

/** Bounds a batch's memory, however fast its drops are. */
const MOST_ENTRIES = 1_000;

export interface Work {
  /** The drops to solve, and how many they are. */
  drops: Iterator<number>;
  count: number;
  entriesPerDrop: number;
  store(drops: number[], batch: Batch): void;
}

/**
 * Feeds an executor until every drop is stored, a batch fails, or the signal aborts; nothing is stored after that.
 * Batches start at one drop, grow to the executor's preferred duration, and shrink at the end so that no lane idles.
 */
export async function schedule(executor: Executor, work: Work, signal?: AbortSignal): Promise<void> {
  let left = work.count;
  let size = 1;
  let over = signal?.aborted ?? false;

  const lane = async (): Promise<void> => {
    while (left > 0 && !over) {
      const length = Math.max(1, Math.floor(Math.min(size, left / executor.lanes, MOST_ENTRIES / work.entriesPerDrop)));
      const drops = Array.from({ length }, () => work.drops.next().value as number);
      left -= length;
      await executor.solve(drops, (batch) => {
        if (!over) work.store(drops, batch);
        // A few drops may be quick by chance, so growth is gradual.
        size = Math.min(4 * length, (executor.batchSeconds * length) / batch.seconds);
      });
    }
  };

  let abort = (): void => {};
  const aborted = new Promise<void>((resolve) => (abort = resolve));
  signal?.addEventListener("abort", abort);
  try {
    await Promise.race([Promise.all(Array.from({ length: executor.lanes }, lane)), aborted]);
  } finally {
    over = true;
    signal?.removeEventListener("abort", abort);
  }
}
