import type { Command } from "commander";
import { join } from "node:path";
import { packageFile } from "../../study/package.js";
import { type StudyFlags, sweepFile, withStudyFlags } from "../study-runner.js";

const FIGURES = ["figure-2a", "figure-2b", "figure-3"];

async function run(flags: StudyFlags): Promise<void> {
  for (const name of FIGURES) {
    const path = packageFile("examples", "studies", `${name}.yaml`);
    if (!(await sweepFile(path, { ...flags, out: join(flags.out, name) }))) return;
  }
}

export function define(command: Command): void {
  withStudyFlags(command).description("run the article's figures as three studies, each in a folder").action(run);
}
