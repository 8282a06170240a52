import { availableParallelism } from "node:os";
import type { Command } from "commander";
import { evaluating, solving, type SolveBatchOptions } from "../../async/batch.js";
import { solverThreads } from "../../async/node-solvers.js";
import { type Batch, runBatch } from "../../async/run-batch.js";
import { startPool } from "../../async/solver.js";
import type { SolverPool } from "../../async/tasks.js";
import { ownersIn, readAllocationFile } from "../../files/allocations.js";
import { type BatchFile, openBatch } from "../../files/batch.js";
import type { Allocations, Instances } from "../../input/batch-types.js";
import { counted, InputError } from "../../problem/errors.js";
import { share, wholeNumber } from "../arguments.js";
import { Summary } from "../batch/summary.js";
import { openWriter, type Writer } from "../batch/writers.js";
import { EXIT } from "../exit.js";
import { errorStream, tell, warn } from "../output.js";
import { ProgressBar } from "../progress-bar.js";
import { checkOneInput, type SolveFlags, warnOfIgnored, withSolveFlags } from "../solve-flags.js";
import { stoppable } from "../stop.js";

interface Flags extends SolveFlags {
  out?: string;
  workers?: number;
  score?: string;
  /** False with --no-solve. */
  solve: boolean;
  tolerance?: number;
}

type Request = Omit<Flags, "out" | "workers">;

function checkFlags(path: string, { score, solve, tolerance, ...options }: Request): void {
  checkOneInput(path, score, options.owner, options.start);
  if (score === undefined && !solve) throw new InputError("--no-solve", "leaves nothing to do without --score");
  if (score === undefined && tolerance !== undefined) warn("--tolerance has no effect without --score");
  if (solve) warnOfIgnored(options);
  else if (Object.keys(options).length > 0) warn("the options of solve have no effect with --no-solve");
}

async function describe(instances: Instances, request: Request): Promise<Batch> {
  const { score, solve, tolerance, owner, start, starts: startCount, ...options } = request;
  const read = (path: string, bare: "owner" | "power") => readAllocationFile(path, bare, warn, { batch: instances });
  const owners = typeof owner === "string" ? ownersIn(await read(owner, "owner")) : owner && [owner];
  const starts = start === undefined ? undefined : await read(start, "power");
  const solved = solving(instances, { ...options, owners, starts, startCount } as SolveBatchOptions);
  if (score === undefined) return solved;
  const scored = evaluating(instances, (await read(score, "power")) as Allocations, { tolerance });
  if (!solve) return scored;
  return { instances, job: { ...solved.job, ...scored.job }, extras: { ...solved.extras, ...scored.extras } };
}

/** Solves into the writer, adding to the summary, until the drops end, the reader goes, or something throws. */
async function pump(file: BatchFile, batch: Batch, pool: SolverPool, writer: Writer, summary: Summary): Promise<void> {
  const bar = new ProgressBar();
  const sharesTerminal = writer.isStandardOutput && process.stdout.isTTY;
  const say = (kind: "note" | "warning" | "error", message: string): void => {
    bar.clear();
    tell(kind, message);
  };
  batch.onWarning = (message) => say("warning", message);
  batch.onProgress = ({ done, total }) => {
    if (!sharesTerminal) bar.update({ done, total: total ?? file.estimate?.() ?? null });
  };
  try {
    for await (const chunk of runBatch(pool, batch, writer.form)) {
      if (writer.draft && summary.drops === 0) say("note", `until the batch ends, its rows are in ${writer.draft}`);
      for (const message of summary.add(chunk.count, chunk.tally)) say("error", message);
      if (!(await writer.add(chunk))) return;
    }
  } finally {
    bar.clear();
  }
}

/** Whatever ends the batch, what it had finished is kept. If that is nothing, an earlier file is kept. */
async function solveInto(writer: Writer, file: BatchFile, batch: Batch, pool: SolverPool): Promise<void> {
  const summary = new Summary();
  const failure = await pump(file, batch, pool, writer, summary).then(
    () => undefined,
    (error: unknown) => ({ error }),
  );
  if (failure && writer.hasFailed) throw failure.error;
  const keeps = !failure || summary.drops > 0;
  if (keeps) await writer.commit();
  if (keeps && failure) warn(`stopped early; the output holds ${counted(summary.drops, "finished drop")}`);
  if (failure && failure.error !== batch.signal?.reason) throw failure.error;
  if (keeps) errorStream().write(`${summary.lines(!!batch.job.evaluate).join("\n")}\n`);
  process.exitCode = failure ? EXIT.stopped : summary.errors > 0 ? EXIT.badInput : EXIT.done;
}

async function run(path: string, { out, workers = availableParallelism(), ...request }: Flags): Promise<void> {
  checkFlags(path, request);
  // The threads load while the files are read. A failure to start is heard where the pool is first needed.
  const starting = startPool(solverThreads, { workers });
  const started = starting.catch(() => undefined);
  let file: BatchFile | undefined;
  try {
    const opened = (file = await openBatch(path, warn));
    const [batch, pool] = [await describe(file.instances, request), await starting];
    await stoppable(async (signal) => {
      const writer = openWriter(out, batch.job);
      await solveInto(writer, opened, { ...batch, signal }, pool).finally(() => writer.discard());
    });
  } finally {
    file?.close();
    (await started)?.close();
  }
}

const NOTES = `
The files of --owner, --start and --score hold one entry for each drop, or one
for all. Any output of this command will do. The formats are:
  .npz, .mat, .h5  an allocation's keys, shaped as in the output; with one
                   channel, power may be drops x pairs
  .npy             power alone, or for --owner, owner alone; so is a bare matrix
                   in CSV or JSON, a file's only array, or FILE.mat:NAME
  .csv             columns named as in the output, such as owner_0 or power_0_0
  JSON Lines       a result or an allocation on each line
  JSON, YAML       a list of those, or the arrays as nested lists

With dropAxis: last, your own arrays may have their drops last too. Where both
orders fit, they are read that way.

--owner needs only owner or power. For any drop, it also takes a 0/1 matrix of
pairs x channels.

An entry that is null, or whose powers are all NaN, is no allocation: --score
counts it as infeasible, --start solves that drop afresh, and --owner reuses no
channel. Where a limit is 0, --score gives the violation in the limit's unit.

Until the batch ends, the rows of --out r.jsonl are in r.partial.jsonl, where
they stay if it is killed. A .csv, .npz or .mat output is held in memory until
then. If the disk fills, the first rows are kept under such a name. If the batch
is stopped before any drop is finished, an earlier file is left as it was.`;

export function define(command: Command): void {
  command
    .description("solve many drops on all cores, or score someone's allocations; Ctrl-C keeps what is finished")
    .argument("<instances>", "an instance with dropAxis, JSON Lines with an instance a line, or - for standard input")
    .option("--out <file>", "a .jsonl, .csv, .npz or .mat file (default: JSON Lines on standard output)")
    .option("--workers <count>", "threads (default: one for each core)", wholeNumber);
  withSolveFlags(command)
    .option("--score <file>", "judge these allocations, one for each drop, against the solver's")
    .option("--no-solve", "with --score: only evaluate them")
    .option("--tolerance <share>", "with --score: how far a constraint may be missed (default: 1e-6)", share)
    .addHelpText("after", NOTES)
    .action(run);
}
