// The script of a pool's thread: solves batches of drops.
import { InputError } from "../../problem/errors.js";
import { loadSolver } from "../../solver.js";
import { type Allocator, type AllocatorModule, loadAllocator } from "./allocator.js";
import { addRecord, type Batch, emptyBatch } from "./batch.js";
import { type Plan, planStudy } from "../plan/plan.js";
import { type Entry, recordOf } from "../store/record.js";
import { Trial } from "./trial.js";

export interface Task {
  /** The study as JSON. */
  study: string;
  allocators: AllocatorModule[];
  drops: number[];
  /** Of an earlier batch, to write the records into. */
  space?: SharedArrayBuffer;
}

/** An `InputError` loses its class between threads, so it travels as data. */
export type Reply = Batch | { field: string; detail: string };

const loadingSolver = loadSolver();
let last: { study: string; plan: Plan; allocators: Allocator[] } | undefined;

async function solveBatch({ study, allocators: modules, drops, space }: Task): Promise<Batch> {
  const solver = await loadingSolver;
  if (last?.study !== study) {
    const plan = planStudy(JSON.parse(study), modules);
    last = { study, plan, allocators: await Promise.all(modules.map(loadAllocator)) };
  }
  const { plan, allocators } = last;
  const batch = emptyBatch(plan, space);
  const start = performance.now();
  for (const drop of drops) {
    const results: Entry[] = [];
    for (let point = 0; point < plan.points.length; point++) {
      const trial = new Trial(solver, plan, drop, point);
      for (const method of plan.methods) trial.runMethod(method);
      for (let k = 0; k < allocators.length; k++) await trial.runAllocator(modules[k].name, allocators[k]);
      results.push(...trial.finish());
    }
    addRecord(batch, recordOf(plan, drop, results));
  }
  batch.seconds = (performance.now() - start) / 1000;
  return batch;
}

export default function reply(task: Task): Promise<Reply> {
  return solveBatch(task).catch((error: unknown) => {
    if (error instanceof InputError) return { field: error.field, detail: error.detail };
    throw error;
  });
}
