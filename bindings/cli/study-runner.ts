// What `sweep` and `reproduce` share.
import type { Command } from "commander";
import { inFile } from "../files/document.js";
import { counted } from "../problem/errors.js";
import { terminalSafe } from "../problem/terminal-safe.js";
import type { StudyReport } from "../study/outputs.js";
import { planStudy } from "../study/plan/plan.js";
import { runStudy, type StudyOptions } from "../study/run/run.js";
import { readStudy } from "../study/plan/study-file.js";
import { type AllocatorFlags, asOptions, withAllocatorFlags } from "./allocator-flags.js";
import { wholeNumber } from "./arguments.js";
import { EXIT } from "./exit.js";
import { printLines, tell, warn } from "./output.js";
import { ProgressBar } from "./progress-bar.js";
import { stoppable } from "./stop.js";

export type StudyFlags = Pick<StudyOptions, "out" | "drops" | "workers" | "shard" | "queue" | "plots" | "allocations"> &
  AllocatorFlags;

export function withStudyFlags(command: Command): Command {
  command
    .requiredOption("--out <folder>", "for records, tables and plots; work that it holds is not done again")
    .option("--drops <count>", "in place of the study's own number; more extend a finished study", wholeNumber)
    .option("--workers <count>", "threads (default: one for each core)", wholeNumber)
    .option("--shard <k/n>", "solve only the kth of every n drops, for `report` to merge")
    .option("--queue <url>", "leave the solving to `worker` processes on this Redis, such as redis://host:6379")
    .option("--allocations", "keep each allocation in the records")
    .option("--no-plots", "write only the records and tables");
  return withAllocatorFlags(command);
}

export function printReport({ files, notes }: StudyReport): Promise<void> {
  for (const note of notes) tell("note", note);
  return printLines(files.map(terminalSafe));
}

/** Runs a study file and lists what it wrote. Resolves to false if it was stopped. */
export async function sweepFile(path: string, flags: StudyFlags): Promise<boolean> {
  const study = await readStudy(path, warn);
  // Planned here first, so that a fault is put down to its file. Over a batch, that takes reading the batch.
  const allocators = Object.keys(flags.allocator ?? {}).map((name) => ({ name, sha256: name }));
  if (study.batch === undefined) inFile(path, () => planStudy({ study, allocators }));
  const bar = new ProgressBar();
  const onWarning = (message: string): void => {
    bar.clear();
    warn(message);
  };
  const [report, stopped] = await stoppable(async (signal) => {
    const running = runStudy(study, {
      ...asOptions(flags),
      signal,
      onWarning,
      onProgress: (progress) => bar.update(progress),
    });
    // There is no report if allocators were still starting.
    const unlessStopped = (error: unknown): undefined => {
      if (error !== signal.reason) throw error;
    };
    return [await running.catch(unlessStopped).finally(() => bar.clear()), signal.aborted] as const;
  });
  if (report) await printReport(report);
  if (stopped) process.exitCode = EXIT.stopped;
  if (stopped && report) {
    warn(
      `stopped after ${report.drops} of ${counted(report.drops + report.missing, "drop")}; the same command resumes`,
    );
  }
  return !stopped;
}
