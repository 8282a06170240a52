import type { Command } from "commander";
import { type ReportOptions, reportStudy } from "../../study/merge.js";
import { readStudy } from "../../study/plan/study-file.js";
import { warn } from "../output.js";
import { abandonable } from "../stop.js";
import { printReport } from "../study-runner.js";

async function run(folders: string[], flags: Pick<ReportOptions, "out" | "plots"> & { study?: string }): Promise<void> {
  const study = flags.study === undefined ? undefined : await readStudy(flags.study, warn);
  await printReport(await abandonable(() => reportStudy(folders, { ...flags, study, onWarning: warn })));
}

const NOTES = `
The folders must hold the same points and methods. Their labels and order may
differ, and those of the first folder are used. The summary counts the most
drops that any folder was last asked for, and a warning tells of missing drops.`;

export function define(command: Command): void {
  command
    .description("merge a study's folders, and write its tables and plots again")
    .argument("<folders...>", "folders that `sweep` wrote, such as shards")
    .option("--out <folder>", "the folder to merge into (default for one folder: itself)")
    .option("--study <file>", "the study as it now reads, with other labels or figures")
    .option("--no-plots", "write only the records and tables")
    .addHelpText("after", NOTES)
    .action(run);
}
