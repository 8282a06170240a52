import { validate } from "../../input/validate.js";
import { InputError } from "../../problem/errors.js";
import { parseShard, runOptionsSchema } from "../options.js";
import { type OutputOptions, type StudyReport, writeOutputs } from "../outputs.js";
import { VERSION } from "../package.js";
import { type GivenDrops, readGivenDrops } from "../plan/given-drops.js";
import { type AllocatorStamp, checkStudy, type Plan, planStudy } from "../plan/plan.js";
import { checkRunnable } from "../plan/runnable.js";
import type { Study } from "../plan/schema.js";
import { whyUnrelated } from "../plan/work.js";
import { CHOOSE_ANOTHER, claimFolder, heldIn } from "../store/folder.js";
import { lockFolder } from "../store/lock.js";
import { type Manifest, writeManifest } from "../store/manifest.js";
import { type AllocatorOptions, type Command, commandsOf } from "./allocators/command.js";
import { Backlog } from "./backlog.js";
import type { Executor } from "./executor.js";
import { Ledger } from "./ledger.js";
import { openQueue } from "./queue/dispatch.js";
import { Threads } from "./threads.js";

/** Options of `runStudy`. */
export interface StudyOptions extends OutputOptions, AllocatorOptions {
  /** The folder for records, tables and plots. Results of this study that it already holds are not solved again. */
  out: string;
  /** The number of drops at each point, in place of the study's own. */
  drops?: number;
  /** Whether to keep each allocation in the records. Turning it on later solves again the entries that lack one. */
  allocations?: boolean;
  /** The number of threads. Default: one for each core. */
  workers?: number;
  /** Such as "2/8": solve only the second of every eight drops. */
  shard?: string;
  /** A redis:// or rediss:// URL: leave the solving to `swipt-d2d worker` processes. */
  queue?: string;
  /**
   * Stops the run, which then resolves with the drops so far. While allocators are still starting, it rejects with the
   * signal's reason instead.
   */
  signal?: AbortSignal;
  /** Called at the start, and whenever work is stored. It counts whole drops. */
  onProgress?: (progress: { done: number; total: number }) => void;
}

/** Starts the allocators, since only then is it known what they depend on, and plans the study with them. */
async function start(
  planWith: (allocators: AllocatorStamp[]) => Plan,
  commands: Command[],
  { queue, workers, signal, onWarning }: StudyOptions,
): Promise<{ plan: Plan; executor: Executor }> {
  if (queue === undefined) {
    const threads = await Threads.start(workers, commands, signal);
    const plan = planWith(threads.stamps);
    return { plan, executor: threads.executorOf(plan) };
  }
  if (workers) throw new InputError("workers", "has no effect with a queue; give it to each `swipt-d2d worker`");
  const threads = commands.length > 0 ? await Threads.start(1, commands, signal) : undefined;
  await threads?.close();
  const plan = planWith(threads?.stamps ?? []);
  return { plan, executor: await openQueue(queue, plan, onWarning) };
}

/** Takes the folder for this study, unless it holds one with nothing in common, or another shard. */
async function claim(plan: Plan, { out, shard, onWarning }: StudyOptions): Promise<Manifest> {
  const held = await heldIn(out);
  const difference = held && whyUnrelated(held.plan, plan);
  if (difference) throw new InputError(out, `holds a different study, with ${difference}; ${CHOOSE_ANOTHER}`);
  if (held?.shard && shard && held.shard !== shard) {
    throw new InputError(out, `holds shard ${held.shard}; give shard ${shard} a folder of its own`);
  }
  const manifest = { plan, shard, versions: held?.versions ?? [VERSION] };
  const others = manifest.versions.filter((version) => version !== VERSION);
  if (others.length > 0) {
    onWarning?.(
      `${out}: holds drops solved by swipt-d2d ${others.join(" and ")}, whose results may differ from ${VERSION}'s; for one version throughout, choose another folder`,
    );
  }
  claimFolder(out, manifest, held);
  return manifest;
}

async function complete(plan: Plan, executor: Executor, options: StudyOptions, given?: GivenDrops): Promise<Ledger> {
  const { out, shard, signal, onProgress, onWarning, allocatorTimeLimit = Infinity } = options;
  const manifest = await claim(plan, options);
  const ledger = await Ledger.open(out, manifest, { shard, allocatorTimeLimit, signal, onWarning });
  const tell = (): void => onProgress?.({ done: ledger.total - ledger.missing, total: ledger.total });
  tell();
  if (ledger.missing > 0 && manifest.versions.at(-1) !== VERSION) {
    manifest.versions = [...manifest.versions.filter((version) => version !== VERSION), VERSION];
    writeManifest(out, manifest);
  }
  await new Backlog(ledger, given?.dropAt).run(executor, tell, signal);
  return ledger;
}

/**
 * Runs a Monte Carlo study, as `swipt-d2d sweep` does, and writes its records, tables and plots to `options.out`. Bad
 * input throws an `InputError`, and a fault of the machine a `SolverError`.
 */
export async function runStudy(input: Study, options: StudyOptions): Promise<StudyReport> {
  validate(runOptionsSchema, options, "options");
  parseShard(options.shard);
  const checked = checkStudy(input);
  const { drops = checked.drops, allocations = checked.allocations, onWarning } = options;
  const study = { ...checked, drops, allocations };
  const commands = await commandsOf(options);
  const given = await readGivenDrops(study, onWarning);
  const batch = given?.stamp;
  const draft = planStudy({ study, allocators: commands, batch }, onWarning);
  checkRunnable(draft, given);

  const planWith = (allocators: AllocatorStamp[]): Plan =>
    allocators.length > 0 ? planStudy({ study, allocators, batch }) : draft;
  const { plan, executor } = await start(planWith, commands, options);
  let unlock = (): void => {};
  try {
    let ledger: Ledger;
    try {
      unlock = await lockFolder(options.out);
      ledger = await complete(plan, executor, options, given);
    } finally {
      await executor.close();
    }
    ledger.tidy();
    return await writeOutputs(options.out, ledger.tally, ledger.missing, options);
  } finally {
    unlock();
  }
}
