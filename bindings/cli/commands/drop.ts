import type { Command } from "commander";
import { existsSync, statSync } from "node:fs";
import { instanceOfDrop } from "../../study/plan/drop.js";
import { readManifest } from "../../study/store/manifest.js";
import { wholeNumber } from "../arguments.js";
import { printJson } from "../output.js";
import { readStudy } from "../study-runner.js";

async function run(path: string, drop: number, { point, out }: { point?: number; out?: string }): Promise<void> {
  const isFolder = existsSync(path) && statSync(path).isDirectory();
  const study = isFolder ? (await readManifest(path)).plan.study : await readStudy(path);
  await printJson(instanceOfDrop(study, drop, point), out);
}

export function define(command: Command): void {
  command
    .description("print one drop of a study as an instance")
    .argument("<study>", "a study file, or a folder that `sweep` wrote")
    .argument("<drop>", "its number in the records, from 0", wholeNumber)
    .option("--point <number>", "the point of the axes, as in the records and summary.csv (default: 0)", wholeNumber)
    .option("--out <file>", "write to a file, not to standard output")
    .action(run);
}
