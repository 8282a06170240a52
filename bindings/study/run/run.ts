import { InputError } from "../../problem/errors.js";
import { validate } from "../../input/validate.js";
import { type AllocatorModule, locateAllocator } from "./allocator.js";
import { type Batch, type Executor, linesOf } from "./batch.js";
import { DropSet } from "../store/drop-set.js";
import { claimFolder } from "../store/manifest.js";
import { parseShard, runOptionsSchema } from "../options.js";
import { type OutputOptions, type StudyReport, writeOutputs } from "../outputs.js";
import { VERSION } from "../package.js";
import { type Plan, planStudy } from "../plan/plan.js";
import { Pool } from "./pool.js";
import { openQueue } from "./queue/dispatch.js";
import type { DropRecord } from "../store/record.js";
import { RecordFile } from "../store/record-file.js";
import { schedule } from "./schedule.js";
import type { Study } from "../plan/schema.js";
import { countRecord, emptyTally, mergeTally, type Tally } from "../statistics/tally.js";

export interface StudyOptions extends OutputOptions {
  /** The folder for records, tables and plots. If it holds part of this study, the run resumes. */
  out: string;
  /** In place of the study's own number. */
  drops?: number;
  /** Threads. Default: one for each core. */
  workers?: number;
  /** Such as "2/8": solve only the second of every eight drops. */
  shard?: string;
  /** A redis:// or rediss:// URL: leave the solving to `swipt-d2d worker` processes. */
  queue?: string;
  /** Methods of your own, by name: the path or file URL of a module whose default export is an `Allocator`. */
  allocators?: Record<string, string | URL>;
  /** Stops the run, which then reports on the drops so far. */
  signal?: AbortSignal;
  /** Called at the start, and after each batch of drops is stored. */
  onProgress?: (progress: { done: number; total: number }) => void;
}

async function startExecutor(plan: Plan, allocators: AllocatorModule[], options: StudyOptions): Promise<Executor> {
  if (options.queue === undefined) return (await Pool.start(options.workers)).executorOf(plan, allocators);
  if (allocators.length > 0)
    throw new InputError("allocators", "cannot go through a queue, which carries no code; use shards");
  if (options.workers)
    throw new InputError("workers", "has no effect with a queue; give it to each `swipt-d2d worker`");
  return openQueue(options.queue, plan, options.onWarning);
}

/** Counts the folder's records and solves the rest. */
async function complete(
  plan: Plan,
  executor: Executor,
  options: StudyOptions,
): Promise<{ tally: Tally; missing: number }> {
  const { out, shard, signal, onProgress, onWarning } = options;
  const { first, stride } = parseShard(shard ?? "1/1");
  const { drops } = plan.study;
  await claimFolder(out, { plan, version: VERSION, shard });

  const [file, done, tally] = [new RecordFile(out), new DropSet(), emptyTally(plan)];
  const recall = (record: DropRecord): void => {
    if (record.drop < drops && record.drop % stride === first && done.add(record.drop)) countRecord(tally, record);
  };
  await file.read(plan, recall, onWarning);

  const total = Math.max(0, Math.ceil((drops - first) / stride));
  function* unsolved(): Generator<number> {
    for (let drop = first; drop < drops; drop += stride) if (!done.has(drop)) yield drop;
  }
  const store = (solved: number[], batch: Batch): void => {
    file.append(linesOf(batch));
    mergeTally(tally, batch.tally);
    for (const drop of solved) done.add(drop);
    onProgress?.({ done: done.size, total });
  };
  onProgress?.({ done: done.size, total });
  await schedule(
    executor,
    { drops: unsolved(), count: total - done.size, entriesPerDrop: tally.length, store },
    signal,
  );
  return { tally, missing: total - done.size };
}

/** Runs or resumes a study, and writes its records, tables and plots. Throws an `InputError` for bad input. */
export async function runStudy(study: Study, options: StudyOptions): Promise<StudyReport> {
  validate(runOptionsSchema, options, "options");
  const allocators = await Promise.all(
    Object.entries(options.allocators ?? {}).map(([name, module]) => locateAllocator(name, module)),
  );
  const plan = planStudy(study, allocators, options.onWarning);
  plan.study.drops = options.drops ?? plan.study.drops;
  const executor = await startExecutor(plan, allocators, options);
  const { tally, missing } = await complete(plan, executor, options).finally(() => executor.close());
  return writeOutputs(options.out, plan, tally, missing, options);
}
