import type { Command } from "commander";
import { type ReportOptions, reportStudy } from "../../study/merge.js";
import { warn } from "../output.js";
import { printFiles } from "../study-runner.js";

async function run(folders: string[], flags: Pick<ReportOptions, "out" | "plots">): Promise<void> {
  await printFiles(await reportStudy(folders, { ...flags, onWarning: warn }));
}

export function define(command: Command): void {
  command
    .description("merge a study's folders, and write its tables and plots again")
    .argument("<folders...>", "folders that `sweep` wrote, such as shards")
    .option("--out <folder>", "the folder to merge into (default for one folder: itself)")
    .option("--no-plots", "write only the records and tables")
    .action(run);
}
