// What `sweep` and `reproduce` share.
import type { Command } from "commander";
import { inFile, readDocument } from "../files/document.js";
import { counted } from "../problem/errors.js";
import { terminalSafe } from "../report/text.js";
import type { StudyReport } from "../study/outputs.js";
import { planStudy } from "../study/plan/plan.js";
import { runStudy, type StudyOptions } from "../study/run/run.js";
import type { Study } from "../study/plan/schema.js";
import { wholeNumber } from "./arguments.js";
import { EXIT } from "./exit.js";
import { printLines, warn } from "./output.js";
import { ProgressBar } from "./progress-bar.js";
import { stoppable } from "./stop.js";

export type StudyFlags = Pick<StudyOptions, "out" | "drops" | "workers" | "shard" | "queue" | "plots">;

export function withStudyFlags(command: Command): Command {
  return command
    .requiredOption("--out <folder>", "for records, tables and plots; an unfinished study there is resumed")
    .option("--drops <count>", "in place of the study's own number; more extend a finished study", wholeNumber)
    .option("--workers <count>", "threads (default: one for each core)", wholeNumber)
    .option("--shard <k/n>", "solve only the kth of every n drops, for `report` to merge")
    .option("--queue <url>", "leave the solving to `worker` processes on this Redis, such as redis://host:6379")
    .option("--no-plots", "write only the records and tables");
}

export async function readStudy(path: string): Promise<Study> {
  const document = await readDocument(path, warn);
  return inFile(path, () => planStudy(document).study);
}

export function printFiles({ files }: StudyReport): Promise<void> {
  return printLines(files.map(terminalSafe));
}

/** Runs a study file and lists what it wrote. Resolves to false if it was stopped. */
export async function sweepFile(path: string, flags: StudyFlags): Promise<boolean> {
  const study = await readStudy(path);
  const bar = new ProgressBar();
  const onWarning = (message: string): void => {
    bar.clear();
    warn(message);
  };
  const [report, stopped] = await stoppable(async (signal) => {
    const running = runStudy(study, { ...flags, signal, onWarning, onProgress: (progress) => bar.update(progress) });
    return [await running.finally(() => bar.clear()), signal.aborted] as const;
  });
  await printFiles(report);
  if (stopped) {
    warn(
      `stopped after ${report.drops} of ${counted(report.drops + report.missing, "drop")}; the same command resumes`,
    );
    process.exitCode = EXIT.stopped;
  }
  return !stopped;
}
