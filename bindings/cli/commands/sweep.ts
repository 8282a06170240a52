import type { Command } from "commander";
import { type StudyFlags, sweepFile, withStudyFlags } from "../study-runner.js";

export function define(command: Command): void {
  withStudyFlags(command)
    .description("run a Monte Carlo study, and write summary.csv and plots")
    .argument("<study>", "a JSON or YAML file, or - for standard input")
    .action(async (path: string, flags: StudyFlags) => {
      await sweepFile(path, flags);
    });
}
