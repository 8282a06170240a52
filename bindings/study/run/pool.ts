import { availableParallelism } from "node:os";
import type { Piscina } from "piscina";
import { InputError } from "../../problem/errors.js";
import type { AllocatorModule } from "./allocator.js";
import { addLines, addRecord, type Batch, emptyBatch, type Executor, linesOf } from "./batch.js";
import { packageFile } from "../package.js";
import type { Plan } from "../plan/plan.js";
import { failed, recordOf } from "../store/record.js";
import { mergeTally } from "../statistics/tally.js";
import type { Reply, Task } from "./thread.js";

const BATCH_SECONDS = 0.25;
/** A drop that has killed this many threads when solved alone is recorded as an error. */
const MOST_DEATHS = 2;
/** Left alone, V8 widens each thread's nursery to 48 MB over a long run, though next to nothing in it lives. */
const YOUNG_MEGABYTES = 6;

/** Threads that solve batches, and outlive the death of any one of them. */
export class Pool {
  private closed = false;

  private constructor(
    private readonly threads: Piscina<Task, Reply>,
    readonly size: number,
  ) {}

  static async start(size = availableParallelism()): Promise<Pool> {
    const { Piscina } = await import("piscina");
    const threads = new Piscina<Task, Reply>({
      filename: packageFile("dist", "study-thread.js"),
      minThreads: size,
      maxThreads: size,
      // A thread that waits on an atomic would hold back an allocator's console output.
      atomics: "disabled",
      recordTiming: false,
      resourceLimits: { maxYoungGenerationSizeMb: YOUNG_MEGABYTES },
    });
    // A thread that dies while idle is replaced, and loses nothing.
    threads.on("error", () => {});
    return new Pool(threads, size);
  }

  /** An executor of one study, which closes the pool with itself. It fails here if a thread cannot load the study. */
  async executorOf(plan: Plan, allocators: AllocatorModule[]): Promise<Executor> {
    const study = JSON.stringify(plan.study);
    await this.run({ study, allocators, drops: [] }).catch(async (error: unknown) => {
      await this.close();
      throw error;
    });
    const spaces: SharedArrayBuffer[] = [];
    return {
      lanes: 2 * this.size,
      batchSeconds: BATCH_SECONDS,
      solve: async (drops, use) => {
        const batch = await this.solve(plan, { study, allocators, drops, space: spaces.pop() });
        use(batch);
        spaces.push(batch.space);
      },
      close: () => this.close(),
    };
  }

  /** If its thread dies, the batch is solved again a drop at a time, so that only a drop at fault is lost. */
  async solve(plan: Plan, task: Task, deaths = 0): Promise<Batch> {
    try {
      return await this.run(task);
    } catch (error) {
      if (this.closed || error instanceof InputError) throw error;
      const batch = emptyBatch(plan);
      if (deaths === MOST_DEATHS) {
        const message = `its thread died: ${String(error)}`;
        const results = plan.points.flatMap((_, point) =>
          plan.series.map((name) => failed(point, name, "error", 0, message)),
        );
        addRecord(batch, recordOf(plan, task.drops[0], results));
        return batch;
      }
      for (const drop of task.drops) {
        const part = await this.solve(plan, { ...task, drops: [drop] }, deaths + 1);
        addLines(batch, linesOf(part).toString());
        batch.seconds += part.seconds;
        mergeTally(batch.tally, part.tally);
      }
      return batch;
    }
  }

  async close(): Promise<void> {
    this.closed = true;
    await this.threads.destroy();
  }

  private async run(task: Task): Promise<Batch> {
    if (this.closed) throw new Error("the pool is closed");
    const reply = await this.threads.run(task);
    if ("detail" in reply) throw new InputError(reply.field, reply.detail);
    return reply;
  }
}
